"""Random draws from a `STATUS` record: the top half of a 64-bit linear congruential generator."""

from typing import Any

import numpy as np

from paretoplan.core.builder.compiling.jit import inline
from paretoplan.core.builder.layout import QUANTILE_BITS, Workspace

_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)  # Knuth's, for MMIX


@inline
def bits(status: Any) -> int:
    """Return 32 random bits."""
    status.random = status.random * _MULTIPLIER + _INCREMENT
    return np.int64(status.random >> np.uint64(32))  # type: ignore[return-value]


@inline
def below(status: Any, count: int) -> int:
    """Return one of 0 to `count` - 1, for a count under 2^31."""
    return bits(status) * count >> 32


@inline
def uniform(status: Any) -> float:
    return bits(status) * (1 / 2**32)


@inline
def coin(status: Any) -> bool:
    return bits(status) < 2**31


@inline
def quantile(status: Any) -> int:
    """Return a place in the model's tables of quantiles."""
    return bits(status) >> (32 - QUANTILE_BITS)


@inline
def exponential(work: Workspace) -> Any:
    """Draw how many temperatures worse a move may be, by Metropolis' rule."""
    return work.model.thresholds[quantile(work.state.status[0])]


@inline
def to_float32(value: float) -> float:
    """Round a power to single precision, which hides the last-digit differences between machines."""
    return float(np.float32(value))
