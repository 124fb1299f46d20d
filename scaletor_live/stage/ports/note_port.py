"""Sends notes to MIDI out, and sees to it that each one ends there and that no synth is left out of tune."""

from collections.abc import Collection

from scaletor_controllers.port_names import is_virtual
from scaletor_controllers.ports import Ports

from ...midi.encoder import BEND, CONTROL, NOTE_OFF, NOTE_ON, PRESSURE, SYSEX, Encoder, zone
from ...midi.programs import BANK_SELECTS, PERCUSSION, PROGRAM
from ...midi.retuning import read_tuning, tuning_message
from ...music.events import Event, FieldReading, Hush, NoteOn, Tone
from ...music.fader_move import FaderMove
from ...wires import Wires
from ..port_messages import Routing
from .mts_esp import MtsEsp

_WHEEL, _VOLUME, _ALL_NOTES_OFF = 1, 7, 123
_CENTRE = bytes([0, 64])
_DOUBT_SECONDS = 0.4  # how long a dropout, or a cable that is pulled out, may go unnoticed
_REPEAT_SECONDS = 0.04


class NotePort:
    """A note is `channel * 128 + key`. Its flag stays up until its note-off has surely arrived."""

    def __init__(self, ports: Ports, wires: Wires) -> None:
        self._ports, self._wires = ports, wires
        self._may_sound = wires.flags.may_sound
        self.name: str | None = None
        self.routing, self._encoder, self.mts = Routing(), Encoder(), MtsEsp(wires)
        self._drum_ports: set[str | None] = set()  # which have only percussion, and so are never tuned
        self._told_of: set[str] = set()  # the voices that MPE has silenced
        self._reading: FieldReading | None = None
        self._controllers: dict[tuple[str | None, int, int], int] = {}  # as sent, by port, channel and number
        self._in_doubt: dict[int, float] = {}  # when each note-off was sent to this port
        self._stranded: list[int] = []  # on the device that went away last
        self.leaving: set[str] = set()  # ports to be held open, since their last note-offs may yet be lost
        self._left_at = 0.0
        self._checked, self._dropouts, self._is_there = float("-inf"), 0, True

    @property
    def has_doubts(self) -> bool:
        return bool(self._in_doubt) and self._is_there

    def see_outputs(self, names: Collection[str]) -> None:
        """The instrument may be slow to choose another port, and until then no note-off arrives."""
        self._is_there = self.name is None or is_virtual(self.name) or self.name in names

    def move_to(self, name: str | None, routing: Routing | None = None) -> None:
        """A virtual port stands in for a device that is unplugged, and cannot end its notes for it."""
        if self.name and not is_virtual(self.name):
            self._stranded = self._flagged()
        if name and not is_virtual(name):
            for note in self._stranded:
                self._may_sound[note] = True
        self.name, self.routing, self._in_doubt, self._is_there = name, routing or self.routing, {}, True
        self.leaving -= {name, *dict(self.routing.ports).values()} if name else set()
        self._start_afresh()
        if name and not is_virtual(name):
            self._wires.notes_port.put((name, self.routing))

    def leave(self, *, lingering: bool) -> None:
        self.restore()
        if lingering and self.name and not is_virtual(self.name):
            self.leaving, self._left_at = {self.name, *dict(self.routing.ports).values()}, self._wires.now()
        self.move_to(None)

    def play(self, event: Event) -> None:
        if isinstance(event, Tone) and self.name:
            self._wires.flags.is_in_mpe_zone = event.divisions != 12 and self.routing.tuning == "mpe"
        if isinstance(event, NoteOn) and event.drum and self.name and self._encoder.is_in_zone(event.voice):
            self._tell_of(event.voice)
        for voice, data in self._encoder.encode(event):
            # A zone or a tuning is set up on every port.
            is_general = data[0] == SYSEX or (isinstance(event, Tone) and not _is_for_one_voice(data))
            self._send(data, None if is_general else voice)
        if isinstance(event, FieldReading):
            self._reading = event
        if isinstance(event, FieldReading | Tone):  # a change of tuning can change the channels
            self._send_reading()
        if isinstance(event, Hush):
            # Each note has had its own ending; this is for any that another source left.
            for channel in range(16):
                self._send(bytes([CONTROL | channel, _ALL_NOTES_OFF, 0]))

    def move(self, move: FaderMove) -> None:
        if tone := self._encoder.tone:
            self.play(move.onto(tone))

    def end_all(self) -> None:
        """Ours, and any that were sounding when an earlier process died or the port went away."""
        self._encoder.end_all()
        for note in self._flagged():
            if note not in self._in_doubt:
                self._send(_note_off(note))

    def restore(self) -> None:
        """Leave the synths as we found them, whatever this process or one before it has done."""
        flags = self._wires.flags
        self.end_all()
        if self.name:
            for _, data in zone(False) if flags.is_in_mpe_zone else ():
                self._send(data)
            for channel in (channel for channel in range(16) if flags.bent[channel]):
                self._send(bytes([BEND | channel]) + _CENTRE)
                self._send(bytes([CONTROL | channel, _WHEEL, 0]))
                self._send(bytes([PRESSURE | channel, 0]))
                flags.bent[channel] = False
            for key in (key for key in range(128) if flags.retuned[key]):
                self._send(tuning_message(key, key))
            flags.is_in_mpe_zone = False
        self.mts.leave()
        self._start_afresh()

    def see_to_endings(self) -> None:
        """Repeat the note-offs that a dropout may have lost, and trust those that are old enough."""
        now = self._wires.now()
        if now - self._checked < _REPEAT_SECONDS:
            return
        before, self._dropouts, self._checked = self._dropouts, self._wires.flags.dropouts, now
        for port in self.leaving if self._dropouts != before else ():
            for note in self._stranded:
                self._ports.send(port, _note_off(note))
        if now - self._left_at > _DOUBT_SECONDS:
            self.leaving = set()
        for note, sent in list(self._in_doubt.items()):
            if self._dropouts != before:
                self._write(_note_off(note))
            if now - sent > _DOUBT_SECONDS and self._is_there:
                del self._in_doubt[note]
                self._may_sound[note] = False

    def _start_afresh(self) -> None:
        routing, self._reading, self._controllers = self.routing, None, {}
        own = {voice: port for voice, port in routing.ports if port != self.name}
        places = {voice: own.get(voice, self.name) for voice, _ in routing.channels}
        pitched = {port for voice, port in places.items() if voice not in PERCUSSION}
        self._drum_ports, self._told_of = set(places.values()) - pitched, set()
        apart = [voice for voice, port in places.items() if port in self._drum_ports]
        self._encoder = Encoder(dict(routing.channels), routing.tuning, routing.sends_programs, own, apart)

    def _tell_of(self, voice: str) -> None:
        if voice not in self._told_of:
            self._told_of.add(voice)
            self._wires.to_launcher["ports"].put(
                f"MPE has taken every channel, so {voice.title()} is not on MIDI out; "
                "give it a port of its own under Set-up, Voices and tunings…"
            )

    def _send_reading(self) -> None:
        """Once to each channel that a voice plays on."""
        if (reading := self._reading) is None:
            return
        routing, own = self.routing, dict(self.routing.ports)
        values = {routing.on_share_controller: reading.on_share, routing.heat_controller: reading.heat}
        for number, value in values.items():
            if number is None:
                continue
            for voice, _ in routing.channels:
                channel = self._encoder.channel_of(voice)
                if self._controllers.get(place := (own.get(voice, self.name), channel, number)) != value:
                    self._controllers[place] = value
                    self._send(bytes([CONTROL | channel, number, value]), voice)

    def _flagged(self) -> list[int]:
        return [note for note, flag in enumerate(bytes(self._may_sound)) if flag]

    def _send(self, data: bytes, voice: str | None = None) -> None:
        if self.name is None:
            return
        if data[0] == SYSEX:
            key, pitch = read_tuning(data)
            if self.routing.tuning == "mts-esp" and not self._wires.flags.retuned[key]:
                self.mts.retune(key, pitch)
            else:
                self._wires.flags.retuned[key] = pitch != key
                self._write(data)
            return
        status, note = data[0] & 0xF0, (data[0] & 15) * 128 + data[1]
        if status == NOTE_ON:
            self._may_sound[note] = True
            self._in_doubt.pop(note, None)
        elif status == NOTE_OFF:
            self._in_doubt[note] = self._wires.now()
        elif status in (BEND, PRESSURE) or (status, data[1]) == (CONTROL, _WHEEL):
            self._wires.flags.bent[data[0] & 15] |= data[1:] != _CENTRE
        self._write(data, voice)

    def _write(self, data: bytes, voice: str | None = None) -> None:
        """With no voice, to every port, except that drums are only told to end their notes."""
        own = dict(self.routing.ports)
        spared = set() if _ends_notes(data) else self._drum_ports
        for port in {own.get(voice, self.name)} if voice else {self.name, *own.values()} - spared:
            self._ports.send(port or "", data)


def _is_for_one_voice(data: bytes) -> bool:
    status = data[0] & 0xF0
    return status in (NOTE_OFF, PROGRAM) or (status == CONTROL and data[1] in (_VOLUME, *BANK_SELECTS))


def _ends_notes(data: bytes) -> bool:
    return data[0] & 0xF0 == NOTE_OFF or (data[0] & 0xF0, data[1]) == (CONTROL, _ALL_NOTES_OFF)


def _note_off(note: int) -> bytes:
    channel, key = divmod(note, 128)
    return bytes([NOTE_OFF | channel, key, 0])
