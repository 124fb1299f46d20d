"""Runs the chain a tick at a time, with the operations that take sweeps."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from scaletor_engine import Blend, Mix
from scaletor_engine.chain import ROUNDS

from ...controls.kinds import Choice
from ..events import TICKS
from ..moments.schema import COUNT, NUMBER, checked, list_of, row, stored
from .spins import Spins

VisitBudget = Callable[[int, int], int]
"""From the visits made in this tick and the visits wanted, to how many more may be made now."""

_MOST_EXTRA_VISITS = 1 << 14  # to a tick
_QUARTERS = 4
RESTRICTING, FREEZING = "subspace", "freeze"


class Rounds(NamedTuple):
    """Subspace or Freeze, under way."""

    operation: str
    length: int  # or 0 for all
    left: int


_ROUNDS = row(Rounds, operation=checked(Choice((RESTRICTING, FREEZING))), length=COUNT, left=COUNT)


@dataclass
class Annealer:
    owed: float = stored("owed", NUMBER, 0.0)  # part of a visit, in 192nds
    extra_visits: int = stored("extra_visits", COUNT, 0)  # asked for by `sweep`, beyond the chain's speed
    rounds: list[Rounds] = stored("rounds", list_of(_ROUNDS), [])
    # Updates and flips in each of the last few quarter beats, the one in hand last.
    activity: list[list[int]] = stored("activity", list_of(list_of(COUNT)), [[0, 0]])

    @property
    def busy(self) -> bool:
        return bool(self.extra_visits or self.rounds)

    @property
    def heat(self) -> float:
        """The rate of flips over the last beat, against that of noise."""
        updates, flips = map(sum, zip(*self.activity, strict=True))
        return min(1.0, 2 * flips / updates) if updates else 0.0

    def sweep(self, spins: Spins, times: int) -> None:
        if not self.extra_visits:
            spins.chain.start_sweep()
        self.extra_visits += times * spins.chain.space.size

    def begin(self, spins: Spins, operation: str, length: int, running: bool) -> None:
        if not running:
            _act(spins, operation, length)
            return
        if not self.busy:
            spins.chain.start_sweep()
        self.cancel(operation, length)
        self.rounds.append(Rounds(operation, length, ROUNDS))

    def is_doing(self, operation: str) -> bool:
        return any(job.operation == operation for job in self.rounds)

    def cancel(self, operation: str, length: int) -> None:
        self.rounds = [
            job for job in self.rounds if job.operation != operation or length not in (0, job.length)
        ]

    def cancel_all(self) -> None:
        self.extra_visits, self.rounds = 0, []

    def finish(self, spins: Spins, mix: Mix | Blend, running: bool) -> None:
        """Run what is under way to its end, in no musical time."""
        while self.busy:
            self._stop_rounds_unless(spins, running)
            self._visit(
                spins, mix, min(self.extra_visits, 1 << 24) or spins.chain.space.size * bool(self.rounds)
            )
        self.activity = [[0, 0]]

    def tick(
        self, spins: Spins, mix: Mix | Blend, tick: int, speed: float, budget: VisitBudget, stride: int = 1
    ) -> int | None:
        """Make the visits of `stride` ticks, at a `speed` of 0 if the chain is stopped.

        If the budget ran out, returns how many were made. The rest are dropped: the chain slows.
        """
        if tick % (TICKS // _QUARTERS) == 0:
            self.activity = [*self.activity[-_QUARTERS:], [0, 0]]
        self._stop_rounds_unless(spins, speed > 0)
        due, self.owed = divmod(self.owed + stride * speed * spins.chain.space.size, TICKS)
        wanted, done = max(int(due), min(self.extra_visits, stride * _MOST_EXTRA_VISITS)), 0
        while done < wanted:
            allowed = budget(done, wanted)
            if not allowed:
                return done
            self._visit(spins, mix, allowed)
            done += allowed
        return None

    def _visit(self, spins: Spins, mix: Mix | Blend, count: int) -> None:
        chain, activity = spins.chain, self.activity[-1]
        if self.extra_visits:
            self.extra_visits = max(0, self.extra_visits - count)
        while count:
            part = min(count, chain.space.size - chain.visits % chain.space.size) if self.rounds else count
            updates, flips = chain.visit(mix, part)
            activity[0] += updates
            activity[1] += flips
            count -= part
            if self.rounds and chain.visits % chain.space.size == 0:
                for operation, length, _ in self.rounds:
                    _act(spins, operation, length)
                self.rounds = [job._replace(left=job.left - 1) for job in self.rounds if job.left > 1]

    def _stop_rounds_unless(self, spins: Spins, running: bool) -> None:
        while self.rounds and not running:
            _act(spins, *self.rounds.pop(0)[:2])


def _act(spins: Spins, operation: str, length: int) -> None:
    (spins.freeze if operation == FREEZING else spins.restrict)(length or None)
