"""Arrays as bare pointers.

numba passes an array as seven words, counts references to it and tests each index for a minus sign. For a named tuple
of forty arrays that costs more than the work. With NUMBA_BOUNDSCHECK=1 arrays stay arrays, and every index is checked.
"""

# mypy: disable-error-code="untyped-decorator"

from typing import Any, TypeVar

import numba
from numba.extending import overload, register_jitable

from paretoplan.core.builder.compiling import plain
from paretoplan.core.builder.compiling.jit import internals

T = TypeVar("T")


def bare(arrays: T) -> T:
    """Return a named tuple with its arrays, at any depth, as pointers. The caller of the kernel keeps them alive."""
    return arrays


@overload(bare, strict=False)
def _bare(arrays: Any) -> Any:
    strip = internals.strip
    return (lambda arrays: arrays) if numba.config.BOUNDSCHECK else (lambda arrays: strip(arrays))


plain.register(bare, lambda: register_jitable(lambda arrays: arrays))
