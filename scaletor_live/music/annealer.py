"""Runs the chain a tick at a time, with the operations that take sweeps."""

from collections.abc import Callable
from dataclasses import dataclass, field

from scaletor_engine import Blend, Chain, Mix
from scaletor_engine.chain import ROUNDS

from .events import TICKS

Ration = Callable[[int, int], int]
"""From the visits made in this tick and the visits wanted, to how many more may be made now."""

_HURRIED_VISITS = 1 << 14  # to a tick, for sweeps that were asked for by number
_QUARTERS = 4


def unrationed(done: int, wanted: int) -> int:
    return wanted - done


@dataclass
class Annealer:
    """Its fields are plain data, so that a take can hold them."""

    owed: float = 0.0  # part of a visit, in 192nds
    hurried: int = 0
    # Subspace and Freeze under way: the operation, its length or 0 for all, and the rounds left.
    rounds: list[tuple[str, int, int]] = field(default_factory=list)
    # Updates and flips in each of the last few quarter beats, the one in hand last.
    activity: list[list[int]] = field(default_factory=lambda: [[0, 0]])

    @property
    def busy(self) -> bool:
        return bool(self.hurried or self.rounds)

    @property
    def restlessness(self) -> float:
        """The rate of flips over the last beat, against that of noise."""
        updates, flips = map(sum, zip(*self.activity, strict=True))
        return min(1.0, 2 * flips / updates) if updates else 0.0

    def sweep(self, chain: Chain, times: int) -> None:
        if not self.hurried:
            chain.start_sweep()
        self.hurried += times * chain.space.size

    def begin(self, chain: Chain, operation: str, length: int, running: bool) -> None:
        """Start `subspace` or `freeze`."""
        if not running:
            _act(chain, operation, length)
            return
        if not self.busy:
            chain.start_sweep()
        self.cancel(operation, length)
        self.rounds.append((operation, length, ROUNDS))

    def cancel(self, operation: str, length: int) -> None:
        self.rounds = [job for job in self.rounds if job[0] != operation or length not in (0, job[1])]

    def cancel_all(self) -> None:
        self.hurried, self.rounds = 0, []

    def finish(self, chain: Chain, mix: Mix | Blend, running: bool) -> None:
        """Run what is under way to its end, in no musical time."""
        while self.busy:
            self._stop_rounds_unless(chain, running)
            self._visit(chain, mix, min(self.hurried, 1 << 24) or chain.space.size * bool(self.rounds))
        self.activity = [[0, 0]]

    def tick(self, chain: Chain, mix: Mix | Blend, tick: int, speed: float, ration: Ration) -> int | None:
        """Make a tick's visits, at a `speed` of 0 if the chain is stopped.

        If the ration ran out, returns how many were made. The rest are dropped: the chain slows.
        """
        if tick % (TICKS // _QUARTERS) == 0:
            self.activity = [*self.activity[-_QUARTERS:], [0, 0]]
        self._stop_rounds_unless(chain, speed > 0)
        due, self.owed = divmod(self.owed + speed * chain.space.size, TICKS)
        wanted, done = max(int(due), min(self.hurried, _HURRIED_VISITS)), 0
        while done < wanted:
            allowed = ration(done, wanted)
            if not allowed:
                return done
            self._visit(chain, mix, allowed)
            done += allowed
        return None

    def _visit(self, chain: Chain, mix: Mix | Blend, count: int) -> None:
        size = chain.space.size
        self.hurried = max(0, self.hurried - count)
        while count:
            part = min(count, size - chain.visits % size) if self.rounds else count
            updates, flips = chain.visit(mix, part)
            self.activity[-1][0] += updates
            self.activity[-1][1] += flips
            count -= part
            if self.rounds and chain.visits % size == 0:
                for operation, length, _ in self.rounds:
                    _act(chain, operation, length)
                self.rounds = [(name, length, left - 1) for name, length, left in self.rounds if left > 1]

    def _stop_rounds_unless(self, chain: Chain, running: bool) -> None:
        while self.rounds and not running:
            _act(chain, *self.rounds.pop(0)[:2])


def _act(chain: Chain, operation: str, length: int) -> None:
    (chain.freeze if operation == "freeze" else chain.restrict)(None, length or None)
