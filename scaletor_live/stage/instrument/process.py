"""Listens to every input, and keeps the session a little ahead of stage time."""

import sys
import time
from functools import partial

from ...controls.control import Handler, Step
from ...errors import UserError
from ...library.rig_file import Rig
from ...music.compiling import compile_sweeps
from ...music.cues import Key
from ...music.events import ClockPulse, Event, Hush, Motion, NoteOn
from ...session.rig_state import ACTIVE_SECONDS, Lamp, Part, RigState
from ...session.session import Session
from .. import memory
from ..child import CRASHED, DONE, Child
from .autosave import Autosave
from .budget import Budget
from .clocks import ClockMessage, ClockSource, OwnClock, clock_source
from .input_watch import InputWatch
from .jobs import BackgroundJobs, attempt
from .link_clock import LinkClock
from .midi_devices import MidiDevices
from .midi_input import MidiInput
from .notices import Notices
from .opening import catch_up, open_session
from .osc_switch import OscSwitch
from .outlets import Outlets
from .publisher import Publisher
from .recorder import Recorder
from .rehearsal import Rehearsal
from .sound_watch import SoundWatch

LEAD_SECONDS = 0.06
"""How far ahead notes are worked out: the longest hiccup that cannot be heard."""
_LONG_LEAD_SECONDS = 0.2  # where copying the field, or reading it from a file, is such a hiccup
_MOST_DIVISIONS_ON_SHORT_LEAD = 21

_REST_SECONDS, _POLLS = 0.008, 8  # a ring cannot wake its reader, so MIDI is looked for every millisecond
_LEAST_OF_LEAD = 0.7  # with less in hand, the chain gives way until it is made up
_LISTENING_SECONDS = 0.003
_SLIP_SECONDS = 0.5  # later than this, time is dropped and not caught up
_WAIT_SECONDS = 6.0  # for the sound and the ports, before the first beat
_RING_OUT_SECONDS = 1.5
_TICKS_AT_A_TIME = 8


class Performer:
    """Data goes one way: from the inputs into the session, and from there to the outlets."""

    def __init__(self, child: Child) -> None:
        launch, wires = child.launch, child.wires
        self._child, self.launch, self.wires = child, launch, wires
        notices = Notices(wires)
        compile_sweeps(notices.say)
        self.session, self._cut_off_at = open_session(
            launch, child.rig, wires.flags.state_is_saved, notices.say
        )
        session = self.session
        session.wall_clock = wires.now
        self.budget = Budget(notices.say)
        if session.is_live:
            session.instrument.budget = partial(self.budget.visits, session.instrument)
        self.zero = wires.now() - session.now  # the stage time of the session's second 0
        self.jobs, self.autosave = BackgroundJobs(notices.say), Autosave(session, wires)
        self.devices = MidiDevices(session, wires, launch.controllers)
        self.rehearsal = Rehearsal(session, self._switch_to)
        session.actions[Handler.STAGE] = (
            self.devices.actions | self.rehearsal.actions | {"test_tone": self._test_tone}
        )
        self.midi, self.osc = MidiInput(wires, self.devices, notices.say), OscSwitch(launch.osc, session)
        self.clock: ClockSource = OwnClock()
        self._link_lamp = Lamp()
        self.outlets, self.recorder = Outlets(wires), Recorder(wires, launch.record)
        self.sound, self.publisher = (
            SoundWatch(wires, notices.say),
            Publisher(wires, notices, not launch.headless),
        )
        self.input = InputWatch(wires, notices.say)
        self._rig: Rig = dict.fromkeys(child.rig)
        self._listener = self.devices.listener
        self._follow_rig()

    @property
    def horizon(self) -> float:
        """The stage time of the next tick."""
        return self.zero + self.session.now

    def perform(self) -> None:
        wires, session = self.wires, self.session
        wires.from_ports.clear()
        self._child.set_up_done()
        self._wait_for_the_rig()
        start = wires.now() + LEAD_SECONDS
        if self._cut_off_at is not None:
            start = catch_up(session, self._cut_off_at, lambda: wires.now() + LEAD_SECONDS)
        self.zero, session.recalls.jobs = start - session.now, self.jobs
        end = self.horizon + (self.launch.seconds or float("inf"))
        while not (self.session.finished or self._dismissed or self.horizon >= end):
            self._child.beat()
            heard = self._listen()
            self._follow_rig()
            self._follow_record_switch()
            # After a move the next tick runs at once, so that the chain does not wait for it.
            is_ahead = self._play_until(wires.now() + self._lead + heard * self.session.seconds_a_tick)
            self._tend()
            if is_ahead and not heard:
                self._rest()
        self._close()

    def _rest(self) -> None:
        """Until something comes in. Waking costs more than a tick does, so a few are run at a time."""
        wires, port = self.wires, self.osc.port
        rounds = _POLLS if self.devices.listens else 1
        for _ in range(rounds):
            if wires.from_ports.has_news or (port and port.wait(_REST_SECONDS / rounds, wires.now())):
                return
            if not port:
                time.sleep(_REST_SECONDS / rounds)

    @property
    def _lead(self) -> float:
        is_large = self.session.instrument.chain.divisions > _MOST_DIVISIONS_ON_SHORT_LEAD
        return _LONG_LEAD_SECONDS if is_large or self.jobs.are_slow else LEAD_SECONDS

    @property
    def _dismissed(self) -> bool:
        return self._child.dismissed or self.wires.flags.stopping

    def _wait_for_the_rig(self) -> None:
        """So that the first note is heard. After a crash there is no time to lose."""
        deadline = self.wires.now() + (0.5 if self.wires.flags.restarts else _WAIT_SECONDS)
        while not (self.devices.ready and self.sound.ready) and self.wires.now() < deadline:
            if self._dismissed:
                return
            self.devices.tend(self.wires.now())
            self.sound.needs_briefing()
            time.sleep(0.005)
        self._listener = self.devices.listener  # the first tick tells everyone everything

    def _follow_rig(self) -> None:
        values = self.session.instrument.console.values
        rig = {address: values[address] for address in self._rig}
        if rig == self._rig:
            return
        if (rig["clock.in"], rig["link.on"]) != (self._rig["clock.in"], self._rig["link.on"]):
            self.clock.close()
            self.clock = self._clock_for(rig)
            self.session.editor.keeps_tempo = self.clock.sets_tempo
        self._rig = rig
        self.wires.rig.put(rig)
        self.outlets.follow(rig, self.session.is_live)
        for part in (self.devices, self.sound, self.osc, self.input):
            part.follow(rig)

    def _clock_for(self, rig: Rig) -> ClockSource:
        clock, self._link_lamp = clock_source(self.session, rig["clock.in"]), Lamp()
        if not rig["link.on"]:
            return clock
        if clock.sets_tempo or not self.session.is_live:
            self._link_lamp = Lamp("Resting", False, "Link rests while Clock in is on, or a take plays.")
            return clock
        try:
            return LinkClock(self.session, lambda: self.sound.latency)
        except UserError as error:
            self.session.notify(str(error))
            self._link_lamp = Lamp("Not installed", False, str(error))
            return clock

    def _listen(self) -> bool:
        """Take input for a few milliseconds at most, so that a flood cannot starve the music."""
        deadline, heard, pulses = time.perf_counter() + _LISTENING_SECONDS, False, list[ClockMessage]()
        self.jobs.collect()
        while time.perf_counter() < deadline:
            served = self._serve_midi(pulses)
            if not self.jobs.worth_waiting_for:
                served |= self._serve_window() | bool(self.osc.port and self.osc.port.serve_one())
            if not served:
                break
            heard = True
        self.zero, has_jumped = self.clock.steer(pulses, self.zero, self.wires.now())
        if has_jumped:
            self.outlets.cut()
        return heard

    def _serve_midi(self, pulses: list[ClockMessage]) -> bool:
        batch = self.midi.take_batch()
        for heard in batch or ():
            match heard:
                case Key():
                    self._play_key(heard)
                case Step():
                    attempt(self.session, heard)
                case ClockMessage():
                    pulses.append(heard)
        return batch is not None

    def _serve_window(self) -> bool:
        for step in self.wires.from_window.take():
            attempt(self.session, step)
            return True
        if self.wires.from_window.lost():
            self.session.notify(
                "Too much came from the window at once, and some was lost; check the last moves."
            )
        return False

    def _play_until(self, target: float) -> bool:
        """Run the ticks that are due, a few at a time. Says whether that was all of them."""
        if target - self.horizon > _SLIP_SECONDS:
            self.zero += target - self.horizon
        for _ in range(_TICKS_AT_A_TIME):
            if self.horizon > target:
                return True
            has_time = self.horizon - self.wires.now() > _LEAST_OF_LEAD * self._lead
            self.budget.allow(min(0.003, self.session.seconds_a_tick / 2) if has_time else 0.0)
            self._send(self.session.tick(), ticked=True)
        return False

    def _send(self, events: list[Event], *, ticked: bool = False) -> None:
        self.recorder.heard(self.session.instrument.transport.tick, events, ticked=ticked)
        if events:
            timed = self.outlets.send(events, self.zero)
            if self.osc.port:
                self.osc.port.hear(timed)

    def _play_key(self, key: Key) -> None:
        tick = self.session.seconds_a_tick
        ago = round(max(0.0, self.horizon - self.wires.now()) / tick)
        if self.recorder.began is not None:
            ago = min(ago, max(0, int((self.horizon - self.recorder.began) / tick) - 1))
        self._send(self.session.play_key(key._replace(ago=ago)))

    def _follow_record_switch(self) -> None:
        instrument, recorder = self.session.instrument, self.recorder
        if recorder.failed:
            instrument.apply(Step("recording", False))
        if instrument.console["recording"] and recorder.began is None:
            instrument.announcer.changes(instrument)  # or only the take would hear of the opening tone
            self._send(instrument.take_events())
            recorder.start(instrument, self.session.editor.capture(), self.horizon)
        elif not instrument.console["recording"]:
            recorder.stop(self.horizon)

    def _tend(self) -> None:
        now = self.wires.now()
        self.rehearsal.tend()
        if not self.session.is_live:  # a take waits for them as long as its performance did
            self.budget.has_tables(self.session.instrument)
        self.devices.tend(now)
        if self._listener != self.devices.listener:
            self._listener, instrument = self.devices.listener, self.session.instrument
            motion = Motion(
                0,
                0,
                instrument.console["playing"],
                instrument.transport.position,
                instrument.transport.quarter_ticks,
            )
            self.outlets.brief_ports(self.horizon, motion)
        if self.sound.needs_briefing():
            self.outlets.brief_sound(self.horizon)
        self.osc.tend(now)
        self.input.tend(self.session, now)
        self._pass_on_recorder_notices()
        self.autosave.tend(self.horizon)
        self.publisher.publish(self.session, self.zero, self._rig_state)

    def _rig_state(self) -> RigState:
        now, began, sent_at = self.wires.now(), self.recorder.began, self.outlets.sent_at
        state = RigState(
            sequences=self.autosave.sequences,
            recorded_seconds=None if began is None else max(0.0, now - began),
        )
        noted, pulsed = (sent_at.get(kind, float("-inf")) for kind in (NoteOn, ClockPulse))
        self.devices.used_at |= {"midi.out": noted, "clock.out": pulsed}
        self.devices.describe(state, now)
        self.input.describe(state)
        state.lamps |= {
            Part.SOUND: self.sound.lamp(is_active=now - noted < ACTIVE_SECONDS),
            Part.CLOCK_IN: self.clock.lamp(state.lamp(Part.CLOCK_IN)),
            Part.LINK: self.clock.own_lamp if isinstance(self.clock, LinkClock) else self._link_lamp,
            Part.OSC: self.osc.lamp(now),
        }
        return state

    def _test_tone(self, *_: object) -> None:
        self.outlets.test_tone(self.horizon)

    def _switch_to(self, session: Session) -> None:
        """The next tick of the new session falls where that of the old one would have."""
        before, horizon = self.session, self.horizon
        self._send([*before.end(), Motion(0, before.now, False, 1)])
        self.session = self.autosave.session = session
        self.zero, self._rig = horizon - session.now, dict.fromkeys(self._rig)
        self.devices.attach(session)
        self.osc.attach(session)
        self._follow_rig()

    def _pass_on_recorder_notices(self) -> None:
        while not self.recorder.notices.empty():
            self.session.notify(self.recorder.notices.get())

    def _close(self) -> None:
        session = self.session
        self.clock.close()
        self._send(session.end())
        self.recorder.stop(self.horizon)
        silence = session.now + _RING_OUT_SECONDS * session.is_played_out
        self.outlets.send([Motion(0, session.now, False, 1), Hush(0, silence)], self.zero)
        self.jobs.finish()
        self.autosave.finish(self.horizon, ended=not self._child.dismissed)
        self.recorder.finish()
        self._pass_on_recorder_notices()
        time.sleep(max(0.0, self.zero + silence + 0.1 - self.wires.now()))


def run(child: Child) -> int:
    child.end_tidily_on_sigterm()
    sys.setswitchinterval(0.0002)  # so that reading a file on another thread delays no fader
    memory.return_large_blocks_at_once()
    memory.return_gaps_now_and_then()
    Performer(child).perform()
    # Told to end by anyone but the launcher, it is wanted back.
    return CRASHED if child.dismissed else DONE
