"""Takes out the events and edges that change no schedule. Every event that goes makes the tables smaller."""

from collections.abc import Iterable, Sequence

from paretoplan.core.solvers.elimination.delays import Delay, joined, never_leads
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
        demands = [max(edge.ends(last[edge.tail])) for edge in into]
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
    stand_ins: dict[int, tuple[int, Delay]] = {}  # the event that takes an event's place, and the delay between them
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


def _redirected(edge: Edge, stand_ins: dict[int, tuple[int, Delay]], forwards: bool) -> Edge:
    if not (stand_in := stand_ins.get(edge.tail if forwards else edge.head)):
        return edge
    event, extra = stand_in
    delays = tuple(joined(extra, delay) if forwards else joined(delay, extra) for delay in edge.delays)
    return Edge(event, edge.head, delays, edge.choice) if forwards else Edge(edge.tail, event, delays, edge.choice)


def _tightest(edges: Iterable[Edge]) -> list[Edge]:
    """Make one edge of those that join the same events and hang on the same choice."""
    kept: dict[tuple[object, ...], Edge] = {}
    for edge in edges:
        is_plain = all(isinstance(delay, int) for delay in edge.delays)
        if twin := kept.get(key := (edge.tail, edge.head, edge.choice, is_plain or edge.delays)):
            edge = edge._replace(delays=tuple(map(max, edge.delays, twin.delays))) if is_plain else edge
        kept[key] = edge
    return list(kept.values())


def _is_bare_link(edge: Edge) -> bool:
    return edge.choice == NO_CHOICE and isinstance(edge.delays[0], int) and edge.delays[0] <= 0


def _not_implied(edges: Sequence[Edge]) -> list[Edge]:
    """Drop each link without a lag that runs beside a path of other edges."""
    before, places, kept = {ORIGIN: 0}, {ORIGIN: 0}, []  # `before` has a bit for each event that is never later
    for event, into in sorted(edges_by("head", edges).items()):
        onward = [edge for edge in into if all(map(never_leads, edge.delays))]
        implied = 0
        for edge in onward:
            implied |= before[edge.tail] | (not _is_bare_link(edge)) << places[edge.tail]
        kept += [edge for edge in into if not _is_bare_link(edge) or not implied >> places[edge.tail] & 1]
        for edge in onward:
            implied |= 1 << places[edge.tail]
        before[event], places[event] = implied, len(places)
    return kept
