"""Runs the solvers on the gaps, side by side, and takes their answers in."""

from collections.abc import Callable
from functools import partial

from paretoplan.core.algorithms.budget import OverError
from paretoplan.core.algorithms.context import Context
from paretoplan.core.algorithms.proving.questions import Question, QuestionQueue
from paretoplan.core.builder.threads import Pipeline
from paretoplan.core.problem.evidence import CP_SAT, FLOW, NEVER
from paretoplan.core.problem.gaps import Gap, gaps
from paretoplan.core.solvers.answers import Answer
from paretoplan.core.solvers.flow.network import Network

_ANSWER_SECONDS, _POINT_SECONDS = 3e-4, 3e-6  # to take an answer in

Allowance = Callable[[int], float]
"""The seconds that may be wasted in all, given the number of open gaps."""


class Prover:
    """`seconds` are those of one core: by the clock under a time limit, and otherwise as counted work.

    `wasted` is the part of `spent` that went on questions which stayed open.
    """

    def __init__(self, context: Context, network: Network | None, seconds: float) -> None:
        self._context, self._job, self._budget = context, context.job, context.budget
        self._network, self.seconds = network, seconds
        self.spent = self.wasted = 0.0
        self._is_timed = context.job.settings.time_limit is not None
        self._queue = QuestionQueue(context.job, context.budget.threads, network, seconds)

    def prove(self, allowance: Allowance) -> None:
        """Ask until no gap is left, or the seconds or the allowance are used up."""
        job, pending = self._job, list[Question]()
        self._budget.phase, still_open = "proving", gaps(job)
        try:
            with Pipeline[tuple[Question, Answer]](self._budget.threads, self._poll) as pipeline:
                while still_open and not self._budget.is_over:
                    room = min(allowance(len(still_open)) - self.wasted, self.seconds - self.spent)
                    if question := self._queue.next(still_open, pending, room - sum(q.seconds for q in pending)):
                        pending.append(question)
                        pipeline.add(partial(self._ask, question, is_unopposed=not job.front()))
                    elif pending:
                        question, answer = pipeline.take(in_order=not self._is_timed)
                        if any(question is asked for asked in pending):
                            pending[:] = [asked for asked in pending if asked is not question]
                            still_open = self._merge(question, answer, pending)
                    else:
                        break
        except OverError:
            pass
        finally:
            self._budget.phase = "searching"
            for question in pending:
                question.signal.send()

    def _poll(self) -> None:
        self._budget.share = max(self._budget.share, 0 if self._is_timed else self.spent / self.seconds)
        self._budget.poll_or_raise()

    def _ask(self, question: Question, *, is_unopposed: bool) -> tuple[Question, Answer]:
        job, network, (gap, way, seconds, signal) = self._job, self._network, question
        if network and way == "flow":
            relaxed = network.solve(network.state(signal.flag, branches=True), gap.deadline, seconds, gap.ceiling)
            facts = [(gap.deadline, relaxed.bound)]
            return question, Answer(facts, relaxed.guess, network.is_tight, relaxed.seconds, relaxed.finished)
        from paretoplan.core.solvers.cp_sat import sat

        ask = partial(sat.ask, job.problem, gap, seconds, signal)
        return question, ask(linear=way == "linear", is_unopposed=is_unopposed)

    def _merge(self, question: Question, answer: Answer, pending: list[Question]) -> list[Gap]:
        """Take an answer in, drop the pending questions that it settles, and return the gaps."""
        job = self._job
        for fact in answer.facts:
            job.evidence.note(*fact, FLOW if question.way == "flow" else CP_SAT)
        if answer.guess:
            self._context.offer(answer.guess, keeps_starts=answer.keeps_starts)
        seconds = (
            answer.seconds + _ANSWER_SECONDS + _POINT_SECONDS * (len(job.archive.solutions) + len(job.problem.nodes))
        )
        self.spent += seconds
        is_settled = self._is_settled(question.gap)
        self.wasted += 0 if is_settled else seconds
        self._queue.learn(question, is_settled=is_settled, is_final=answer.is_final)
        for asked in [asked for asked in pending if self._is_settled(asked.gap)]:
            asked.signal.send()
            pending[:] = [other for other in pending if other is not asked]
        return gaps(job)

    def _is_settled(self, gap: Gap) -> bool:
        evidence, best = self._job.evidence, self._job.archive.within(gap.deadline)
        if best and gap.ceiling == NEVER and best.duration == evidence.shortest:
            return True
        return evidence.least(gap.deadline) >= min(gap.ceiling, best.cost if best else NEVER)
