"""A field: a chain of spins with its mix, its annealer and its morph, under one prefix of addresses."""

import zlib
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from math import comb

import numpy as np

from scaletor_engine import Blend, Chain, Mix, Scale, Track
from scaletor_engine.space import Indices, Mask, thinned
from scaletor_engine.tables import Floats

from ...controls.control import Control, Undo, Value
from ...controls.declared.field import (
    ANNEAL,
    ANNEAL_BEATS,
    ANNEAL_FROM,
    ANNEAL_TO,
    BETA,
    FOCUS,
    FREEZE,
    FROZEN_COUNT,
    HEAT,
    MAGNETIC,
    ON_COUNT,
    ON_SHARE,
    RELEASE_FREEZE,
    RELEASE_SUBSPACE,
    RESET,
    RUNNING,
    SPEED,
    SUBSPACE,
    SWEEP,
    SWEEPS,
)
from ...controls.declared.scale import HEARD_NOTES, UNHEARD
from ...controls.handling import handles
from ...controls.status import FieldStatus
from ...errors import UserError
from ..console.console import Console
from ..console.ramp import Ramp, Ramps
from ..events import TICKS
from ..moments.captured import Captured, Recalling, Restoring
from ..moments.schema import COUNT, optional, record, stored, tuple_of
from ..notes.energy import chance
from ..transport import Transport
from .annealer import FREEZING, RESTRICTING, Annealer, VisitBudget
from .context import FieldContext
from .field_state import FIELD_STATE, FieldState, pack
from .morph import Fading, Morph
from .size import is_large
from .specs import FieldSpec
from .spins import Crossing, Spins
from .tide import tide

_MATCH_SAMPLE = 2048
_HEAT_SAMPLE = 256
_LARGE_STRIDE = 1021  # through a field that is too large to go through at every move of a fader


@dataclass(frozen=True)
class FieldMemory:
    state: FieldState = stored("state", FIELD_STATE)
    visits: int = stored("visits", COUNT)
    annealer: Annealer = stored("annealer", record(Annealer))
    morph: Morph | None = stored("morph", optional(record(Morph)))
    crossing: Crossing | None = stored("crossing", optional(record(Crossing)))
    aside: tuple[FieldState, ...] = stored("aside", tuple_of(FIELD_STATE), ())


class Field(Captured[FieldMemory]):
    undone_by = tuple(Undo)
    schema = record(FieldMemory)

    _spins: Spins
    _annealer: Annealer
    _morph: Morph | None

    def __init__(
        self, spec: FieldSpec, seed: int, console: Console, transport: Transport, ramps: Ramps
    ) -> None:
        self.spec, self.prefix = spec, spec.prefix
        self._seed = seed + zlib.crc32(spec.prefix.encode())  # so that two fields never share their luck
        self._console, self._transport, self._ramps = console, transport, ramps
        self._beta, self._running = BETA.under(spec.prefix), RUNNING.under(spec.prefix)
        self.context = FieldContext.of(console)
        self._aside: dict[int, FieldState] = {}  # what was frozen or out of play in its other sizes
        self._start_afresh(spec.divisions(console, self.context))

    def __getitem__(self, control: Control[Value]) -> Value:
        return self.spec.read(self._console, control)

    @property
    def key(self) -> str:
        return f"{self.prefix}field"

    @property
    def chain(self) -> Chain:
        """To read. Changes go through the field, so that they hold in mid-morph."""
        return self._spins.chain

    @property
    def divisions(self) -> int:
        return self.chain.divisions

    @property
    def size(self) -> int:
        return self.chain.space.size

    @property
    def is_large(self) -> bool:
        return is_large(self.divisions)

    @property
    def on(self) -> Mask:
        return self.chain.on

    @property
    def on_count(self) -> int:
        return self.chain.on_count

    @property
    def on_by_length(self) -> list[int]:
        return self.chain.count_by_length()

    @property
    def in_play_by_length(self) -> list[int]:
        return self.chain.count_by_length("subspace")

    @property
    def visits(self) -> int:
        return self.chain.visits

    @property
    def heard_state(self) -> FieldState:
        return FieldState.of(self.chain)

    @property
    def scene_state(self) -> FieldState:
        """As it is or, in mid-morph, as it is going to be."""
        return self._spins.of_scene

    @property
    def heat(self) -> float:
        """From 0, at rest, to 1, noise."""
        return self._annealer.heat

    @property
    def settled_heat(self) -> float:
        """The heat that it tends to under the present mix, without the flurry that follows a change."""
        free = self._some_free(_LARGE_STRIDE if self.is_large else 1)
        if not (self[RUNNING] and len(free)):
            return 0.0
        return float(np.mean(1 - np.tanh(self.chain.pulls(self.mix, free)) ** 2))

    @property
    def mix(self) -> Mix | Blend:
        transport, spec = self._transport, self.spec
        parts = self._morph.weights(self._console, transport.tick) if self._morph else [(1.0, self._console)]
        context = self.context if spec.prefix else None
        mixes = [
            (weight * tide(spec, each, transport.in_meter), each.mix(spec, context)) for weight, each in parts
        ]
        return mixes[0][1] if len(mixes) == 1 and mixes[0][0] == 1 else Blend(mixes)

    @property
    def is_annealing(self) -> bool:
        return self._beta in self._ramps

    @property
    def is_morphing(self) -> bool:
        return self._morph is not None

    @property
    def is_busy(self) -> bool:
        """With sweeps that were asked for, or an operation that takes some."""
        return self._annealer.busy

    @property
    def status(self) -> FieldStatus:
        frozen, in_play = (
            enumerate(self.chain.count_by_length(which), 1) for which in ("frozen", "subspace")
        )
        return FieldStatus(
            tide=tide(self.spec, self._console, self._transport.in_meter),
            annealing=self.is_annealing,
            morphing=self.is_morphing,
            restricting=self._annealer.is_doing(RESTRICTING),
            freezing=self._annealer.is_doing(FREEZING),
            restricted_lengths=frozenset(
                k for k, count in in_play if count < comb(self.divisions - 1, k - 1)
            ),
            frozen_lengths=frozenset(length for length, count in frozen if count),
        )

    @property
    def readings(self) -> dict[Control, Callable[[], object]]:
        return {
            ON_COUNT.under(self.prefix): lambda: self.on_count,
            FROZEN_COUNT.under(self.prefix): lambda: sum(self.chain.count_by_length("frozen")),
            ON_SHARE.under(self.prefix): lambda: self.on_count / self.size,
            HEAT.under(self.prefix): lambda: self.heat,
            SWEEPS.under(self.prefix): lambda: self.visits // self.size,
        }

    @property
    def focused_track(self) -> Track:
        return self.spec.strips(self._console.divisions)[self[FOCUS]].track(
            self._console, self.divisions, self.context
        )

    def count_matches(self, track: Track | None = None) -> int:
        """How many scales a track, or the focused one, favours. Estimated, if it looks at many others."""
        return self.chain.matches(track or self.focused_track, magnetic=self[MAGNETIC], sample=_MATCH_SAMPLE)

    def pulls(self, scales: Indices, mix: Mix | None = None) -> Floats:
        """β·h at these scales: above 0 the mix favours them. Those that are held have no finite pull."""
        chain = self.chain
        free = np.where(chain.subspace[scales], chain.pulls(mix or self.mix, scales), -np.inf)
        return np.where(chain.frozen[scales], np.inf, free)

    def in_play(self) -> Indices:
        return np.flatnonzero(self.chain.subspace)

    def tick(self, budget: VisitBudget) -> int | None:
        """If the budget ran out, returns how many visits were made."""
        tick, stride = self._transport.tick, self.spec.stride
        if tick % stride:
            return None
        speed = self[SPEED] if self[RUNNING] else 0.0
        cut_short = self._annealer.tick(self._spins, self.mix, tick, speed, budget, stride)
        if self._morph:
            self._spins.cross(self._morph.share(tick + stride))
            if self._morph.progress.is_over(tick + stride):
                self._morph = None
        return cut_short

    def finish(self) -> None:
        """Run what is under way to its end, in no musical time."""
        self._annealer.finish(self._spins, self.mix, self[RUNNING])

    def catch_up(self) -> None:
        """Sweep once, in no musical time, so that the On set is that of the present mix."""
        if self[RUNNING] and not self.is_busy:
            self.chain.sweep(self.mix)

    def follow(self, context: FieldContext) -> None:
        self.context = context
        if (divisions := self.spec.divisions(self._console, context)) != self.divisions:
            self._resize(divisions)

    def put(self, state: FieldState) -> None:
        self._annealer.cancel_all()
        self._spins.put(state)

    def freeze_scale(self, scale: Scale) -> None:
        self._spins.freeze_scale(scale)

    def delete_scale(self, scale: Scale) -> None:
        self._spins.delete_scale(scale)

    @handles(ANNEAL)
    def _anneal(self, _: None) -> None:
        self._console.set(self._running, True)
        self._ramps.start(self._beta, self[ANNEAL_FROM], self[ANNEAL_TO], round(self[ANNEAL_BEATS] * TICKS))

    @handles(SWEEP)
    def _sweep(self, times: int | None) -> None:
        self._annealer.sweep(self._spins, 1 if times is None else times)

    @handles(RESET)
    def _reset(self, _: None) -> None:
        self._annealer.cancel_all()
        self._spins.reset()

    @handles(SUBSPACE)
    def _restrict(self, length: int | None) -> None:
        self._annealer.begin(self._spins, RESTRICTING, self._checked(length), self[RUNNING])

    @handles(FREEZE)
    def _freeze(self, length: int | None) -> None:
        self._annealer.begin(self._spins, FREEZING, self._checked(length), self[RUNNING])

    @handles(RELEASE_SUBSPACE)
    def _release_subspace(self, length: int | None) -> None:
        self._annealer.cancel(RESTRICTING, self._checked(length))
        self._spins.release_subspace(length)

    @handles(RELEASE_FREEZE)
    def _release_freeze(self, length: int | None) -> None:
        self._annealer.cancel(FREEZING, self._checked(length))
        self._spins.release_freeze(length)

    def capture(self) -> FieldMemory:
        return FieldMemory(
            self.heard_state,
            self.visits,
            deepcopy(self._annealer),
            self._morph,
            self._spins.crossing,
            (*self._aside.values(),),
        )

    def restore(self, kept: FieldMemory, how: Restoring) -> None:
        """A morph goes on from where it was."""
        if kept.state.divisions != self.divisions:
            if self.spec.follows_tuning:
                return
            self._start_afresh(kept.state.divisions)
        self._aside = {state.divisions: state for state in kept.aside}
        if how.undo in (None, Undo.SCENE):
            morph = kept.morph
            self._morph = morph and replace(morph, progress=morph.progress.later_by(how.ticks_since))
            self.chain.visits = max(self.visits, kept.visits)
        self._annealer, self._spins.crossing = deepcopy(kept.annealer), None
        self._spins.put(kept.state)
        if self._morph:
            self._spins.crossing = kept.crossing
        elif kept.crossing:  # that morph has ended since
            self._spins.put(kept.crossing.goal)

    def without_heard(self, kept: FieldMemory) -> FieldMemory:
        if not kept.morph or not any(each.console[HEARD_NOTES] for each in kept.morph.fading):
            return kept
        fading = tuple(Fading(weight, console.changed(UNHEARD)) for weight, console in kept.morph.fading)
        return replace(kept, morph=replace(kept.morph, fading=fading))

    def recall(self, how: Recalling) -> None:
        before, tick, crossing = Console.of(how.before.values), self._transport.tick, self._spins.crossing
        fading = self._morph.interrupted(before, tick) if self._morph else (Fading(1.0, before),)
        was_still = not self.spec.read(before, RUNNING) or bool(crossing and crossing.still)
        goal = how.scene.fields.get(self.prefix)
        self._aside = {goal.divisions: goal} if goal and not self.spec.follows_tuning else {}
        self._aside.pop(self.divisions, None)
        goal = goal if goal and goal.divisions == self.divisions else FieldState.released(self.divisions)
        self._morph = self._spins.crossing = None
        self._annealer.cancel_all()
        self.chain.visits = max(self.visits, how.scene.visits.get(self.prefix, 0))
        if not how.ticks or self.spec.divisions(before, self.context) != self.divisions:
            self._spins.put(goal)
            return
        still = (
            FieldState(on=pack(self.on), divisions=self.divisions) if was_still and self[RUNNING] else None
        )
        self._morph = Morph(Ramp(0, 1, tick, how.ticks), fading)
        self._spins.crossing = Crossing(goal, chance(self._seed, "morph", tick).getrandbits(62), still=still)

    def _some_free(self, stride: int) -> Indices:
        found = thinned(self.chain.subspace[::stride] & ~self.chain.frozen[::stride], _HEAT_SAMPLE)
        return stride * found if len(found) or stride == 1 else self._some_free(1)

    def _resize(self, divisions: int) -> None:
        if self.spec.follows_tuning:
            self._start_afresh(divisions)
            return
        state, visits = self.scene_state, self.visits
        if replace(state, on=None) != FieldState.released(self.divisions) or not self[RUNNING]:
            self._aside[self.divisions] = state
        self._start_afresh(divisions)
        self.chain.visits = visits
        if kept := self._aside.pop(divisions, None):
            self._spins.put(kept)

    def _start_afresh(self, divisions: int) -> None:
        self._spins = Spins(divisions, self._seed)
        self._annealer = Annealer()
        self._morph = None

    def _checked(self, length: int | None) -> int:
        """0 for all."""
        if length and length > self.divisions:
            raise UserError(f"there is no length {length} just now; use 1 to {self.divisions}")
        return length or 0
