"""Listens to every input, and keeps the show a little ahead of stage time."""

import sys
import time
from dataclasses import replace

from scaletor_engine.warm_up import prepare_tuning

from ...controls.control import Step
from ...controls.declared.rig import CLOCK_IN, LINK_ON, LISTEN_BEAT, RECORDING, TEST_TONE
from ...controls.handling import handlers_of, handles
from ...controls.values import Values
from ...errors import UserError
from ...music.compiling import compile_sweeps
from ...music.cues import Key
from ...music.events import ClockPulse, Event, Hush, Motion, NoteOn
from ...session.performance import Surroundings
from ...session.rig import Rig
from ...session.rig_state import ACTIVE_SECONDS, Lamp, RigPart, RigState
from ...session.sender import Sender
from ...session.session import Session
from .. import memory
from ..child import CRASHED, DONE, Child
from ..launch import names_port
from .inputs.input_watch import InputWatch
from .inputs.midi_devices import CLOCK_TO, NOTES_OUT, MidiDevices
from .inputs.midi_input import MidiInput
from .inputs.osc_switch import OscSwitch
from .jobs import BackgroundJobs, attempt
from .outputs.mts_watch import MtsWatch
from .outputs.notices import Notices
from .outputs.outlets import Outlets
from .outputs.publisher import Publisher
from .outputs.sound_watch import SoundWatch
from .storage.autosave import Autosave
from .storage.opening import Standing, catch_up, open_show, standing_of
from .storage.recorder import Recorder
from .timing.budget import TimeBudget
from .timing.clocks import ClockMessage, ClockSource, MidiClock, OwnClock
from .timing.drummer_clock import DrummerClock
from .timing.lead import LEAD_SECONDS, LONG_LEAD_SECONDS
from .timing.link_clock import LinkClock

_SETTLED_VISITS = 1 << 25  # a preset's sweeps beyond this many run while the music plays
_STANDING_SECONDS = 0.5
_REST_SECONDS, _POLLS = 0.008, 8  # a ring cannot wake its reader, so MIDI is looked for every millisecond
_LEAST_OF_LEAD = 0.7  # with less in hand, the chain gives way until it is made up
_LISTENING_SECONDS = 0.003
_UNTENDED_SECONDS = 0.02  # lights and snapshots give way to MIDI for no longer
_SLIP_SECONDS = 0.5  # later than this, time is dropped and not caught up
_WAIT_SECONDS = 6.0  # for the sound and the ports, before the first beat
_RING_OUT_SECONDS = 1.5
_TICKS_AT_A_TIME = 8


class InstrumentLoop:
    """Data goes one way: from the inputs into the show, and from there to the outlets."""

    def __init__(self, child: Child) -> None:
        launch, wires = child.launch, child.wires
        self._child, self.launch, self.wires = child, launch, wires
        notices = Notices(wires)
        compile_sweeps(notices.say)
        self.notify, self.rig = notices.say, Rig(child.rig.values)
        self.jobs, self._take_jobs = BackgroundJobs(notices.say), BackgroundJobs(notices.say)
        around = Surroundings(notices.say, self.rig, self.jobs, wires.now, prepare_tuning, _SETTLED_VISITS)
        show, self._cut_off_at = open_show(
            launch, around, wires.standing.fresh(), wires.flags.state_is_saved, self._take_jobs
        )
        self.show, self.heard, self.budget = show, show.heard, TimeBudget(notices.say)
        if show.live:
            show.live.instrument.budget = self.budget.visits
        self.zero = wires.now() - self.heard.now  # the stage time of its second 0
        self.autosave, self.devices = Autosave(show, wires), MidiDevices(show, wires, launch.controllers)
        show.handlers |= handlers_of(self, self.devices, self.devices.learning)
        self.midi, self.osc = MidiInput(wires, self.devices, notices.say), OscSwitch(launch.osc, show)
        self.clock: ClockSource = OwnClock()
        self._idle_clocks: dict[RigPart, Lamp] = {}  # that are switched on
        self.outlets, self.recorder = Outlets(wires), Recorder(wires, launch.record)
        self.sound, self.input = SoundWatch(wires, notices.say), InputWatch(wires, notices.say)
        self.publisher = Publisher(wires, notices, not launch.headless)
        self.mts = MtsWatch(wires)
        show.handlers |= handlers_of(self.publisher, self.mts)
        self._tended = float("-inf")
        self._followed: object = None
        self._clock_asked: object = None
        self._standing: Standing | None = None
        self._listener = self.devices.listener
        self._follow_rig()

    @property
    def horizon(self) -> float:
        """The stage time of the next tick."""
        return self.zero + self.heard.now

    @property
    def _played(self) -> Session | None:
        """The live session, while it is what is heard."""
        return None if self.show.take else self.show.live

    def perform(self) -> None:
        wires = self.wires
        wires.from_ports.clear()
        self._child.set_up_done()
        self._wait_for_the_rig()
        start = wires.now() + self._usual_lead
        if self._cut_off_at is not None:
            start = catch_up(self.show, self._cut_off_at, lambda: wires.now() + self._usual_lead)
        self.zero = start - self.heard.now
        end = self.horizon + (self.launch.seconds or float("inf"))
        while not (self.show.is_over or self._dismissed or self.horizon >= end):
            self._child.beat()
            has_input = self._listen()
            self._follow_record_switch()
            # After a move the next tick runs at once, so that the chain does not wait for it.
            is_ahead = self._play_until(wires.now() + self._lead + has_input * self.heard.seconds_a_tick)
            self._tend()
            if is_ahead and not has_input:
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
        is_slow = self.heard.instrument.field.is_large or self.jobs.are_slow or self._take_jobs.are_slow
        return LONG_LEAD_SECONDS if is_slow else self._usual_lead

    @property
    def _usual_lead(self) -> float:
        return LEAD_SECONDS + self.sound.block_seconds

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

    def _follow_show(self) -> None:
        """The next tick of a performance that takes over falls where that of the other would have."""
        if self.show.heard is not self.heard:
            before, horizon = self.heard, self.horizon
            self._send([*before.end(), Motion(0, before.now, False, 1)])
            self.heard = self.show.heard
            self.zero = horizon - self.heard.now
        self._follow_rig()

    def _follow_rig(self) -> None:
        rig, unused = self.rig, self.heard.unused
        if self._followed == (rig.revision, unused):
            return
        self._followed = rig.revision, unused
        if self._clock_asked != (asked := (rig[CLOCK_IN], rig[LISTEN_BEAT], rig[LINK_ON], unused)):
            self.clock.close()
            self._clock_asked, self.clock = asked, self._chosen_clock()
        self.wires.rig.put(Values(rig.values))
        for part in (self.outlets, self.devices):
            part.follow(rig, unused)
        for watch in (self.sound, self.osc, self.input):
            watch.follow(rig)

    def _chosen_clock(self) -> ClockSource:
        """The first that is switched on leads, and the others rest."""
        session, rig = self._played, self.rig
        switches = {
            RigPart.CLOCK_IN: names_port(rig[CLOCK_IN]),
            RigPart.DRUMMER: rig[LISTEN_BEAT],
            RigPart.LINK: rig[LINK_ON],
        }
        wanted = [part for part, is_on in switches.items() if is_on]
        leader = wanted.pop(0) if session and wanted else None
        resting = Lamp(
            "Resting", False, f"It rests while {f'{leader.value} is on' if leader else 'a take plays'}."
        )
        self._idle_clocks = {part: resting for part in wanted if part is not RigPart.CLOCK_IN}
        if not (session and leader):
            return OwnClock()
        if leader is RigPart.CLOCK_IN:
            return MidiClock(session)
        if leader is RigPart.DRUMMER:
            return DrummerClock(session, self.input.take_onsets, lambda: self.sound.latency)
        try:
            return LinkClock(session, self.wires.now, lambda: self.sound.latency)
        except UserError as error:
            self.notify(str(error))
            self._idle_clocks[RigPart.LINK] = Lamp("Not installed", False, str(error))
            return OwnClock()

    def _listen(self) -> bool:
        """Take input for a few milliseconds at most, so that a flood cannot starve the music."""
        deadline, heard, pulses = time.perf_counter() + _LISTENING_SECONDS, False, list[ClockMessage]()
        self.jobs.collect()
        self._take_jobs.collect()
        while time.perf_counter() < deadline:
            served = self._serve_midi(pulses)
            if not (self.jobs.worth_waiting_for or self._take_jobs.worth_waiting_for):
                served |= self._serve_window() | bool(self.osc.port and self.osc.port.serve_one())
            if not served:
                break
            heard = True
        instrument = self.heard.instrument
        if heard and (tone := instrument.announcer.coming_tone(instrument)):
            self.outlets.send_at_once(tone)
        self._follow_show()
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
                    attempt(self.show, heard)
                case ClockMessage():
                    pulses.append(heard)
        return batch is not None

    def _serve_window(self) -> bool:
        for step in self.wires.from_window.take():
            attempt(self.show, step)
            return True
        if self.wires.from_window.lost():
            self.notify("Too much came from the window at once, and some was lost; check the last moves.")
        return False

    def _play_until(self, target: float) -> bool:
        """Run the ticks that are due, a few at a time. Says whether that was all of them."""
        if target - self.horizon > _SLIP_SECONDS:
            self.zero += target - self.horizon
        for _ in range(_TICKS_AT_A_TIME):
            if self.horizon > target:
                return True
            has_time = self.horizon - self.wires.now() > _LEAST_OF_LEAD * self._lead
            self.budget.allow(min(0.003, self.heard.seconds_a_tick / 2) if has_time else 0.0)
            self._send(self.show.tick(), ticked=True)
            if has_time and self.wires.from_ports.has_news:
                break
        return False

    def _send(self, events: list[Event], *, ticked: bool = False) -> None:
        self.recorder.heard(self.heard.instrument.transport.tick, events, self.zero, ticked=ticked)
        if events:
            timed = self.outlets.send(events, self.zero)
            if self.osc.port:
                self.osc.port.hear(timed)

    def _play_key(self, key: Key) -> None:
        if not (session := self._played):
            return
        tick = session.seconds_a_tick
        ago = round(max(0.0, self.horizon - self.wires.now()) / tick)
        if self.recorder.began is not None:
            ago = min(ago, max(0, int((self.horizon - self.recorder.began) / tick) - 1))
        self._send(session.play_key(key._replace(ago=ago)))

    def _follow_record_switch(self) -> None:
        session, recorder = self._played, self.recorder
        if recorder.failed:
            self.rig.set(RECORDING, False)
        if not (session and self.rig[RECORDING]):
            recorder.stop(self.horizon)
        elif recorder.began is None:
            instrument = session.instrument
            instrument.announcer.changes(instrument)  # or only the take would hear of the opening tone
            self._send(instrument.take_events())
            recorder.start(instrument, session.edits.capture(), self.horizon)

    def _keep_standing(self, now: float) -> None:
        """A take's place is worked out again from the stage time, so it need not be said at every tick."""
        before, standing = self._standing, standing_of(self.show, self.horizon)
        if (
            not before
            or _settings(standing) != _settings(before)
            or (standing.bookmark and now > before.time + _STANDING_SECONDS)
        ):
            self._standing = standing
            self.wires.standing.put(standing)

    def _gives_way(self, now: float) -> bool:
        return self.wires.from_ports.has_news and now - self._tended < _UNTENDED_SECONDS

    def _tend(self) -> None:
        """Lights and snapshots take a millisecond or two each, so a fader that is waiting goes first."""
        now = self.wires.now()
        self.show.tend()
        self._follow_show()
        self._keep_standing(now)
        self.budget.has_tables(self.heard.instrument.field)  # a take waits for them as its performance did
        if self._gives_way(now):
            return
        self.devices.tend(now)
        if self._listener != self.devices.listener:
            self._listener = self.devices.listener
            motion = replace(self.heard.instrument.motion, playing=self.heard.status.playing)
            self.outlets.brief_ports(self.horizon, motion)
        if self.sound.needs_briefing():
            self.outlets.brief_sound(self.horizon)
        self.osc.tend(now)
        self.input.tend(self._played, now)
        self._pass_on_recorder_notices()
        self.autosave.tend(self.horizon)
        if not self._gives_way(now):
            self.publisher.publish(self.heard, self.zero, self._rig_state)
            self._tended = now

    def _rig_state(self) -> RigState:
        now, began, sent_at = self.wires.now(), self.recorder.began, self.outlets.sent_at
        state = RigState(
            sequences=self.autosave.sequences,
            recorded_seconds=None if began is None else max(0.0, now - began),
        )
        noted, pulsed = (sent_at.get(kind, float("-inf")) for kind in (NoteOn, ClockPulse))
        self.devices.used_at |= {NOTES_OUT: noted, CLOCK_TO: pulsed}
        self.devices.describe(state, now)
        self.mts.describe(state)
        self.input.describe(state)
        self.sound.describe(state)
        self.clock.describe(state)
        state.lamps |= self._idle_clocks | {
            RigPart.SOUND: self.sound.lamp(is_active=now - noted < ACTIVE_SECONDS),
            RigPart.OSC: self.osc.lamp(now),
        }
        return state

    @handles(TEST_TONE)
    def _test_tone(self, _: None, sender: Sender) -> None:
        self.outlets.test_tone(self.horizon)

    def _pass_on_recorder_notices(self) -> None:
        while not self.recorder.notices.empty():
            self.notify(self.recorder.notices.get())

    def _close(self) -> None:
        session = self.heard
        self.show.cancel_opening()
        self.clock.close()
        self._send(session.end())
        self.recorder.stop(self.horizon)
        silence = session.now + _RING_OUT_SECONDS * session.is_over
        self.outlets.send([Motion(0, session.now, False, 1), Hush(0, silence)], self.zero)
        self.jobs.finish()
        self.autosave.finish(self.horizon, ended=not self._child.dismissed)
        self.recorder.finish()
        self._pass_on_recorder_notices()
        time.sleep(max(0.0, self.zero + silence + 0.1 - self.wires.now()))


def _settings(standing: Standing) -> object:
    return standing.is_playing, standing.bookmark and standing.bookmark._replace(tick=0)


def run(child: Child) -> int:
    child.end_tidily_on_sigterm()
    sys.setswitchinterval(0.0002)  # so that reading a file on another thread delays no fader
    memory.return_large_blocks_at_once()
    memory.return_gaps_now_and_then()
    InstrumentLoop(child).perform()
    # Told to end by anyone but the launcher, it is wanted back.
    return CRASHED if child.dismissed else DONE
