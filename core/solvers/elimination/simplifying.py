"""Takes out the events and edges that change no schedule. Every event that goes makes the tables smaller."""

from collections.abc import Iterable, Sequence

from paretoplan.core.solvers.elimination.events import END, LIMIT, NO_CHOICE, ORIGIN, Edge, EventGraph, edges_by
from paretoplan.core.solvers.elimination.windows import soonest

_MOST_ROUNDS = 8  # later rounds find little
_TERMINALS = (ORIGIN, END, LIMIT)


def simplified(graph: EventGraph) -> EventGraph:
    edges = list(dict.fromkeys(graph.edges))
    for _ in range(_MOST_ROUNDS):
        count = len(edges)
        edges = _leading_somewhere(_able_to_bind(edges))
        edges = _not_implied(_merged(_merged(edges, forwards=True), forwards=False))
        if len(edges) == count:
            break
    return graph._replace(edges=edges)


def _able_to_bind(edges: Sequence[Edge]) -> list[Edge]:
    """Drop each edge whose latest demand on its head is no more than the others' earliest."""
    first, last, kept = {ORIGIN: 0}, {ORIGIN: 0}, []
    for event, into in sorted(edges_by("head", edges).items()):
        first[event], holders = (0, []) if event == LIMIT else soonest(into, first)
        demands = [last[edge.tail] + max(edge.delays) for edge in into]
        last[event] = max(demands)
        kept += [edge for edge, demand in zip(into, demands, strict=True) if demand > first[event] or edge in holders]
    return kept


def _leading_somewhere(edges: Sequence[Edge]) -> list[Edge]:
    """Drop all that holds up neither the end nor a latest date."""
    needed, kept = {END, LIMIT}, []
    for edge in sorted(edges, key=lambda edge: -edge.head):
        if edge.head in needed:
            needed.add(edge.tail)
            kept.append(edge)
    return kept[::-1]


def _merged(edges: Sequence[Edge], *, forwards: bool) -> list[Edge]:
    """Replace each event that one plain link ties to another, or that has the same plain links as another.

    Forwards this looks at the edges into an event; otherwise at those out of it.
    """
    stand_ins: dict[int, tuple[int, int]] = {}  # the event that takes an event's place, and the delay between them
    twins: dict[frozenset[Edge], int] = {}
    kept: list[Edge] = []
    for event, own in sorted(edges_by("head" if forwards else "tail", edges).items(), reverse=not forwards):
        own = _tightest(_redirected(edge, stand_ins, forwards) for edge in own)
        if event in _TERMINALS or any(edge.choice != NO_CHOICE for edge in own):
            kept += own
        elif len(own) == 1:
            stand_ins[event] = own[0].tail if forwards else own[0].head, own[0].delays[0]
        else:
            links = frozenset(edge._replace(head=0) if forwards else edge._replace(tail=0) for edge in own)
            if twins.setdefault(links, event) == event:
                kept += own
            else:
                stand_ins[event] = twins[links], 0
    return kept


def _redirected(edge: Edge, stand_ins: dict[int, tuple[int, int]], forwards: bool) -> Edge:
    if not (stand_in := stand_ins.get(edge.tail if forwards else edge.head)):
        return edge
    event, extra = stand_in
    delays = tuple(delay + extra for delay in edge.delays)
    return Edge(event, edge.head, delays, edge.choice) if forwards else Edge(edge.tail, event, delays, edge.choice)


def _tightest(edges: Iterable[Edge]) -> list[Edge]:
    """Make one edge of those that join the same events and hang on the same choice."""
    joined: dict[tuple[int, int, int], Edge] = {}
    for edge in edges:
        if twin := joined.get(key := (edge.tail, edge.head, edge.choice)):
            edge = edge._replace(delays=tuple(map(max, edge.delays, twin.delays)))
        joined[key] = edge
    return list(joined.values())


def _not_implied(edges: Sequence[Edge]) -> list[Edge]:
    """Drop each link without a lag that runs beside a path of other edges."""
    before, places, kept = {ORIGIN: 0}, {ORIGIN: 0}, []  # `before` has a bit for each event that is never later
    for event, into in sorted(edges_by("head", edges).items()):
        onward = [edge for edge in into if min(edge.delays) >= 0]
        implied = 0
        for edge in onward:
            implied |= before[edge.tail] | (edge.choice != NO_CHOICE) << places[edge.tail]
        kept += [
            edge
            for edge in into
            if max(edge.delays) > 0 or edge.choice != NO_CHOICE or not implied >> places[edge.tail] & 1
        ]
        for edge in onward:
            implied |= 1 << places[edge.tail]
        before[event], places[event] = implied, len(places)
    return kept
