"""`--algorithm anneal`: many short trips, each for one deadline, over one archive."""

from collections import deque
from collections.abc import Sequence
from functools import partial

from paretoplan.core.algorithms.annealing.planner import Tactics
from paretoplan.core.algorithms.annealing.runs import Outcome, Trip, take
from paretoplan.core.builder.seeds import first_seeds, seed_of
from paretoplan.core.plan.result import Schedule
from paretoplan.core.problem.gaps import gaps
from paretoplan.core.problem.job import Job
from paretoplan.core.problem.threads import Pipeline
from paretoplan.core.solvers.answers import load_builder

EFFORT_PER_SECOND = 6.5e8  # of one core, roughly
_EFFORT_PER_PLACEMENT = 50
_MOST_PENDING = 16  # fixed, since it shapes the search: results must not depend on the number of threads


def default_effort(job: Job) -> float:
    """The work budget: a second or two for a small plan, and about 15 s on two cores for the largest."""
    return min(4e7 + 1.5e5 * job.problem.size**2, 2e10)


class Annealing:
    """A search that can be advanced in stages. `budget` is the effort of all stages together."""

    def __init__(self, job: Job, known: Sequence[Schedule] = ()) -> None:
        self._job, settings, problem = job, job.settings, job.problem
        self._seeds = first_seeds(problem, job.model)
        load_builder(job)
        limits: list[float] = [job.placements_left * _EFFORT_PER_PLACEMENT] if settings.max_schedules else []
        limits += [max(job.seconds_left, 0.1) * job.threads * EFFORT_PER_SECOND] if settings.time_limit else []
        self.budget: float = min(limits, default=default_effort(job))
        self.effort = 0
        self._placements = job.placements_left
        self._seconds = job.seconds_left
        self._tactics = Tactics(job, self.budget)
        self._opening = deque(self._tactics.justify(seed) for seed in self._seeds)
        self._opening += (self._tactics.justify(seed_of(problem, job.model, s), holds=True) for s in known)
        self._last, self._taken, self._is_proven = self._seeds[0], 0, False

    @property
    def progress(self) -> float:
        """The share of the budget that is spent: of schedules or time if those are limited, else of the effort."""
        job, settings = self._job, self._job.settings
        shares = [1 - job.placements_left / self._placements] if settings.max_schedules else []
        shares += [1 - job.seconds_left / max(self._seconds, 1e-9)] if settings.time_limit else []
        return max(shares, default=self.effort / self.budget)

    def advance(self, until: float = 1.0) -> None:
        """Search until `progress` reaches a share, or the job is over."""
        job, promised = self._job, deque[int]()
        if job.archive:
            self._notice_front()
        with Pipeline[tuple[Trip, Outcome]](job.threads, job.poll) as pipeline:
            while True:
                free = job.placements_left - sum(promised)
                wanted = free >= job.model.node_count * (4 if self._taken else 1) and not self._is_done(until)
                if wanted and len(pipeline) < self._window():
                    trip = self._next_trip()
                    effort = int(trip.orders["anneal_effort"] + trip.orders.get("pack_effort", 0))
                    promised.append(min(free, effort // 16 + 8 * job.model.node_count))
                    trip = trip._replace(orders=trip.orders | {"placements": promised[-1]})
                    pipeline.add(partial(self._take, trip))
                elif pipeline:
                    self._merge(*pipeline.take())
                    promised.popleft()
                else:
                    return

    def _is_done(self, until: float) -> bool:
        if self._opening and not self._job.archive and not self._job.stop.is_set():
            return False  # however short the time, the first schedules are built
        return self._job.is_over or self.progress >= until or self._is_proven

    def _window(self) -> int:
        """Trips are planned from an archive that lags by this many. Early on, each changes too much for that."""
        return min(_MOST_PENDING, 2 + self._taken // 16)

    def _next_trip(self) -> Trip:
        if self._opening:
            return self._opening.popleft()
        if not self._job.archive:
            return self._tactics.rescue(self._last, self._taken)
        return self._tactics.improve(self.progress)

    def _take(self, trip: Trip) -> tuple[Trip, Outcome]:
        return trip, take(self._job.work, trip)

    def _merge(self, trip: Trip, outcome: Outcome) -> None:
        job = self._job
        self._last, self._taken = outcome.last, self._taken + 1
        self.effort += outcome.effort
        job.placements += outcome.placements
        job.share = self.progress
        gained = sum(map(job.archive.offer, outcome.finds)) > 0
        self._tactics.learn(trip, gained)
        if gained:
            self._notice_front()

    def _notice_front(self) -> None:
        self._tactics.notice_front()
        self._is_proven = not gaps(self._job)


def search(job: Job, known: Sequence[Schedule]) -> None:
    Annealing(job, known).advance()
