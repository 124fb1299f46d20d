"""Keys: what is played on a MIDI keyboard, snapped to the selected scale."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ...controls.control import Control, InSteps, Scope, action, of_rig
from ...controls.declared.ranges import SHARE
from ...controls.group import Group
from ...controls.kinds import Choice, Number, Switch
from ...theory.tonality import Tonality
from ..moments.schema import NUMBER, WHOLE, list_of, row, stored
from ..notes.sounding import in_range
from .voice import InstrumentView, Voice

_WHITE_BELOW = (0, 0, 1, 1, 2, 3, 3, 4, 4, 5, 5, 6)

_OWN = Group("Voices", "Keys")
_BY_HAND: dict[str, Any] = {"scope": Scope.PASSING, "in_takes": True}
_SNAPS = Choice(("nearest", "white", "off"), {"none": "off"})
KEYS_SNAP = _OWN.add(
    Control("keys.snap", _SNAPS, "nearest", "Snap to the nearest note, or take white keys as degrees")
)
KEYS_MODE = _OWN.add(
    Control("keys.mode", Choice(("play", "hold")), "play", "With hold, a chord sets track.notes.hold")
)
SUSTAIN = _OWN.add(of_rig("keys.sustain", Switch(), False, "The sustain pedal", **_BY_HAND))
BEND = _OWN.add(
    of_rig(
        "keys.bend", Number(-1, 1), 0.0, "The pitch wheel, which reaches two semitones each way", **_BY_HAND
    )
)
WHEEL = _OWN.add(of_rig("keys.wheel", SHARE, 0.0, "The modulation wheel, which gives vibrato", **_BY_HAND))
PRESSURE = _OWN.add(
    of_rig("keys.pressure", SHARE, 0.0, "Aftertouch, which makes the notes swell", **_BY_HAND)
)
DAMP: Control[None] = _OWN.add(
    action("keys.damp", "End the notes that only the pedal holds", in_steps=InSteps.NEVER)
)


class Down(NamedTuple):
    """A key with the pitch that it sent, which is what must end, whatever the scale is by then."""

    key: int
    pitch: float


@dataclass
class Keys(Voice):
    name = "keys"
    own = _OWN
    channel = 4
    polyphony = 20
    default_level = 0.7
    default_timbre = "tine"
    gain = 0.5
    is_played_by_hand = True

    down: list[Down] = stored("down", list_of(row(Down, key=WHOLE, pitch=NUMBER)), [])
    chord: list[int] = stored("chord", list_of(WHOLE), [])

    def press(self, view: InstrumentView, key: int, velocity: int, offset: float) -> None:
        self.release(view, key, offset)
        holds = view[KEYS_MODE] == "hold"
        # A chord outlasts the hand, so that the field has time to cool onto it.
        self.chord = [*(other for other, _ in self.down), key]
        # A chord that is to lead the field must be free to leave the scale.
        snapped = snap(key, view.tonality, "off" if holds else view[KEYS_SNAP])
        pitch = snapped + self.transposition(view)
        pitch = round(pitch, 6) if 0 <= pitch <= 127 else _folded(pitch, view.tonality)
        self.down.append(Down(key, pitch))
        if view.is_heard(Keys):
            view.sounding.start(self.name, pitch, velocity / 127, offset=offset, pan=0.3 + 0.4 * key / 127)

    def release(self, view: InstrumentView, key: int, offset: float) -> None:
        self.down = [held for held in self.down if held.key != key]
        self.damp(view, offset)

    def damp(self, view: InstrumentView, offset: float = 0.0, *, despite_pedal: bool = False) -> None:
        """End the notes that neither a key nor the pedal holds."""
        if despite_pedal or not view[SUSTAIN]:
            for pitch in sorted(view.sounding.untimed(self.name) - {pitch for _, pitch in self.down}):
                view.sounding.stop(self.name, pitch, offset)

    def chord_notes(self, tonality: Tonality) -> frozenset[int]:
        return frozenset(_step(key, tonality) % tonality.scale.divisions for key in self.chord)


def snap(key: int, tonality: Tonality, how: str) -> float:
    if how == "off":
        return tonality.pitch(_step(key, tonality))
    if how == "white":
        return tonality.degree(7 * (key // 12 - 5) + _WHITE_BELOW[key % 12])
    return min(tonality.pitches(key - 12, key + 12), key=lambda pitch: abs(pitch - key))


def _step(key: int, tonality: Tonality) -> int:
    return round((key - tonality.root) * tonality.scale.divisions / 12)


def _folded(pitch: float, tonality: Tonality) -> float:
    """Beyond MIDI's range the scale's last note repeats, so that a higher key never sounds lower."""
    if tonality.note_at(pitch) is None:
        return in_range(pitch)
    return tonality.pitches(0, 127)[-1 if pitch > 0 else 0]
