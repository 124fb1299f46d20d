"""Runs the chain a tick at a time, with the operations that take sweeps."""

from collections.abc import Callable
from dataclasses import dataclass, field

from scaletor_engine import Blend, Mix
from scaletor_engine.chain import ROUNDS

from .events import TICKS
from .scale_field import ScaleField

VisitBudget = Callable[[int, int], int]
"""From the visits made in this tick and the visits wanted, to how many more may be made now."""

_MOST_EXTRA_VISITS = 1 << 14  # to a tick
_QUARTERS = 4


def unlimited(done: int, wanted: int) -> int:
    return wanted - done


@dataclass
class Annealer:
    """Its fields are plain data, so that a take can hold them."""

    owed: float = 0.0  # part of a visit, in 192nds
    extra_visits: int = 0  # asked for by `sweep`, beyond the chain's speed
    # Subspace and Freeze under way: the operation, its length or 0 for all, and the rounds left.
    rounds: list[tuple[str, int, int]] = field(default_factory=list)
    # Updates and flips in each of the last few quarter beats, the one in hand last.
    activity: list[list[int]] = field(default_factory=lambda: [[0, 0]])

    @property
    def busy(self) -> bool:
        return bool(self.extra_visits or self.rounds)

    @property
    def restlessness(self) -> float:
        """The rate of flips over the last beat, against that of noise."""
        updates, flips = map(sum, zip(*self.activity, strict=True))
        return min(1.0, 2 * flips / updates) if updates else 0.0

    def sweep(self, scales: ScaleField, times: int) -> None:
        if not self.extra_visits:
            scales.chain.start_sweep()
        self.extra_visits += times * scales.chain.space.size

    def begin(self, scales: ScaleField, operation: str, length: int, running: bool) -> None:
        """Start `subspace` or `freeze`."""
        if not running:
            _act(scales, operation, length)
            return
        if not self.busy:
            scales.chain.start_sweep()
        self.cancel(operation, length)
        self.rounds.append((operation, length, ROUNDS))

    def cancel(self, operation: str, length: int) -> None:
        self.rounds = [job for job in self.rounds if job[0] != operation or length not in (0, job[1])]

    def cancel_all(self) -> None:
        self.extra_visits, self.rounds = 0, []

    def finish(self, scales: ScaleField, mix: Mix | Blend, running: bool) -> None:
        """Run what is under way to its end, in no musical time."""
        while self.busy:
            self._stop_rounds_unless(scales, running)
            self._visit(
                scales, mix, min(self.extra_visits, 1 << 24) or scales.chain.space.size * bool(self.rounds)
            )
        self.activity = [[0, 0]]

    def tick(
        self, scales: ScaleField, mix: Mix | Blend, tick: int, speed: float, budget: VisitBudget
    ) -> int | None:
        """Make a tick's visits, at a `speed` of 0 if the chain is stopped.

        If the budget ran out, returns how many were made. The rest are dropped: the chain slows.
        """
        if tick % (TICKS // _QUARTERS) == 0:
            self.activity = [*self.activity[-_QUARTERS:], [0, 0]]
        self._stop_rounds_unless(scales, speed > 0)
        due, self.owed = divmod(self.owed + speed * scales.chain.space.size, TICKS)
        wanted, done = max(int(due), min(self.extra_visits, _MOST_EXTRA_VISITS)), 0
        while done < wanted:
            allowed = budget(done, wanted)
            if not allowed:
                return done
            self._visit(scales, mix, allowed)
            done += allowed
        return None

    def _visit(self, scales: ScaleField, mix: Mix | Blend, count: int) -> None:
        size = scales.chain.space.size
        self.extra_visits = max(0, self.extra_visits - count)
        while count:
            part = min(count, size - scales.chain.visits % size) if self.rounds else count
            updates, flips = scales.chain.visit(mix, part)
            self.activity[-1][0] += updates
            self.activity[-1][1] += flips
            count -= part
            if self.rounds and scales.chain.visits % size == 0:
                for operation, length, _ in self.rounds:
                    _act(scales, operation, length)
                self.rounds = [(name, length, left - 1) for name, length, left in self.rounds if left > 1]

    def _stop_rounds_unless(self, scales: ScaleField, running: bool) -> None:
        while self.rounds and not running:
            _act(scales, *self.rounds.pop(0)[:2])


def _act(scales: ScaleField, operation: str, length: int) -> None:
    (scales.freeze if operation == "freeze" else scales.restrict)(length or None)
