"""Sends notes to MIDI out, and sees to it that each one ends there."""

from scaletor_controllers.ports import Ports

from ..midi.encoder import CONTROL, NOTE_OFF, NOTE_ON, Encoder
from ..music.events import Event, Hush
from ..wires import Wires

_ALL_NOTES_OFF = 123
_DOUBT_SECONDS = 0.4  # how long before a dropout is reported a message may have been lost
_REPEAT_SECONDS = 0.04


class NotePort:
    def __init__(self, ports: Ports, wires: Wires) -> None:
        self._ports, self._wires = ports, wires
        self.name: str | None = None
        self._encoder = Encoder()
        self._ended: dict[tuple[int, int], float] = {}  # by channel and key, until it starts again
        self._repeated = float("-inf")

    def move_to(self, name: str | None) -> None:
        self.name, self._encoder = name, Encoder()

    def play(self, event: Event) -> None:
        for _, data in self._encoder.encode(event):
            self._send(data)
        if isinstance(event, Hush):
            # Each note has had its own ending; this is for any that another source left.
            for channel in range(16):
                self._send(bytes([CONTROL | channel, _ALL_NOTES_OFF, 0]))

    def end_all(self) -> None:
        """Ours, and any that were sounding when an earlier process died or the port went away."""
        self._encoder.end_all()
        for place, is_on in enumerate(bytes(self._wires.flags.notes_on)):
            if is_on:
                self._send(bytes([NOTE_OFF | place // 128, place % 128, 0]))

    def repeat_doubtful_endings(self) -> None:
        """A note-off that falls in a dropout is lost, and its note would sound for ever."""
        now = self._wires.now()
        if self.name and now - self._repeated > _REPEAT_SECONDS and self._ports.dropped_out():
            self._repeated = now
            self._ended = {note: when for note, when in self._ended.items() if now - when < _DOUBT_SECONDS}
            for channel, key in self._ended:
                self._ports.send(self.name, bytes([NOTE_OFF | channel, key, 0]))

    def _send(self, data: bytes) -> None:
        if self.name is None:
            return
        status, channel, key = data[0] & 0xF0, data[0] & 15, data[1]
        notes_on = self._wires.flags.notes_on
        if status == NOTE_ON:
            notes_on[channel * 128 + key] = True
            self._ended.pop((channel, key), None)
        self._ports.send(self.name, data)
        if status == NOTE_OFF:
            notes_on[channel * 128 + key] = False
            self._ended[channel, key] = self._wires.now()
