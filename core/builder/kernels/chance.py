"""Random draws from the state in a walk: a 64-bit linear congruential generator, of which only the top half is used."""

from typing import Any

import numpy as np

from paretoplan.core.builder.compiling.jit import inline

_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)  # Knuth's, for MMIX


@inline
def bits(walk: Any) -> int:
    """Return 32 random bits."""
    walk.random = walk.random * _MULTIPLIER + _INCREMENT
    return np.int64(walk.random >> np.uint64(32))  # type: ignore[return-value]


@inline
def below(walk: Any, count: int) -> int:
    """Return one of 0 to `count` - 1, for a count under 2^31."""
    return bits(walk) * count >> 32


@inline
def uniform(walk: Any) -> float:
    return bits(walk) * (1 / 2**32)


@inline
def single(value: float) -> float:
    """Round a power to single precision, which hides the last-digit differences between machines."""
    return float(np.float32(value))
