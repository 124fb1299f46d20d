"""Sorts the MIDI that arrives: surfaces play the desk, and the rest becomes keys, steps and clock."""

from collections.abc import Iterator

from ...controls.control import Step
from ...midi.clock_follower import CLOCK, SONG_POSITION
from ...music.cues import Key
from ...session.sender import Notify
from ...wires import Wires
from .clocks import ClockMessage
from .midi_devices import MidiDevices

_SUSTAIN = 64

Input = Key | Step | ClockMessage


class MidiInput:
    def __init__(self, wires: Wires, devices: MidiDevices, notify: Notify) -> None:
        self._wires, self._devices, self._notify = wires, devices, notify
        self._keyboard = devices.keyboard
        self._down: set[int] = set()
        self._is_pedalled = False

    def take_batch(self) -> list[Input] | None:
        """What one batch of messages asks of the instrument, or None if there was no batch."""
        if lost := self._wires.from_ports.lost():
            self._notify("Too much MIDI came in at once, and some was lost; held keys were let go.")
        if lost or self._keyboard != self._devices.keyboard:
            self._keyboard = self._devices.keyboard
            return list(self._let_go())
        for time, messages in self._wires.from_ports.take():
            return [heard for port, data in messages if (heard := self._hear(port, data, time))]
        return None

    def _hear(self, port: str, message: bytes, time: float) -> Input | None:
        status, ports = message[0], self._devices.ports
        if status >= CLOCK or status == SONG_POSITION:
            if port != ports["clock.in"]:
                return None
            self._devices.used_at["clock.in"] = time
            return ClockMessage(message, time)
        self._devices.used_at |= (
            {port: time, "midi.keys": time} if port == ports["midi.keys"] else {port: time}
        )
        whole = len(message) == 3 and max(message[1:]) < 128
        is_keys, kind = whole and port == ports["midi.keys"], status & 0xF0
        # A key that is down must be let go, even if its note has been learnt since.
        if is_keys and message[1] in self._down and (kind == 0x80 or (kind == 0x90 and not message[2])):
            self._down.remove(message[1])
            return Key(message[1], 0)
        if self._devices.hub.hear(port, message, time) is not None:
            return None
        if kind == 0xC0 and len(message) == 2:
            return Step("entry", message[1] + 1)
        if is_keys and kind == 0x90 and message[2]:
            self._down.add(message[1])
            return Key(message[1], message[2])
        if is_keys and kind == 0xB0 and message[1] == _SUSTAIN:
            self._is_pedalled = message[2] >= 64
            return Step("keys.sustain", self._is_pedalled)
        return None

    def _let_go(self) -> Iterator[Input]:
        """The keyboard has gone, or some of what it said has, so its keys may never be heard to come up."""
        if self._is_pedalled:
            self._is_pedalled = False
            yield Step("keys.sustain", False)
        while self._down:
            yield Key(self._down.pop(), 0)
