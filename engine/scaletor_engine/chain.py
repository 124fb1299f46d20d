"""The field of scales and the Markov chain that moves it."""

import secrets
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from .mix import Blend, Mix
from .scale import Scale
from .space import Indices, Mask, space_of, thinned
from .tables import Floats
from .tracks import SingleSiteTrack, Track

if TYPE_CHECKING:
    from .sampler import Sampler

ROUNDS = 20
"""How many times Subspace and Freeze sweep and act, as in the paper."""


class Activity(NamedTuple):
    """What some visits did. In noise, half of all updates are flips."""

    updates: int
    flips: int


class Chain:
    """Every scale of one tuning as a spin. It starts with all of them On and free.

    `seed` and `visits` are its whole state of chance: the same two give the same future.
    """

    def __init__(self, divisions: int = 12, seed: int | None = None) -> None:
        self.space = space_of(divisions)
        self.divisions = divisions
        self.seed = secrets.randbits(63) if seed is None else seed % (1 << 63)
        self.visits = 0
        self._on = np.ones(self.space.size, dtype=np.bool_)
        self._frozen = np.zeros(self.space.size, dtype=np.bool_)
        self._subspace = np.ones(self.space.size, dtype=np.bool_)
        self._sampler: Sampler | None = None

    @property
    def on(self) -> Mask:
        """Which scales are On, by index. Like `frozen` and `subspace`, a live, read-only view."""
        return _read_only(self._on)

    @property
    def frozen(self) -> Mask:
        return _read_only(self._frozen)

    @property
    def subspace(self) -> Mask:
        return _read_only(self._subspace)

    @property
    def on_count(self) -> int:
        return int(np.count_nonzero(self._on))

    def count_by_length(self, which: Literal["on", "frozen", "subspace"] = "on") -> list[int]:
        """How many scales of each length, from 1 up, are in one of the three sets."""
        return self._ready().count_by_length(("on", "frozen", "subspace").index(which))

    def on_scales(self) -> list[Scale]:
        """The On scales, in the paper's order."""
        return [Scale(self.divisions, index) for index in np.flatnonzero(self._on).tolist()]

    def sweep(self, mix: Mix | Blend, times: int = 1) -> None:
        """Update every free scale once, in random order, so many times."""
        self.start_sweep()
        self.visit(mix, times * self.space.size)

    def start_sweep(self) -> None:
        """Drop what is left of a sweep that was run in part."""
        self.visits += -self.visits % self.space.size

    def visit(self, mix: Mix | Blend, count: int) -> Activity:
        """Go on with the sweep in hand for `count` scales, free or not."""
        if count < 0:
            raise ValueError("the chain cannot run backwards; use a count of 0 or more")
        activity = (self._sampler or self._ready()).run(mix, self.seed, self.visits, self.visits + count)
        self.visits += count
        return tuple.__new__(Activity, activity)  # Activity(...) would add a quarter to a short call

    def reset(self) -> None:
        """Draw every free scale afresh, with an even chance."""
        self.start_sweep()
        self._ready().toss(self.seed, self.visits // self.space.size)
        self.visits += self.space.size

    def restrict(self, mix: Mix | Blend | None = None, length: int | None = None) -> None:
        """The paper's Subspace: keep in play only the scales that stay On through 20 sweeps.

        Without a mix the chain stands still, and the scales that are On now are kept.
        """
        column = self._column(length)
        self._repeat(mix, lambda: self.restore(subspace=self._subspace & (self._on | ~column)))

    def freeze(self, mix: Mix | Blend | None = None, length: int | None = None) -> None:
        """Hold On every scale that comes On during 20 sweeps or, without a mix, is On now."""
        column = self._column(length)
        self._repeat(mix, lambda: self.restore(frozen=self._frozen | self._on & column))

    def release_subspace(self, length: int | None = None) -> None:
        self.restore(subspace=self._subspace | self._column(length))

    def release_freeze(self, length: int | None = None) -> None:
        self.restore(frozen=self._frozen & ~self._column(length))

    def freeze_scale(self, scale: Scale) -> None:
        """Hold one scale On, bringing it back into play if it was out."""
        self.restore(frozen=np.array([True]), subspace=np.array([True]), at=self._indices([scale]))

    def delete_scale(self, scale: Scale) -> None:
        self.restore(subspace=np.array([False]), at=self._indices([scale]))

    def turn_on_only(self, scales: Iterable[Scale] | Indices) -> None:
        """Turn these scales On, as far as they are in play, and all other free scales Off."""
        on = np.zeros(self.space.size, dtype=np.bool_)
        on[scales if isinstance(scales, np.ndarray) else self._indices(scales)] = True
        self.restore(on=on)

    def restore(
        self,
        *,
        on: Mask | None = None,
        frozen: Mask | None = None,
        subspace: Mask | None = None,
        at: Indices | slice | None = None,
    ) -> None:
        """Replace any of the three sets, or their entries `at` some indices.

        Scales out of play end up Off, and frozen ones On.
        """
        given = [(self._on, on), (self._frozen, frozen), (self._subspace, subspace)]
        where = self._checked(at) if isinstance(at, np.ndarray) else at or slice(None)
        size = len(self._on[where])
        if any(new is not None and np.shape(new) != (size,) for _, new in given):
            raise ValueError(f"each set needs one entry for each of the {size} scales")
        for old, new in given:
            if new is not None:
                old[where] = new
        self._frozen[where] &= self._subspace[where]
        self._on[where] &= self._subspace[where]
        self._on[where] |= self._frozen[where]
        if at is None:
            self._sampler = None
        elif self._sampler:
            self._sampler.see_change(where)

    def matches(self, track: Track, *, magnetic: bool = False, sample: int | None = None) -> int:
        """How many scales in play the track favours now.

        With `sample`, a track that looks at other scales is estimated from about that many.
        """
        if isinstance(track, SingleSiteTrack):
            return int(np.count_nonzero(track.holds(self.space) & self._subspace))
        in_play = int(np.count_nonzero(self._subspace))
        if sample is None or in_play <= sample:
            return self._ready().count_favoured(track, magnetic, np.flatnonzero(self._subspace))
        scales = thinned(self._subspace, sample)
        some = scales[np.random.default_rng(0).integers(len(scales), size=sample)]
        return round(self._ready().count_favoured(track, magnetic, some) * in_play / sample)

    def pulls(self, mix: Mix | Blend, scales: Indices) -> Floats:
        """`beta * h` at each of these indices, as the other scales stand now. Above 0, the mix favours it."""
        scales = self._checked(scales)
        return self._ready().pulls(mix, scales) if len(scales) else np.zeros(0)

    fields = pulls  # the name under which it was released

    def _ready(self) -> "Sampler":
        if self._sampler is None:
            # Imported here so that a program which only names scales never waits for numba.
            from .sampler import Sampler

            self._sampler = Sampler(self.space, self._on, self._frozen, self._subspace)
        return self._sampler

    def _repeat(self, mix: Mix | Blend | None, act: Callable[[], None]) -> None:
        if mix is None:
            act()
            return
        for _ in range(ROUNDS):
            self.sweep(mix)
            act()

    def _column(self, length: int | None) -> Mask:
        if length is None:
            return np.ones(self.space.size, dtype=np.bool_)
        if not 1 <= length <= self.divisions:
            raise ValueError(f"length is {length}; use 1 to {self.divisions}")
        column: Mask = self.space.lengths == length
        return column

    def _checked(self, scales: Indices) -> Indices:
        if len(scales) and not 0 <= scales.min() <= scales.max() < self.space.size:
            raise ValueError(f"an index is out of range; use 0 to {self.space.size - 1}")
        return scales.astype(np.intp)

    def _indices(self, scales: Iterable[Scale]) -> Indices:
        indices = []
        for scale in scales:
            if scale.divisions != self.divisions:
                raise ValueError(f"{scale} has {scale.divisions} divisions; this chain has {self.divisions}")
            indices.append(scale.index)
        return np.array(indices, dtype=np.intp)


def _read_only(mask: Mask) -> Mask:
    view = mask.view()
    view.flags.writeable = False
    return view
