"""Sends notes to MIDI out, and sees to it that each one ends there."""

from scaletor_controllers.port_names import is_virtual
from scaletor_controllers.ports import Ports

from ...midi.encoder import CONTROL, NOTE_OFF, NOTE_ON, Encoder
from ...music.events import Event, Hush
from ...wires import Wires

_ALL_NOTES_OFF = 123
_DOUBT_SECONDS = 0.4  # how long a dropout, or a cable that is pulled out, may go unnoticed
_REPEAT_SECONDS = 0.04


class NotePort:
    """A note is `channel * 128 + key`. Its flag stays up until its note-off has surely arrived."""

    def __init__(self, ports: Ports, wires: Wires) -> None:
        self._ports, self._wires = ports, wires
        self._may_sound = wires.flags.may_sound
        self.name: str | None = None
        self._encoder = Encoder()
        self._in_doubt: dict[int, float] = {}  # when each note-off was sent to this port
        self._stranded: list[int] = []  # on the device that went away last
        self._checked = float("-inf")

    @property
    def has_doubts(self) -> bool:
        return bool(self._in_doubt)

    def move_to(self, name: str | None) -> None:
        """A virtual port stands in for a device that is unplugged, and cannot end its notes for it."""
        if self.name and not is_virtual(self.name):
            self._stranded = self._flagged()
        if name and not is_virtual(name):
            self._wires.notes_port.put(name)
            for note in self._stranded:
                self._may_sound[note] = True
        self.name, self._encoder, self._in_doubt = name, Encoder(), {}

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
        for note in self._flagged():
            if note not in self._in_doubt:
                self._send(_note_off(note))

    def see_to_endings(self) -> None:
        """Repeat the note-offs that a dropout may have lost, and trust those that are old enough."""
        now = self._wires.now()
        if self.name is None or now - self._checked < _REPEAT_SECONDS:
            return
        self._checked, dropped_out = now, self._ports.dropped_out()
        for note, sent in list(self._in_doubt.items()):
            if dropped_out:
                self._ports.send(self.name, _note_off(note))
            if now - sent > _DOUBT_SECONDS:
                del self._in_doubt[note]
                self._may_sound[note] = False

    def _flagged(self) -> list[int]:
        return [note for note, flag in enumerate(bytes(self._may_sound)) if flag]

    def _send(self, data: bytes) -> None:
        if self.name is None:
            return
        status, note = data[0] & 0xF0, (data[0] & 15) * 128 + data[1]
        if status == NOTE_ON:
            self._may_sound[note] = True
            self._in_doubt.pop(note, None)
        elif status == NOTE_OFF:
            self._in_doubt[note] = self._wires.now()
        self._ports.send(self.name, data)


def _note_off(note: int) -> bytes:
    channel, key = divmod(note, 128)
    return bytes([NOTE_OFF | channel, key, 0])
