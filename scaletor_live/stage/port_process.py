"""The ports process: owns every MIDI port, and sends notes and clock against absolute deadlines.

It does little else, so its timing is steady, and a driver that hangs or crashes takes only it down.
"""

import heapq
import os
import time
from itertools import count

from scaletor_controllers.ports import NoMidiError, Ports

from ..midi.clock_sender import ClockSender
from ..midi.encoder import CONTROL, NOTE_OFF, NOTE_ON, Encoder
from ..music.events import ClockPulse, Event, Hush, NoteOn
from ..wires import Wires
from .child import DONE, LOST_DEVICE, Child
from .messages import Cut, PortReport, Reconnect, Send, Timed, WantedPorts

_POLL_SECONDS, _IDLE_SECONDS = 0.001, 0.01
_LISTING_SECONDS = 0.2
_SEARCH_SECONDS = 0.5
_SETTLING_SECONDS = 0.05  # a new connection drops what is sent too soon, and a closing one what is sent last
_ALL_NOTES_OFF = 123


class Switchboard:
    def __init__(self, ports: Ports, wires: Wires) -> None:
        self._ports, self._wires = ports, wires
        self._wanted: WantedPorts | None = None
        self._report: PortReport | None = None
        self._openings = 0
        self._restarts = wires.flags.restarts
        self._encoder, self._clock = Encoder(), ClockSender()
        self._due: list[tuple[float, int, Event]] = []
        self._order = count()
        self._listed = float("-inf")
        self._notes_port: str | None = None
        self._clock_port: str | None = None

    def turn(self) -> float:
        """Do what is due, and say how long there is to sleep."""
        wires = self._wires
        if self._restarts != wires.flags.restarts:
            self._restarts = wires.flags.restarts
            self.silence()
        for message in wires.to_ports.take():
            self._obey(message)
        while self._due and self._due[0][0] <= wires.now():
            self._play(heapq.heappop(self._due)[2])
        if heard := list(self._ports.receive()):
            wires.from_ports.put((wires.now(), heard))
        now = wires.now()
        if now - self._listed > _LISTING_SECONDS:
            self._listed = now
            self._connect()
        longest = (
            _POLL_SECONDS if self._wanted and (self._wanted.inputs or self._notes_port) else _IDLE_SECONDS
        )
        return max(0.0, min(longest, self._due[0][0] - wires.now())) if self._due else longest

    def silence(self) -> None:
        self._due.clear()
        self._end_notes()
        for message in self._clock.stop():
            self._ports.send(self._clock_port or "", message)

    def _obey(self, message: object) -> None:
        match message:
            case Timed(events):
                for when, event in events:
                    heapq.heappush(self._due, (when, next(self._order), event))
            case Send(messages):
                for port, data in messages:
                    self._ports.send(port, data)
            case Cut():
                self._due = sorted(
                    entry for entry in self._due if not isinstance(entry[2], NoteOn | ClockPulse)
                )
            case WantedPorts():
                self._wanted = message
                self._connect()
            case Reconnect():
                self._end_notes()
                time.sleep(_SETTLING_SECONDS)
                self._ports.keep_open((), ())
                self._openings += 1
                self._notes_port = self._clock_port = None
                self._connect()

    def _connect(self) -> None:
        ports, wanted = self._ports, self._wanted or WantedPorts()
        if self._notes_port not in (None, wanted.midi_out):
            self._end_notes()
        inputs, outputs = ports.names()
        failed = ports.keep_open(wanted.inputs, wanted.outputs)
        notes_port, clock_port = (
            port if port and ports.is_open(port) else None for port in (wanted.midi_out, wanted.clock_out)
        )
        if notes_port != self._notes_port:
            self._notes_port, self._encoder = notes_port, Encoder()
            time.sleep(_SETTLING_SECONDS)
            self._end_notes()
        if clock_port != self._clock_port:
            self._clock_port = clock_port
            self._clock.stop()  # so that the newcomer is told where we are
        report = PortReport(
            (os.getpid(), self._openings), True, (*inputs,), (*outputs,), self._wanted, (*failed,)
        )
        if report != self._report:
            self._report = report
            self._wires.port_report.put(report)

    def _play(self, event: Event) -> None:
        for message in self._clock.encode(event):
            self._ports.send(self._clock_port or "", message)
        for _, data in self._encoder.encode(event):
            self._send_note(data)
        if isinstance(event, Hush):
            # Each note has had its own ending; this is for any that another source left.
            for channel in range(16):
                self._send_note(bytes([CONTROL | channel, _ALL_NOTES_OFF, 0]))

    def _send_note(self, data: bytes) -> None:
        if self._notes_port is None:
            return
        status, notes_on = data[0] & 0xF0, self._wires.flags.notes_on
        if status == NOTE_ON:
            notes_on[(data[0] & 15) * 128 + data[1]] = True
        self._ports.send(self._notes_port, data)
        if status == NOTE_OFF:
            notes_on[(data[0] & 15) * 128 + data[1]] = False

    def _end_notes(self) -> None:
        """Ours, and any that were sounding when an earlier process died or the port went away."""
        self._encoder.end_all()
        for place, is_on in enumerate(bytes(self._wires.flags.notes_on)):
            if is_on:
                self._send_note(bytes([NOTE_OFF | place // 128, place % 128, 0]))


def run(child: Child) -> int:
    child.end_tidily_on_sigterm()
    ports = _wait_for_midi(child)
    if ports is None:
        return DONE
    child.wires.to_ports.clear()
    board = Switchboard(ports, child.wires)
    child.set_up_done()
    while not child.ending:
        if not ports.alive:
            os._exit(LOST_DEVICE)  # its clients cannot even be freed
        child.beat()
        time.sleep(board.turn())
    board.silence()
    time.sleep(_SETTLING_SECONDS)
    ports.close()
    return DONE


def _wait_for_midi(child: Child) -> Ports | None:
    reported = False
    while not child.ending:
        try:
            return Ports(child.plan.midi_api)
        except NoMidiError:
            if not reported:
                child.wires.port_report.put(PortReport((os.getpid(), -1)))
                _stop_logging()
            reported = True
        for _ in range(10):
            time.sleep(0 if child.ending else _SEARCH_SECONDS / 10)
    return None


def _stop_logging() -> None:
    """The libraries complain at every try, and would fill the disk."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
