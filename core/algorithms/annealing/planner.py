"""Plans the annealer's trips: for which deadline, from which schedule, by which method, and for how long."""

import random
from bisect import bisect_right

import numpy as np

from paretoplan.core.algorithms.annealing.presets import LIST_SIZE, TINY, Recipes
from paretoplan.core.algorithms.annealing.runs import Trip
from paretoplan.core.builder import layout
from paretoplan.core.problem.archive import Find
from paretoplan.core.problem.job import Job

_GOLDEN = 0.6180339887498949  # its multiples spread deadlines evenly, however many are drawn
_OPENING = 0.1  # of the budget, for short trips that give a whole front early
_LONGEST_LEAP = 0.1  # of the fastest duration
_LEAST_EFFORT = 1e5  # below this, planning a trip costs more than taking it
_MEMORY = 0.98  # how much of a method's record is left after its next trip


class Tactics:
    """`budget` is the effort that the whole search is expected to have."""

    def __init__(self, job: Job, budget: float) -> None:
        self._job, self._budget = job, budget
        self._draw = random.Random(job.settings.seed).random
        self._recipes = Recipes(job.problem, job.model, self._draw)
        self._least_cost = job.problem.least_cost
        self._known = np.zeros(0, layout.POINT)
        self._wanted = (0, 0)
        self._fastest, self._leap, self._drawn = 0, _LONGEST_LEAP, 0
        self._gains, self._trips = [0.0, 0.0], [0.0, 0.0]  # of the list, and of the packer

    def notice_front(self) -> None:
        """Call this when the archive has gained. Effort goes to the objective's part of it, and a little around."""
        job, finds = self._job, self._job.archive.finds
        self._known = np.array([(find.duration, find.cost) for find in finds], layout.POINT)
        if finds[0].duration != self._fastest:
            self._fastest, self._leap = finds[0].duration, min(_LONGEST_LEAP, self._leap * 2)
        self._wanted = self._fastest, min(finds[-1].duration, job.longest)
        if front := job.front():
            low, high = front[0].duration, front[-1].duration
            margin = 0 if job.settings.objective == "duration" else 1 + (finds[-1].duration - high) // 8
            self._wanted = max(self._fastest, low - 1 - (high - low) // 8), min(high + margin, self._wanted[1])

    def learn(self, trip: Trip, gained: bool) -> None:
        if "step" not in trip.orders:
            method = "pack_effort" in trip.orders
            self._gains[method] = _MEMORY * self._gains[method] + gained
            self._trips[method] = _MEMORY * self._trips[method] + 1

    def justify(self, seed: Find, *, holds: bool = False) -> Trip:
        return self._seeded(self._recipes.justify(seed, holds=holds))

    def rescue(self, start: Find, attempt: int) -> Trip:
        effort = min(self._effort(1), 50 * self._recipes.build_effort * 1.3 ** min(attempt, 60))
        return self._seeded(self._recipes.rescue(start, effort))

    def improve(self, progress: float) -> Trip:
        job, draw, (low, high) = self._job, self._draw, self._wanted
        haste = 1.0 if not self._recipes.has_costs or low > high else 0.9 if self._is_for_speed else 0.07
        if self._fastest > job.evidence.shortest and (draw() < haste or (self._leap > 0.03 and draw() < 0.5)):
            return self._seeded(self._hasten(progress))
        deadline, drift = self._deadline(progress), int(0.075 * (high - low) * (2 * draw() - 1))
        start, effort, packs = self._near(deadline), self._effort(progress), self._packs(0.5)
        return self._seeded(self._recipes.cheapen(start, deadline, effort, packs=packs, drift=drift))

    @property
    def _is_for_speed(self) -> bool:
        return self._job.settings.objective == "duration"

    def _hasten(self, progress: float) -> Trip:
        """Leaps below the fastest point grow while they succeed, and shrink to one step while they fail."""
        job, draw = self._job, self._draw
        step = max(1, int(job.model.mean_duration * 0.1 * draw()))
        deadline = max(job.evidence.shortest, self._fastest - max(step, int(self._fastest * self._leap * draw())))
        self._leap *= 0.8
        start, effort, packs = self._near(deadline), self._effort(progress), self._packs(0.7)
        return self._recipes.hasten(start, deadline, effort, packs=packs, step=step)

    def _deadline(self, progress: float) -> int:
        job, draw, (low, high) = self._job, self._draw, self._wanted
        slowest = job.archive.finds[-1]
        if (
            high == slowest.duration
            and slowest.cost > self._least_cost
            and draw() < (0.3 if progress < _OPENING else 0.05)
        ):
            return min(high + 1 + int(high * 0.3 * draw() ** 2), job.longest)
        deadline = low if draw() < 0.04 else None
        for _ in range(50):
            best = None if deadline is None else job.archive.within(deadline)
            if deadline is not None and (best is None or best.cost > job.evidence.least(deadline)):
                return deadline
            self._drawn += 1
            deadline = low + int((self._drawn * _GOLDEN % 1) ** 1.1 * max(0, high - low + 1))
        return high

    def _near(self, deadline: int) -> Find:
        archive = self._job.archive
        place = bisect_right(archive.durations, deadline) - 2 + int(3 * self._draw())
        return archive.finds[min(max(place, 0), len(archive.finds) - 1)]

    def _packs(self, usual: float) -> bool:
        """Choose the method, leaning to the one that has gained more of late."""
        on_list, packed = ((gains + 0.5) / (trips + 3) for gains, trips in zip(self._gains, self._trips, strict=True))
        list_share = (1 - usual) * min(1, LIST_SIZE / self._job.model.node_count) ** 2
        return self._draw() * (list_share * on_list + (1 - list_share) * packed) >= list_share * on_list

    def _effort(self, progress: float) -> float:
        """A larger budget buys both more trips and longer ones. A large project needs some hundred sweeps in each."""
        count, build = self._job.model.node_count, self._recipes.build_effort
        trips = max(180 * (self._budget / 1e9) ** 0.55, 0 if self._is_for_speed else 300 if count < TINY else 60)
        effort = self._budget / trips / (max(4, len(self._known)) / 20) ** 0.6 * (0.2 if progress < _OPENING else 1)
        sweeps = min(1500 * build, self._budget / 40) if count > 2 * LIST_SIZE else 0
        return max(effort, sweeps, 20 * build, _LEAST_EFFORT)

    def _seeded(self, trip: Trip) -> Trip:
        return trip._replace(seed=int(self._draw() * 2**53), known=self._known)
