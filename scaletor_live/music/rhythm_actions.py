"""The actions on the selected rhythm. With none selected, they start from what the first drum plays."""

from scaletor_engine import Scale

from ..controls.handling import handles
from ..errors import UserError
from .fields.on_scales import next_on
from .rhythm.controls import (
    DELETE_RHYTHM,
    FREEZE_RHYTHM,
    NEXT_RHYTHM,
    PREVIOUS_RHYTHM,
    SELECTED_RHYTHM,
    TURN_RHYTHM,
)
from .state import State


class RhythmActions:
    def __init__(self, state: State) -> None:
        self._state = state

    @handles(NEXT_RHYTHM)
    def _next(self, _: None) -> None:
        self._step(1)

    @handles(PREVIOUS_RHYTHM)
    def _previous(self, _: None) -> None:
        self._step(-1)

    @handles(TURN_RHYTHM)
    def _turn(self, _: None) -> None:
        gaps = self._state[SELECTED_RHYTHM] or self._state.groove.shown[0]
        self._state.set(SELECTED_RHYTHM, gaps[1:] + gaps[:1])

    @handles(FREEZE_RHYTHM)
    def _freeze(self, _: None) -> None:
        self._state.rhythms.freeze_scale(self._needed())

    @handles(DELETE_RHYTHM)
    def _delete(self, _: None) -> None:
        self._state.rhythms.delete_scale(self._needed())

    def _step(self, way: int) -> None:
        field, rhythm = self._state.rhythms, self._in_the_field()
        if (index := next_on(field.on, rhythm.index if rhythm else 0, way)) is not None:
            self._state.set(SELECTED_RHYTHM, Scale(field.divisions, index).steps)

    def _in_the_field(self) -> Scale | None:
        gaps = self._state.groove.shown[0]
        return Scale.from_steps(gaps) if sum(gaps) == self._state.rhythms.divisions else None

    def _needed(self) -> Scale:
        if (rhythm := self._in_the_field()) is None:
            raise UserError(
                f"no rhythm of {self._state.rhythms.divisions} pulses is selected; select one first"
            )
        return rhythm
