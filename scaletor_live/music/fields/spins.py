"""A field's spins as they are heard and, in a morph, the scene's own, to which they cross one by one.

Every operation acts on both, so what a hand does in mid-morph is heard at once and still stands at the end.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scaletor_engine import Chain, Scale
from scaletor_engine.space import Indices, Mask

from ..moments.schema import COUNT, WHOLE, optional, stored
from .field_state import FIELD_STATE, FieldState, pack
from .size import is_large

_RUN = 1 << 14  # scales that cross together in a large field, so that memory is read in turn
_MULTIPLIER = 0x9E3779B1
_ROUNDS = 0, 20, 40  # each takes its bits of the seed from here


@dataclass(frozen=True)
class Crossing:
    """If `goal.on` is None, the scene leaves it to the chain which scales are On."""

    goal: FieldState = stored("goal", FIELD_STATE)
    order: int = stored("order", WHOLE)  # the seed of the order in which scales cross
    crossed: int = stored("crossed", COUNT, 0)
    # The On set of a stopped chain, which each scale keeps until it crosses.
    still: FieldState | None = stored("still", optional(FIELD_STATE), None)


class Spins:
    def __init__(self, divisions: int, seed: int) -> None:
        self.chain = Chain(divisions, seed)
        self.crossing: Crossing | None = None

    @property
    def of_scene(self) -> FieldState:
        """The field as it is or, in mid-morph, as it is going to be."""
        if self.crossing is None:
            return FieldState.of(self.chain)
        goal = self.crossing.goal
        return FieldState.of(self._chain_of(replace(goal, on=goal.on or pack(self.chain.on))))

    def put(self, state: FieldState) -> None:
        self._on_both(state.put_in)
        if state.on is not None:
            self._leave_on_alone()

    def reset(self) -> None:
        self.chain.reset()
        self._leave_on_alone()

    def freeze(self, length: int | None) -> None:
        """Hold On the scales that are On now."""
        caught = self.chain.on & self._column(length)
        self._on_both(lambda each: each.restore(frozen=each.frozen | caught, subspace=each.subspace | caught))

    def restrict(self, length: int | None) -> None:
        """Keep in play only the scales that are On now."""
        column = self._column(length)
        kept = self.chain.on & column
        self._on_both(lambda each: each.restore(subspace=each.subspace & ~column | kept))

    def release_freeze(self, length: int | None) -> None:
        self._on_both(lambda each: each.release_freeze(length))

    def release_subspace(self, length: int | None) -> None:
        self._on_both(lambda each: each.release_subspace(length))

    def freeze_scale(self, scale: Scale) -> None:
        self._on_both(lambda each: each.freeze_scale(scale))

    def delete_scale(self, scale: Scale) -> None:
        self._on_both(lambda each: each.delete_scale(scale))

    def cross(self, share: float) -> None:
        """Let scales cross until this share of them has. At 1 the crossing is over."""
        crossing, chain = self.crossing, self.chain
        if crossing is None:
            return
        size = chain.space.size
        due = int(share * size)
        if crossing.still and crossing.still.on:
            moved = _differing(pack(chain.on), crossing.still.on)
            crossing.still.put_in(chain, moved[_is_waiting(moved, crossing, chain.divisions)])
        if due > crossing.crossed:
            for scales in _in_order(crossing.crossed, due, crossing.order, chain.divisions):
                crossing.goal.put_in(chain, scales)
            self.crossing = replace(crossing, crossed=due) if due < size else None

    def _on_both(self, operate: Callable[[Chain], None]) -> None:
        operate(self.chain)
        if crossing := self.crossing:
            operate(goal := self._chain_of(crossing.goal))
            on = crossing.goal.on and pack(goal.on)
            self.crossing = replace(crossing, goal=replace(FieldState.of(goal), on=on))

    def _leave_on_alone(self) -> None:
        """The hand has chosen which scales are On, so the crossing must not."""
        if crossing := self.crossing:
            self.crossing = replace(crossing, goal=replace(crossing.goal, on=None), still=None)

    def _chain_of(self, state: FieldState) -> Chain:
        chain = Chain(self.chain.divisions, 0)
        state.put_in(chain)
        return chain

    def _column(self, length: int | None) -> Mask:
        lengths = self.chain.space.lengths
        return lengths == length if length else np.ones(len(lengths), np.bool_)


def _differing(bits: bytes, other: bytes) -> Indices:
    """The scales that are in only one of two packed sets."""
    changes = np.frombuffer(bits, np.uint8) ^ np.frombuffer(other, np.uint8)
    places = np.flatnonzero(changes != 0)
    rows, columns = np.nonzero(np.unpackbits(changes[places]).reshape(-1, 8))
    return places[rows] * 8 + columns


def _in_order(start: int, stop: int, seed: int, divisions: int) -> Sequence[Indices | slice]:
    """Part of a shuffle of all the scales."""
    size = 1 << divisions - 1
    if not is_large(divisions):
        return [_shuffled(start, stop, seed, size)]
    runs = _shuffled(start // _RUN, stop // _RUN, seed, size // _RUN)
    return [slice(first, first + _RUN) for first in (runs * _RUN).tolist()]


def _is_waiting(scales: Indices, crossing: Crossing, divisions: int) -> Mask:
    together = _RUN if is_large(divisions) else 1
    turns = _turns(scales // together, crossing.order, (1 << divisions - 1) // together)
    return turns >= crossing.crossed // together


def _shuffled(start: int, stop: int, seed: int, size: int) -> Indices:
    """Each round is one to one, so no table is needed."""
    numbers, last = np.arange(start, stop, dtype=np.int64), size - 1
    for shift in _ROUNDS:
        numbers = (numbers + (seed >> shift & last)) * _MULTIPLIER & last
        numbers ^= numbers >> size.bit_length() // 2
    return numbers.astype(np.intp)


def _turns(numbers: Indices, seed: int, size: int) -> Indices:
    """Where these numbers stand in the shuffle."""
    last, inverse = size - 1, pow(_MULTIPLIER, -1, size)
    for shift in reversed(_ROUNDS):
        numbers = numbers ^ numbers >> size.bit_length() // 2
        numbers = numbers * inverse - (seed >> shift & last) & last
    return numbers
