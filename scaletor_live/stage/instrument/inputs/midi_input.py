"""Sorts the MIDI that arrives: surfaces move their targets, and the rest becomes keys, steps and clock."""

from collections.abc import Iterator

from ....controls.control import Step
from ....controls.declared.presets import ENTRY
from ....midi.clock_follower import CLOCK, SONG_POSITION
from ....music.cues import Key
from ....session.sender import Notify
from ....wires import Wires
from ..timing.clocks import ClockMessage
from .keyboards import Keyboards
from .midi_devices import CLOCK_FROM, KEYS, MidiDevices

_PROGRAM = 0xC0

Input = Key | Step | ClockMessage


class MidiInput:
    def __init__(self, wires: Wires, devices: MidiDevices, notify: Notify) -> None:
        self._wires, self._devices, self._notify = wires, devices, notify
        self._openings, self._keyboards = devices.keyboards, Keyboards()
        self._misses = wires.flags.missed_inputs

    def take_batch(self) -> list[Input] | None:
        """What one batch of messages asks of the instrument, or None if there was no batch."""
        if lost := self._wires.from_ports.lost():
            self._notify("Too much MIDI came in at once, and some was lost; held keys were let go.")
        before, now = self._openings, self._devices.keyboards
        if lost or before != now:
            self._openings = now
            return list(self._keyboards.forget(lambda port: bool(lost) or before.get(port) != now.get(port)))
        for time, messages in self._wires.from_ports.take():
            return [heard for port, data in messages for heard in self._hear(port, data, time)]
        return self._after_dropouts() or None

    def _after_dropouts(self) -> list[Input]:
        now, before, self._misses = self._wires.now(), self._misses, self._wires.flags.missed_inputs
        if self._misses != before:
            self._keyboards.doubt(now)
        if let_go := list[Input](self._keyboards.give_up_doubtful(now)):
            self._notify("JACK seems to have lost the release of a key or pedal, so it was let go.")
        return let_go

    def _hear(self, port: str, message: bytes, time: float) -> Iterator[Input]:
        status, devices = message[0], self._devices
        is_keys, is_clock = port in devices.keyboards, port == devices.ports.get(CLOCK_FROM)
        if status >= CLOCK or status == SONG_POSITION:
            if is_clock:
                devices.used_at[CLOCK_FROM] = time
                yield ClockMessage(message, time)
            return
        devices.used_at |= {port: time, KEYS: time} if is_keys else {port: time}
        # A key that is down must be let go, even if its note has been learnt since.
        if not self._keyboards.lets_go(port, message) and devices.hub.hear(port, message, time) is not None:
            return
        if status & 0xF0 == _PROGRAM:
            if len(message) == 2 and (devices.takes_clocks_programs or not is_clock):
                yield ENTRY.step(message[1] + 1)
        elif is_keys and len(message) > 1:
            yield from self._keyboards.hear(port, message, time)
