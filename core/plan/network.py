"""The outline and the links, flattened into one graph without cycles.

The first nodes are the activities of `Project.scheduled`. A summary adds a zero-length node for each
end that a link touches, so that a link between two large summaries stays one arc.
"""

from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import Literal, NamedTuple

from paretoplan.core.plan.errors import InputError
from paretoplan.core.plan.model import Activity, Link, Mode, Project

Role = Literal["work", "start gate", "finish gate", "first start", "last finish"]
"""A gate passes links on to a summary's members. "first start" follows its earliest arc, not its latest."""

_INSTANT = (Mode("", 0),)


class Arc(NamedTuple):
    """`link` is None for the arcs between a summary and its members, which have no lag."""

    source: int
    target: int
    from_start: bool
    to_finish: bool
    link: Link | None


@dataclass
class Node:
    activity: Activity
    role: Role = "work"
    into: list[Arc] = field(default_factory=list)
    out: list[Arc] = field(default_factory=list)

    @property
    def modes(self) -> tuple[Mode, ...]:
        """The modes that a schedule may choose from."""
        if self.role != "work":
            return _INSTANT
        return self.activity.modes[:1] if self.activity.pin else self.activity.modes


class Network:
    """`order` lists the nodes with every arc pointing forwards."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._summary_nodes: dict[tuple[str, Role], int] = {}
        self.nodes = [Node(activity) for activity in project.scheduled]
        for link in project.links:
            if link.predecessor in project.members and link.successor in project.members:
                from_start, to_finish = link.kind[0] == "S", link.kind[1] == "F"
                source = self._node(link.predecessor, "first start" if from_start else "last finish")
                target = self._node(link.successor, "finish gate" if to_finish else "start gate")
                self._add(Arc(source, target, from_start, to_finish, link))
        self.order = self._sorted()
        self._drop_waived_arcs()

    def _add(self, arc: Arc) -> None:
        self.nodes[arc.source].out.append(arc)
        self.nodes[arc.target].into.append(arc)

    def _node(self, name: str, role: Role) -> int:
        activity, members = self._project.by_id[name], self._project.members[name]
        if activity.modes:
            return members[0]
        if (name, role) not in self._summary_nodes:
            node = self._summary_nodes[name, role] = len(self.nodes)
            self.nodes.append(Node(activity, role))
            for member in members:
                if role.endswith("gate"):
                    self._add(Arc(node, member, False, role == "finish gate", None))
                else:
                    self._add(Arc(member, node, role == "first start", False, None))
        return self._summary_nodes[name, role]

    def _sorted(self) -> list[int]:
        graph = {number: [arc.source for arc in node.into] for number, node in enumerate(self.nodes)}
        try:
            return list(TopologicalSorter(graph).static_order())
        except CycleError as error:
            cycle = [self.nodes[number].activity for number in error.args[1]]
            path = " -> ".join(activity.label for activity in cycle)
            hint = "" if all(a.modes for a in cycle) else " A summary's links count for everything under it."
            raise InputError(f"The links form a cycle: {path}.{hint} Remove one of these links.", cycle[0].id) from None

    def _drop_waived_arcs(self) -> None:
        waived = {n for n, node in enumerate(self.nodes) if node.role == "work" and not node.activity.follows_links}
        for number, node in enumerate(self.nodes):
            if node.role.endswith("gate") and all(arc.target in waived for arc in node.out):
                waived.add(number)
        for number, node in enumerate(self.nodes if waived else []):
            node.out = [arc for arc in node.out if arc.target not in waived]
            if number in waived:
                node.into = []
