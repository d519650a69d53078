"""How new vectors are made. `generator` is a `STATUS` record, from which `chance` draws."""

from typing import Any, NamedTuple

import numpy as np

from paretoplan.core.algorithms.evolution.kernels.ranking import covers
from paretoplan.core.builder.compiling.jit import inline, kernel, step
from paretoplan.core.builder.kernels.chance import below, uniform
from paretoplan.core.problem.integers import Array

_TINY = 2.0**-53


class Rates(NamedTuple):
    """NSGA-II's parameters of those names. `mutations` is how many of a child's genes mutate, on average."""

    crossover: float
    crossover_eta: float
    mutations: float
    mutation_eta: float


@inline
def reflected(gene: float) -> float:
    """Mirror a gene back into (0, 1]."""
    gene = abs(gene) % 2 if not 0 < gene <= 1 else gene
    return max(_TINY, min(gene, 2 - gene))


@inline
def _other(generator: Any, first: int, end: int, one: int, two: int, three: int) -> int:
    """Draw a row from `first` up to `end` that is none of three others."""
    while True:
        row = first + below(generator, end - first)
        if row != one and row != two and row != three:
            return row


@inline
def donors(generator: Any, target: int, count: int, end: int, from_fittest: int) -> tuple[int, int, int]:
    """Draw three different rows: 0, 1 or 3 of the fittest, `count` to `end`, and the rest of those before."""
    low, high = (count, end) if from_fittest else (0, count)
    base = _other(generator, low, high, target, -1, -1)
    low, high = (count, end) if from_fittest == 3 else (0, count)
    plus = _other(generator, low, high, target, base, -1)
    return base, plus, _other(generator, low, high, target, base, plus)


@step
def differential_trial(
    generator: Any, vectors: Array, target: int, rows: tuple[int, int, int], scale: float, rate: float, trial: Array
) -> None:
    """Write the binomial crossover of a target with the mutant `base + scale * (plus - minus)`."""
    (base, plus, minus), forced = rows, below(generator, len(trial))
    for gene in range(len(trial)):
        if uniform(generator) < rate or gene == forced:
            trial[gene] = reflected(vectors[base, gene] + scale * (vectors[plus, gene] - vectors[minus, gene]))
        else:
            trial[gene] = vectors[target, gene]


@kernel
def differential_trials(
    generator: Array, vectors: Array, count: int, from_fittest: int, scale: float, rate: float
) -> Array:
    """Return a trial for each of the first `count` vectors. The vectors after those are the fittest."""
    trials = np.empty((count, vectors.shape[1]))
    for target in range(count):
        rows = donors(generator[0], target, count, len(vectors), from_fittest)
        differential_trial(generator[0], vectors, target, rows, scale, rate, trials[target])
    return trials


@inline
def tournament(generator: Any, scores: Array, room: Array) -> int:
    """Return the one of two random rows that dominates the other, or else the less crowded."""
    one, other = below(generator, len(room)), below(generator, len(room))
    if covers(scores, one, other) != covers(scores, other, one):
        return one if covers(scores, one, other) else other
    return one if room[one] >= room[other] else other


@inline
def simulated_binary(one: float, other: float, draw: float, eta: float) -> tuple[float, float]:
    """Return two children's genes, spread about their parents' mean: the closer to the parents, the higher `eta`."""
    spread = (2 * draw if draw <= 0.5 else 0.5 / (1 - draw)) ** (1 / (eta + 1))
    mean, half = (one + other) / 2, spread * (other - one) / 2
    return reflected(mean - half), reflected(mean + half)


@inline
def polynomial(gene: float, draw: float, eta: float) -> float:
    """Return a gene after bounded polynomial mutation: a draw under 1/2 moves it down, and one over that up."""
    room, share = (gene, 2 * draw) if draw <= 0.5 else (1 - gene, 2 - 2 * draw)
    move = 1 - (share + (1 - share) * (1 - room) ** (eta + 1)) ** (1 / (eta + 1))
    return reflected(gene - move if draw <= 0.5 else gene + move)


@kernel
def offspring(generator: Array, parents: Array, scores: Array, room: Array, rates: Rates) -> Array:
    """Return NSGA-II's children, given the parents' scores and crowding distances."""
    (count, length), state = parents.shape, generator[0]
    children = np.empty((count + count % 2, length))
    for child in range(0, count, 2):
        mother, father = tournament(state, scores, room), tournament(state, scores, room)
        crosses = uniform(state) < rates.crossover
        for gene in range(length):
            one, other = parents[mother, gene], parents[father, gene]
            if crosses and one != other and uniform(state) < 0.5:
                one, other = simulated_binary(one, other, uniform(state), rates.crossover_eta)
                if uniform(state) < 0.5:
                    one, other = other, one
            children[child, gene], children[child + 1, gene] = one, other
    chance = min(0.5, rates.mutations / length)
    for child in range(count):
        for gene in range(length):
            if uniform(state) < chance:
                children[child, gene] = polynomial(children[child, gene], uniform(state), rates.mutation_eta)
    return children[:count]
