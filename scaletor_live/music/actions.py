"""The instrument's actions that concern more than one of its pieces."""

from scaletor_engine import Scale

from ..controls.declared.field import DELETE_SELECTED, FREEZE_SELECTED
from ..controls.declared.form import COUNT_OFF
from ..controls.declared.scale import (
    NEXT_MODE,
    NEXT_SCALE,
    PLAY_SCALE,
    PREVIOUS_MODE,
    PREVIOUS_SCALE,
    SELECTED,
)
from ..controls.declared.sound import PANIC
from ..controls.declared.time import LOCATE, PLAYING, REWIND, STOP
from ..controls.handling import handles
from ..theory.tonality import Tonality
from .events import TICKS, Hush
from .fields.on_scales import next_on
from .state import State
from .voices.keys import BEND, DAMP, PRESSURE, SUSTAIN, WHEEL


class Actions:
    def __init__(self, state: State) -> None:
        self._state = state

    @handles(FREEZE_SELECTED)
    def _freeze_selected(self, _: None) -> None:
        self._state.field.freeze_scale(self._state.tonality.scale)

    @handles(DELETE_SELECTED)
    def _delete_selected(self, _: None) -> None:
        self._state.field.delete_scale(self._state.tonality.scale)

    @handles(SELECTED)
    def _select(self, scale: Scale | Tonality) -> None:
        self._state.select(scale)

    @handles(NEXT_SCALE)
    def _next_scale(self, _: None) -> None:
        self._step_scale(1)

    @handles(PREVIOUS_SCALE)
    def _previous_scale(self, _: None) -> None:
        self._step_scale(-1)

    @handles(NEXT_MODE)
    def _next_mode(self, _: None) -> None:
        self._state.select(self._state.tonality.scale.mode(1))

    @handles(PREVIOUS_MODE)
    def _previous_mode(self, _: None) -> None:
        self._state.select(self._state.tonality.scale.mode(-1))

    @handles(PLAY_SCALE)
    def _play_scale(self, _: None) -> None:
        state = self._state
        state.scale_run.start(state.transport.in_bar if state[PLAYING] else 0)

    @handles(PLAYING)
    def _set_playing(self, playing: bool) -> None:
        """A piece that stops on its last chord is over, and goes back to its start."""
        state = self._state
        state.count_in.left = None
        state.set(PLAYING, playing)
        if not playing and state.form.now.landed_at is not None:
            state.locate(0)
            state.endings += 1

    @handles(COUNT_OFF)
    def _count_in(self, bars: int | None) -> None:
        state = self._state
        if not state[PLAYING] and state.count_in.left is None:
            if state.form.now.number is None and state.transport.in_bar:  # a piece that has not begun
                state.locate(state.transport.position - state.transport.in_bar)
            state.form.follow_bar()
            state.follow_meter()
            state.count_in.start(bars or 1, state.transport)

    @handles(STOP)
    def _stop(self, _: None) -> None:
        self._state.scale_run.stop(self._state.sounding)
        if self._state[PLAYING] or self._state.count_in.left is not None:
            self._set_playing(False)
        else:
            self._state.locate(0)

    @handles(REWIND)
    def _rewind(self, _: None) -> None:
        self._state.locate(0)

    @handles(LOCATE)
    def _locate(self, beat: float) -> None:
        self._state.locate(round(beat * TICKS))

    @handles(DAMP)
    def _damp(self, _: None) -> None:
        self._state.keys.damp(self._state, despite_pedal=True)

    @handles(PANIC)
    def _panic(self, _: None) -> None:
        state = self._state
        state.keys.down.clear()
        state.scale_run.forget()
        state.set(SUSTAIN, False)
        for control in (BEND, WHEEL, PRESSURE):
            state.set(control, 0.0)
        state.sounding.stop_all()
        state.events.append(Hush(state.transport.tick, state.transport.now))

    def _step_scale(self, way: int) -> None:
        scale = self._state.tonality.scale
        if (index := next_on(self._state.field.on, scale.index, way)) is not None:
            self._state.select(Scale(scale.divisions, index))
