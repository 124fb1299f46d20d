"""Gives events their stage times, and sends them to the sound and the ports."""

from collections.abc import Collection

from ....controls.control import Control
from ....controls.declared.rig import AUDIO_OFFSET, CLOCK_OUT, MIDI_KEYS, MIDI_OUT
from ....controls.values import Values
from ....music.events import (
    Event,
    Expression,
    Motion,
    NoteOff,
    NoteOn,
    Outlet,
    TestTone,
    Tone,
)
from ....music.fader_move import FaderMove
from ....music.voices import VOICES
from ....wires import Wires
from ...launch import names_port, sound_choice
from ...messages import Cut, Timed

_HOLDING = {voice.name for voice in VOICES if voice.holds_notes}


class Outlets:
    def __init__(self, wires: Wires) -> None:
        self._wires = wires
        self._has_sound, self._audio_offset = False, 0.0
        self._for_ports = Outlet.NONE
        self._never_wait: set[str] = set()
        self.sent_at: dict[type[Event], float] = {}  # the stage time of the last event of each kind
        self._tone: Tone | None = None
        self._held: dict[tuple[str, float], NoteOn] = {}
        self._last: list[dict[tuple[str, float], float]] = [{}, {}]  # for the sound, and for the ports

    def follow(self, rig: Values, unused: Collection[Control]) -> None:
        self._never_wait = {
            voice.name for voice in VOICES if voice.is_played_by_hand and MIDI_KEYS not in unused
        }
        self._audio_offset = rig[AUDIO_OFFSET] / 1000
        self._has_sound = sound_choice(rig) is not None
        self._for_ports = Outlet.NONE
        for outlet, port in (Outlet.NOTES_OUT, MIDI_OUT), (Outlet.CLOCK_OUT, CLOCK_OUT):
            self._for_ports |= outlet if names_port(rig[port]) else Outlet.NONE

    def send(self, events: list[Event], zero: float) -> list[tuple[float, Event]]:
        timed = [(zero + event.seconds, event) for event in events]
        for when, event in timed:
            self.sent_at[type(event)] = when
            if isinstance(event, NoteOn):
                self._held[event.voice, event.pitch] = event
            elif isinstance(event, NoteOff):
                self._held.pop((event.voice, event.pitch), None)
            elif isinstance(event, Tone):
                self._tone = event
        self._to_sound(timed)
        self._to_ports(timed)
        return timed

    def send_at_once(self, tone: Tone) -> None:
        """What a hand has changed in the tone does not wait for the notes that were sent ahead."""
        if self._tone and (move := FaderMove.between(self._tone, tone)):
            self._tone = move.onto(self._tone)
            if self._has_sound:
                self._wires.to_sound.put(move)
            if move.voices and Outlet.NOTES_OUT in self._for_ports:
                self._wires.to_ports.put(move)

    def test_tone(self, when: float) -> None:
        notes = [(0, 69, 0.0), (0.5, 73, 1.0), (1, 76, 0.5)]
        self._to_sound([(when + after, TestTone(0, 0, pitch, pan)) for after, pitch, pan in notes])

    def cut(self) -> None:
        self._wires.to_sound.put(Cut())
        self._wires.to_ports.put(Cut())

    def brief_sound(self, when: float) -> None:
        """Tell a sound process that has just started what it has missed."""
        self._to_sound(self._briefing(when))

    def brief_ports(self, when: float, motion: Motion) -> None:
        self._to_ports([*self._briefing(when), (when, motion)])

    def _briefing(self, when: float) -> list[tuple[float, Event]]:
        tone: list[tuple[float, Event]] = [(0.0, self._tone)] if self._tone else []
        return tone + [(when, note) for note in self._held.values() if note.voice in _HOLDING]

    def _to_sound(self, timed: list[tuple[float, Event]]) -> None:
        if self._has_sound and (chosen := self._delayed(timed, Outlet.SOUND, 1, self._last[0])):
            self._wires.to_sound.put(Timed(chosen))

    def _to_ports(self, timed: list[tuple[float, Event]]) -> None:
        if chosen := self._delayed(timed, self._for_ports, -1, self._last[1]):
            self._wires.to_ports.put(Timed(chosen))

    def _delayed(
        self,
        timed: list[tuple[float, Event]],
        outlets: Outlet,
        way: int,
        last: dict[tuple[str, float], float],
    ) -> list[tuple[float, Event]]:
        """Nothing can be sent early, so a negative audio offset delays the ports instead."""
        delay = max(0.0, way * self._audio_offset)
        chosen = []
        for when, event in timed:
            if not event.outlets & outlets:
                continue
            when += delay
            if isinstance(event, NoteOn | NoteOff):
                note = event.voice, event.pitch
                # Whatever happens to the clock or the offset, a note's start and end stay in order.
                when = last[note] = max(when, last.get(note, when))
                when = 0.0 if event.voice in self._never_wait else when
            elif isinstance(event, Expression) and self._never_wait:
                when = 0.0
            chosen.append((when, event))
        return chosen
