"""The instrument process: listens to every input, and keeps the session a little ahead of stage time."""

import sys
import time
from functools import partial
from pathlib import Path

from ..controls.control import Step
from ..library.layouts import save_learnt
from ..music.compiling import compile_sweeps
from ..music.cues import Key
from ..music.events import Event, Hush, Motion
from ..session.replay import Replay
from ..session.session import Origin
from .bulletin import Bulletin
from .child import CRASHED, DONE, Child
from .desk import SessionDesk
from .errands import Errands, survived
from .housekeeper import Housekeeper
from .midi_rig import MidiRig
from .opening import catch_up, open_session
from .osc import OscPort, Refuse
from .outlets import Outlets
from .outside_clock import OutsideClock
from .port_messages import Reconnect
from .recorder import Recorder

LEAD_SECONDS = 0.06
"""How far ahead notes are worked out: the longest hiccup that cannot be heard."""

_POLL_SECONDS, _IDLE_SECONDS = 0.001, 0.003
_LISTENING_SECONDS = 0.003
_SLIP_SECONDS = 0.5  # later than this, time is dropped and not caught up
_WAIT_SECONDS = 6.0  # for the sound and the ports, before the first beat
_RING_OUT_SECONDS = 1.5
_FIRST_VISITS = 512
_TICKS_AT_A_TIME = 8


class Performer:
    def __init__(self, child: Child) -> None:
        self._child = child
        self.plan, self.wires = plan, wires = child.plan, child.wires
        self.bulletin = Bulletin(plan, wires)
        self.notify = notify = self.bulletin.notify
        compile_sweeps(notify)
        self.housekeeper = Housekeeper(wires, notify, saves=plan.take is None)
        session, self._cut_off_at = open_session(plan, wires.flags.state_is_saved, notify)
        self.session = session
        session.wall_clock = wires.now
        self.errands, self.outlets = Errands(), Outlets(plan, wires)
        self.recorder = Recorder(wires, plan.record)
        self.origin = wires.now() - session.now  # the stage time of the session's second 0
        self.osc = plan.osc and OscPort(plan.osc, session, partial(self.do, folder=None))
        self.clock = OutsideClock(session, self.outlets.cut) if plan.clock_in else None
        self.midi = MidiRig(plan, wires, SessionDesk(session, self.do, self.housekeeper.preset_names), notify)
        self.midi.on_key, self.midi.on_step, self.midi.on_clock = self._key, self.do, self._hear_clock
        self.midi.on_new_listener = self._brief_ports
        self.midi.hub.on_learnt = self._keep_learnt
        self._chain_deadline = 0.0
        if not isinstance(session, Replay):
            session.instrument.ration = self._ration

    @property
    def horizon(self) -> float:
        """The stage time of the next tick."""
        return self.origin + self.session.now

    def perform(self) -> None:
        wires, session = self.wires, self.session
        wires.from_ports.clear()
        self._child.set_up_done()
        self._wait_for_the_rig()
        start = wires.now() + LEAD_SECONDS
        if self._cut_off_at is not None:
            start = catch_up(session, self._cut_off_at, start)
        self.origin = start - session.now
        end = self.horizon + (self.plan.seconds or float("inf"))
        while not (session.finished or self._dismissed or self.horizon >= end):
            self._child.beat()
            heard = self._listen()
            self._follow_record_switch()
            # After a move the next tick runs at once, so that the chain does not wait for it.
            is_ahead = self._play_until(wires.now() + LEAD_SECONDS + heard * self.session.seconds_a_tick)
            self._tend()
            if is_ahead and not heard:
                time.sleep(_POLL_SECONDS if self.osc or self.midi.listens else _IDLE_SECONDS)
        self._close()

    def do(self, step: Step, refuse: Refuse | None = None, folder: Path | None = Path()) -> None:
        refuse = refuse or self.notify
        with survived(refuse):
            if step.address not in ("learn", "unlearn", "reconnect"):
                self.session.do(step, Origin(folder, partial(self.errands.send, refuse)))
                self.housekeeper.shelf_is_stale |= step.address == "save"
                return
            step = self.session.instrument.console.check(step)
            if step.address == "learn":
                self.midi.learn(step.value)
            elif step.address == "unlearn":
                self.midi.unlearn()
            else:
                self.wires.to_ports.put(Reconnect())

    @property
    def _dismissed(self) -> bool:
        return self._child.dismissed or self.wires.flags.stopping

    def _wait_for_the_rig(self) -> None:
        """So that the first note is heard. After a crash there is no time to lose."""
        deadline = self.wires.now() + (0.5 if self.wires.flags.restarts else _WAIT_SECONDS)
        while not (self.midi.ready and self.bulletin.knows_sound) and self.wires.now() < deadline:
            if self._dismissed:
                return
            self.midi.tend(self.wires.now())
            self.bulletin.sound_is_new()
            time.sleep(0.005)

    def _listen(self) -> bool:
        """Take input for a few milliseconds at most, so that a flood cannot starve the music."""
        deadline, heard = time.perf_counter() + _LISTENING_SECONDS, False
        self.errands.collect()
        while time.perf_counter() < deadline:
            served = self.midi.serve_one()
            if not self.errands.worth_waiting_for:
                served |= self._serve_window() | bool(self.osc and self.osc.serve_one())
            if not served:
                break
            heard = True
        return heard

    def _serve_window(self) -> bool:
        for step in self.wires.from_window.take():
            self.do(step)
            return True
        return False

    def _play_until(self, target: float) -> bool:
        """Run the ticks that are due, a few at a time. Says whether that was all of them."""
        if target - self.horizon > _SLIP_SECONDS:
            self.origin += target - self.horizon
        for _ in range(_TICKS_AT_A_TIME):
            if self.horizon > target:
                return True
            has_time = target - self.horizon < LEAD_SECONDS / 2
            allowance = min(0.003, self.session.seconds_a_tick / 2) if has_time else 0.0
            self._chain_deadline = time.perf_counter() + allowance
            self._send(self.session.tick(), ticked=True)
        return False

    def _ration(self, done: int, wanted: int) -> int:
        """The chain gets half of a tick. Past that it slows down, and the music does not."""
        if done and time.perf_counter() > self._chain_deadline:
            return 0
        return min(wanted - done, max(_FIRST_VISITS, done))

    def _send(self, events: list[Event], *, ticked: bool = False) -> None:
        self.recorder.heard(self.session.instrument.transport.tick, events, ticked=ticked)
        if events:
            timed = self.outlets.send(events, self.origin)
            if self.osc:
                self.osc.hear(timed)

    def _key(self, number: int, velocity: int) -> None:
        tick = self.session.seconds_a_tick
        ago = round(max(0.0, self.horizon - self.wires.now()) / tick)
        if self.recorder.began is not None:
            ago = min(ago, max(0, int((self.horizon - self.recorder.began) / tick) - 1))
        self._send(self.session.play_key(Key(number, velocity, ago)))

    def _hear_clock(self, message: bytes, when: float) -> None:
        if self.clock:
            self.origin = self.clock.hear(message, when, self.origin)

    def _brief_ports(self) -> None:
        instrument = self.session.instrument
        self.outlets.brief_ports(
            self.horizon, Motion(0, 0, instrument.console["playing"], instrument.transport.position)
        )

    def _keep_learnt(self) -> None:
        self.errands.send(self.notify, partial(save_learnt, [*self.midi.hub.bindings]), lambda _: None)

    def _follow_record_switch(self) -> None:
        instrument, recorder = self.session.instrument, self.recorder
        if recorder.failed:
            instrument.apply(Step("recording", False))
        if instrument.console["recording"] and recorder.began is None:
            instrument.announcer.state(instrument)  # or only the take would hear of the opening tone
            self._send(instrument.take_events())
            recorder.start(instrument, self.horizon)
        elif not instrument.console["recording"]:
            recorder.stop(self.horizon)

    def _tend(self) -> None:
        now = self.wires.now()
        self.midi.tend(now)
        if self.osc:
            self.osc.publish(now)
        if self.bulletin.sound_is_new():
            self.outlets.brief_sound(self.horizon)
        self._pass_on_recorder_notices()
        self.housekeeper.tend(self.session, self.horizon, self.errands.idle)
        self.bulletin.publish(
            self.session, self.origin, self.midi, self.clock, self.housekeeper, self.recorder.began
        )

    def _pass_on_recorder_notices(self) -> None:
        while not self.recorder.notices.empty():
            self.notify(self.recorder.notices.get())

    def _close(self) -> None:
        session = self.session
        self._send(session.end())
        self.recorder.stop(self.horizon)
        played_out = isinstance(session, Replay) and session.is_over
        silence = session.now + _RING_OUT_SECONDS * played_out
        self.outlets.send([Motion(0, session.now, False, 1), Hush(0, silence)], self.origin)
        self.errands.finish()
        self.housekeeper.finish(session, self.horizon, ended=not self._child.dismissed)
        self.recorder.finish()
        self._pass_on_recorder_notices()
        time.sleep(max(0.0, self.origin + silence + 0.1 - self.wires.now()))


def run(child: Child) -> int:
    child.end_tidily_on_sigterm()
    sys.setswitchinterval(0.001)  # so that reading a file on another thread delays no fader
    Performer(child).perform()
    # Told to end by anyone but the launcher, it is wanted back.
    return CRASHED if child.dismissed else DONE
