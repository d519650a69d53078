"""An event is a place in `times`: the start or the finish of a node."""

from paretoplan.core.builder.compiling.jit import inline


@inline
def node_of(event: int) -> int:
    return event >> 1


@inline
def other_end(event: int) -> int:
    return event ^ 1
