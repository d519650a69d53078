"""Plans the annealer's runs: for which deadline, from which schedule, by which method, and for how long."""

import random
from bisect import bisect_right

import numpy as np

from paretoplan.core.algorithms.annealing.kernels.layout import POINT
from paretoplan.core.algorithms.annealing.presets import LIST_SIZE, TINY, Presets
from paretoplan.core.algorithms.annealing.runs import Kind, Task
from paretoplan.core.builder.layout import Model
from paretoplan.core.problem.archive import Solution
from paretoplan.core.problem.job import Job

# Which deadline a run gets.
_GOLDEN = 0.6180339887498949  # its multiples spread deadlines evenly, however many are drawn
_FAST_END_BIAS = 1.1  # an exponent: short deadlines are harder, and come up a little more often
_MARGIN_PARTS = 8  # effort reaches an eighth beyond the objective's part of the front, which may yet move
_FASTEST_CHANCE = 0.04  # that a run cheapens the fastest point
_SLOWER_CHANCE, _EARLY_SLOWER_CHANCE, _MOST_SLOWER = 0.05, 0.3, 0.3  # that it looks past the slowest point, and how far
_DEADLINE_TRIES = 50  # to draw one that is not proven yet
_MOST_DRIFT = 0.075  # of the front's width: a drifting run serves several deadlines, but each less well

# When a run looks for a faster schedule, and how much faster.
_HASTE_CHANCE, _HASTE_CHANCE_FOR_SPEED = 0.07, 0.9
_LONGEST_LEAP, _BOLD_LEAP = 0.1, 0.03  # of the fastest duration; while leaps are bold, every other run is one
_BOLD_CHANCE = 0.5
_LEAP_GROWTH, _LEAP_DECAY = 2, 0.8  # after a success, and after each try
_MOST_STEP = 0.1  # of the mean duration

# Whether it works on the draft or only on the list.
_DRAFT_SHARE, _DRAFT_SHARE_IN_HASTE = 0.5, 0.7
_MEMORY = 0.98  # how much of a method's record is left after its next run
_PRIOR_GAINS, _PRIOR_RUNS = 0.5, 3  # so that a few early failures do not rule a method out

# How long it is. A larger budget buys both more runs and longer ones, and a larger front shorter ones.
_RUNS, _AT_EFFORT, _RUNS_EXPONENT = 180, 1e9, 0.55
_LEAST_RUNS, _LEAST_TINY_RUNS = 60, 300
_USUAL_POINTS, _LEAST_POINTS, _POINTS_EXPONENT = 20, 4, 0.6
_OPENING, _OPENING_LENGTH = 0.1, 0.2  # of the budget and of a run's effort: short runs give a whole front early
_LARGE_PLAN = 2 * LIST_SIZE
_LARGE_PLAN_BUILDS, _LEAST_LARGE_PLAN_RUNS = 1500, 40  # a large plan needs some hundred sweeps in each run
_LEAST_BUILDS, _LEAST_EFFORT = 20, 1e5  # below this, planning a run costs more than making it
# Each rescue that fails makes the next longer, since a plan with few feasible schedules needs long runs.
_RESCUE_BUILDS, _RESCUE_GROWTH, _MOST_RESCUE_GROWTHS = 50, 1.3, 60


class Planner:
    """`effort` is what the whole search is expected to have."""

    def __init__(self, job: Job, model: Model, effort: float) -> None:
        self._job, self._model, self._whole_effort = job, model, effort
        self._draw = random.Random(job.settings.seed).random
        self._presets = Presets(job.problem, model, self._draw)
        self._least_cost = job.problem.least_cost
        self._known = np.zeros(0, POINT)
        self._wanted = (0, 0)  # the range of deadlines that is worth effort
        self._fastest, self._leap, self._drawn = 0, _LONGEST_LEAP, 0
        self._gains, self._runs = [0.0, 0.0], [0.0, 0.0]  # of the list, and of the draft

    def notice_front(self) -> None:
        """Call this when the archive has gained. Effort goes to the objective's part of it, and a little around."""
        job, solutions = self._job, self._job.archive.solutions
        self._known = np.array([(solution.duration, solution.cost) for solution in solutions], POINT)
        fastest, slowest = solutions[0].duration, solutions[-1].duration
        if fastest != self._fastest:
            self._fastest, self._leap = fastest, min(_LONGEST_LEAP, self._leap * _LEAP_GROWTH)
        self._wanted = fastest, min(slowest, job.longest)
        if front := job.front():
            low, high = front[0].duration, front[-1].duration
            margin = 0 if self._is_for_speed else 1 + (slowest - high) // _MARGIN_PARTS
            self._wanted = max(fastest, low - 1 - (high - low) // _MARGIN_PARTS), min(high + margin, self._wanted[1])

    def learn(self, task: Task, gained: bool) -> None:
        if task.parameters.kind is not Kind.HASTEN:  # those seldom gain by either method
            method = task.parameters.draft_effort > 0
            self._gains[method] = _MEMORY * self._gains[method] + gained
            self._runs[method] = _MEMORY * self._runs[method] + 1

    def justify(self, seed: Solution, *, keeps_starts: bool = False) -> Task:
        return self._seeded(self._presets.justify(seed, keeps_starts=keeps_starts))

    def rescue(self, start: Solution, attempt: int) -> Task:
        effort = _RESCUE_BUILDS * self._presets.build_effort * _RESCUE_GROWTH ** min(attempt, _MOST_RESCUE_GROWTHS)
        return self._seeded(self._presets.rescue(start, min(self._effort(1), effort)))

    def improve(self, progress: float) -> Task:
        if self._should_hasten():
            return self._seeded(self._hasten(progress))
        low, high = self._wanted
        deadline, drift = self._deadline(progress), int(_MOST_DRIFT * (high - low) * (2 * self._draw() - 1))
        start, effort, on_draft = self._near(deadline), self._effort(progress), self._uses_draft(_DRAFT_SHARE)
        return self._seeded(self._presets.cheapen(start, deadline, effort, on_draft=on_draft, drift=drift))

    @property
    def _is_for_speed(self) -> bool:
        return self._job.settings.objective == "duration"

    def _should_hasten(self) -> bool:
        if self._fastest <= self._job.evidence.shortest:
            return False
        nothing_else_helps = not self._presets.has_costs or self._wanted[0] > self._wanted[1]
        chance = 1.0 if nothing_else_helps else _HASTE_CHANCE_FOR_SPEED if self._is_for_speed else _HASTE_CHANCE
        return self._draw() < chance or (self._leap > _BOLD_LEAP and self._draw() < _BOLD_CHANCE)

    def _hasten(self, progress: float) -> Task:
        """Leaps below the fastest point grow while they succeed, and shrink to one step while they fail."""
        step = max(1, int(self._model.mean_duration * _MOST_STEP * self._draw()))
        leap = max(step, int(self._fastest * self._leap * self._draw()))
        deadline = max(self._job.evidence.shortest, self._fastest - leap)
        self._leap *= _LEAP_DECAY
        start, effort, on_draft = self._near(deadline), self._effort(progress), self._uses_draft(_DRAFT_SHARE_IN_HASTE)
        return self._presets.hasten(start, deadline, effort, on_draft=on_draft, step=step)

    def _deadline(self, progress: float) -> int:
        job, draw, (low, high) = self._job, self._draw, self._wanted
        slowest = job.archive.solutions[-1]
        slower_may_be_cheaper = high == slowest.duration and slowest.cost > self._least_cost
        if slower_may_be_cheaper and draw() < (_EARLY_SLOWER_CHANCE if progress < _OPENING else _SLOWER_CHANCE):
            return min(high + 1 + int(high * _MOST_SLOWER * draw() ** 2), job.longest)
        deadline = low if draw() < _FASTEST_CHANCE else None
        for _ in range(_DEADLINE_TRIES):
            if deadline is not None and not self._is_proven(deadline):
                return deadline
            self._drawn += 1
            deadline = low + int((self._drawn * _GOLDEN % 1) ** _FAST_END_BIAS * max(0, high - low + 1))
        return high

    def _is_proven(self, deadline: int) -> bool:
        best = self._job.archive.within(deadline)
        return best is not None and best.cost <= self._job.evidence.least(deadline)

    def _near(self, deadline: int) -> Solution:
        """Draw the best schedule within a deadline, or one of its two neighbours."""
        archive = self._job.archive
        place = bisect_right(archive.durations, deadline) - 2 + int(3 * self._draw())
        return archive.solutions[min(max(place, 0), len(archive.solutions) - 1)]

    def _uses_draft(self, usual: float) -> bool:
        """Choose the method, leaning to the one that has gained more of late."""
        records = zip(self._gains, self._runs, strict=True)
        on_list, on_draft = ((gains + _PRIOR_GAINS) / (runs + _PRIOR_RUNS) for gains, runs in records)
        list_share = (1 - usual) * min(1, LIST_SIZE / self._model.node_count) ** 2
        return self._draw() * (list_share * on_list + (1 - list_share) * on_draft) >= list_share * on_list

    def _effort(self, progress: float) -> float:
        count, build, whole = self._model.node_count, self._presets.build_effort, self._whole_effort
        least_runs = 0 if self._is_for_speed else _LEAST_TINY_RUNS if count < TINY else _LEAST_RUNS
        runs = max(_RUNS * (whole / _AT_EFFORT) ** _RUNS_EXPONENT, least_runs)
        crowding = (max(_LEAST_POINTS, len(self._known)) / _USUAL_POINTS) ** _POINTS_EXPONENT
        effort = whole / runs / crowding * (_OPENING_LENGTH if progress < _OPENING else 1)
        sweeps = min(_LARGE_PLAN_BUILDS * build, whole / _LEAST_LARGE_PLAN_RUNS) if count > _LARGE_PLAN else 0
        return max(effort, sweeps, _LEAST_BUILDS * build, _LEAST_EFFORT)

    def _seeded(self, task: Task) -> Task:
        return task._replace(seed=int(self._draw() * 2**53), known=self._known)
