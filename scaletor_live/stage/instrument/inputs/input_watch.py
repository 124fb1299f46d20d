"""What the instrument knows of the input, whose notes go to the session and whose onsets to the clock."""

from ....controls.declared.rig import LISTEN_DEVICE, MIDI_OUT, NO_PORT
from ....controls.values import Values
from ....errors import printable
from ....hearing.beat import HeardOnset
from ....music.voices import Keys
from ....session.rig_state import Lamp, RigPart, RigState
from ....session.sender import Notify
from ....session.session import Session
from ....wires import Wires
from ...launch import names_port
from ...messages import InputReport

_GONE_SECONDS, _OPENING_SECONDS = 1.5, 8.0


class InputWatch:
    def __init__(self, wires: Wires, notify: Notify) -> None:
        self._wires, self._notify = wires, notify
        self._asked, self._plays_synths = NO_PORT, False
        self._heard, self._due, self._is_missing = InputReport(), 0.0, False
        self._last_onset = float("-inf")

    def follow(self, rig: Values) -> None:
        self._plays_synths = names_port(rig[MIDI_OUT])
        if rig[LISTEN_DEVICE] != self._asked:
            self._asked, self._heard, self._is_missing = rig[LISTEN_DEVICE], InputReport(), False
            self._due = self._wires.now() + _OPENING_SECONDS

    def tend(self, session: Session | None, now: float) -> None:
        if not names_port(self._asked):
            return
        heard: InputReport | None = self._wires.heard.fresh()
        if heard and heard.device:
            if self._is_missing or not self._heard.device:
                self._notify(f"Listening to {printable(heard.device)}.")
            if heard.problem and heard.problem != self._heard.problem:
                self._notify(f"Nothing is heard from {printable(heard.device)}. {heard.problem}")
            self._heard, self._due, self._is_missing = heard, now + _GONE_SECONDS, False
            if session:
                session.hear(set(heard.notes) - self._on_other_synths(session))
        elif (heard or now > self._due) and not self._is_missing:
            self._heard, self._is_missing = heard or InputReport(), True
            cause = f" ({self._heard.problem})" if self._heard.problem else ""
            self._notify(f"There is no input to listen to{cause}. The music goes on, and it is waited for.")

    def take_onsets(self) -> list[HeardOnset]:
        """Those that have not been taken yet, and are not stale."""
        since = max(self._last_onset, self._wires.now() - _GONE_SECONDS)
        if onsets := [onset for onset in self._heard.onsets if onset.time > since]:
            self._last_onset = onsets[-1].time
        return onsets

    def describe(self, state: RigState) -> None:
        heard = self._heard
        state.input_level, state.input_notes = heard.level, heard.notes
        if heard.device and heard.problem:
            state.lamps[RigPart.INPUT] = Lamp(f"Nothing from {printable(heard.device)}", False, heard.problem)
        elif heard.device:
            state.lamps[RigPart.INPUT] = Lamp(printable(heard.device), True, is_active=bool(heard.notes))
        elif names_port(self._asked):
            remedy = f"Plug it in, or choose another. {heard.problem}" * self._is_missing
            state.lamps[RigPart.INPUT] = Lamp(f"Waiting for {printable(self._asked)}", False, remedy)

    def _on_other_synths(self, session: Session) -> set[int]:
        """The listener takes out our own sound, but it cannot know that of a synth on MIDI out."""
        sounding = session.instrument.sounding.notes if self._plays_synths else ()
        return {round(pitch) % 12 for voice, pitch in sounding if voice != Keys.name}
