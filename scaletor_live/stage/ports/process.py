"""The ports process: owns every MIDI port, and sends notes and clock against absolute deadlines.

It does little else, so its timing is steady, and a driver that hangs or crashes takes only it down.
"""

import os
import sys
import time

from scaletor_controllers.port_names import matching
from scaletor_controllers.ports import NoMidiError, Ports

from ...midi.clock_sender import ClockSender
from ...music.events import ClockPulse, Event, NoteOn
from ...music.fader_move import FaderMove
from ...music.schedule import Schedule
from ...wires import Wires
from ..child import DONE, LOST_DEVICE, Child
from ..messages import Cut, ResetMtsEsp, Timed
from ..port_messages import PortReport, Reconnect, Send, WantedPorts
from .goodbyes import Goodbyes
from .note_port import NotePort

_POLL_SECONDS, _IDLE_SECONDS = 0.001, 0.01
_LISTING_SECONDS = 0.2
_SEARCH_SECONDS = 0.5
_SWITCH_SECONDS = 0.0002  # the longest that JACK's thread is to wait for the GIL
_SETTLING_SECONDS = 0.05  # a new connection drops what is sent too soon, and a closing one what is sent last


class Switchboard:
    def __init__(self, ports: Ports, wires: Wires) -> None:
        self._ports, self._wires = ports, wires
        self._wanted: WantedPorts | None = None
        self._report: PortReport | None = None
        self._openings = 0
        self._restarts = wires.flags.restarts
        self.notes, self._clock = NotePort(ports, wires), ClockSender()
        self._due = Schedule()
        self._listed = float("-inf")
        self._clock_port: str | None = None
        last: PortReport | None = wires.port_report.fresh()  # of a process that has died
        self._goodbyes = Goodbyes(ports, last.goodbyes if last else ())

    def turn(self) -> float:
        """Do what is due, and say how long there is to sleep."""
        wires = self._wires
        if self._restarts != wires.flags.restarts:
            self._restarts = wires.flags.restarts
            self.silence()
            self._goodbyes.begin()
        for message in wires.to_ports.take():
            self._obey(message)
        if wires.to_ports.lost():  # a note-off may be among them
            self._reopen()
            wires.to_launcher["ports"].put(
                "MIDI out fell too far behind, so its notes were ended; it plays on."
            )
        for _, event in self._due.take_to(wires.now()):
            self._play(event)
        if heard := list(self._ports.receive()):
            wires.from_ports.put((wires.now(), heard))
        now = wires.now()
        self._goodbyes.go_on(now)
        is_report_stale = self._report and self._report.goodbyes != self._goodbyes.owed
        if is_report_stale or now - self._listed > _LISTING_SECONDS:
            self._listed = now
            self._connect()
        self._see_to_dropouts()
        longest = (
            _POLL_SECONDS if self._wanted and (self._wanted.inputs or self.notes.name) else _IDLE_SECONDS
        )
        return max(0.0, min(longest, self._due.next_time - wires.now()))

    def silence(self) -> None:
        self._due.drop(Event)
        self.notes.end_all()
        for message in self._clock.stop():
            self._ports.send(self._clock_port or "", message)

    def close(self) -> None:
        if self._wanted is None and (last := self._wires.notes_port.fresh()):
            (name, routing), outputs = last, self._ports.names()[1]
            if name not in outputs:  # it may have had another place in the last process's list
                name = next(iter(matching(name, outputs, self._ports.numbered)), name)
            ports = frozenset([name, *dict(routing.ports).values()])
            self._obey(WantedPorts(outputs=ports, midi_out=name, routing=routing))
        self.silence()
        self.notes.restore()
        self._goodbyes.begin()
        if self._goodbyes.under_way and self._ports.alive:
            self._connect()
        time.sleep(_SETTLING_SECONDS)
        while (self.notes.has_doubts or self._goodbyes.under_way) and self._ports.alive:
            self._see_to_dropouts()
            self._goodbyes.go_on(self._wires.now())
            time.sleep(_IDLE_SECONDS)
        if self._report:
            self._wires.port_report.put(self._report._replace(goodbyes=self._goodbyes.owed))
        if self._ports.alive:
            self._ports.close()

    def _see_to_dropouts(self) -> None:
        self._wires.flags.dropouts += self._ports.dropped_out()
        self._wires.flags.missed_inputs += self._ports.missed_input()
        self.notes.see_to_endings()

    def _obey(self, message: object) -> None:
        match message:
            case Timed(events):
                for when, event in events:
                    self._due.add(when, event)
            case FaderMove():
                self._due.follow(message)
                self.notes.move(message)
            case Send(messages, goodbyes):
                self._goodbyes.expect(goodbyes)
                for port, data in messages:
                    self._ports.send(port, data)
            case ResetMtsEsp():
                self.notes.mts.take_over()
            case Cut():
                self._due.drop(NoteOn, ClockPulse)
            case WantedPorts():
                self._wanted = message
                self._connect()
            case Reconnect():
                self._reopen()

    def _reopen(self) -> None:
        """The instrument hears of it, and says everything again."""
        self.notes.restore()
        self._goodbyes.say_all_at_once()
        time.sleep(_SETTLING_SECONDS)
        self._ports.keep_open((), ())
        self._openings += 1
        self.notes.move_to(None)
        self._clock_port = None
        self._connect()

    def _connect(self) -> None:
        ports, wanted = self._ports, self._wanted or WantedPorts()
        inputs, outputs = ports.names()
        self.notes.see_outputs(outputs)
        is_moved = (self.notes.name, self.notes.routing) != (wanted.midi_out, wanted.routing)
        if self.notes.name and (is_moved or ports.will_reopen(self.notes.name)):
            self.notes.leave(lingering=self.notes.name in outputs and not ports.will_reopen(self.notes.name))
        if self._clock_port and ports.will_reopen(self._clock_port):
            self._clock_port = None
        self._goodbyes.see_outputs(outputs)
        self._goodbyes.begin(but_for=wanted.outputs if self._report else ())  # at first, all are inherited
        lingering = {*self.notes.leaving, *self._goodbyes.under_way}
        failed = ports.keep_open(wanted.inputs, wanted.outputs | lingering)
        notes_port, clock_port = (
            port if port and ports.is_open(port) else None for port in (wanted.midi_out, wanted.clock_out)
        )
        if notes_port != self.notes.name:
            self.notes.move_to(notes_port, wanted.routing)
            time.sleep(_SETTLING_SECONDS)
            self.notes.restore()
        if clock_port != self._clock_port:
            self._clock_port = clock_port
            self._clock.stop()  # so that the newcomer is told where we are
        report = PortReport(
            opening=(os.getpid(), self._openings),
            has_midi=True,
            inputs=tuple(inputs),
            outputs=tuple(outputs),
            wanted=self._wanted,
            failed=tuple(failed),
            reopenings=frozenset(ports.reopenings.items()),
            has_virtual=ports.has_virtual,
            numbered=ports.numbered,
            goodbyes=self._goodbyes.owed,
        )
        if report != self._report:
            self._report = report
            self._wires.port_report.put(report)

    def _play(self, event: Event) -> None:
        for message in self._clock.encode(event):
            self._ports.send(self._clock_port or "", message)
        self.notes.play(event)


def run(child: Child) -> int:
    child.end_tidily_on_sigterm()
    sys.setswitchinterval(_SWITCH_SECONDS)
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
    board.close()
    return DONE


def _wait_for_midi(child: Child) -> Ports | None:
    """It tries once even if the performance is over, since notes may be left to end."""
    reported = False
    while not (reported and child.ending):
        try:
            return Ports(child.launch.midi_api)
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
