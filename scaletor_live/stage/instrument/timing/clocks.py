"""Where the beat comes from.

A source keeps the phase by moving `zero`, the stage time of the session's second 0.
"""

from typing import NamedTuple, Protocol

from ....controls.declared.ranges import TEMPI
from ....controls.declared.rig import AUDIO_OFFSET
from ....controls.declared.time import LOCATE, PLAYING, TEMPO
from ....midi.clock_follower import CLOCK, Clock, ClockFollower
from ....music.events import PULSES, TICKS
from ....session.edits import TempoOwner
from ....session.rig_state import Lamp, RigPart, RigState
from ....session.session import Session

_PULL = 0.12  # the share of the phase error that each pulse takes out
_MOST_PULL = 0.25  # of a pulse


class ClockMessage(NamedTuple):
    data: bytes
    time: float


class Steering(NamedTuple):
    zero: float
    has_jumped: bool = False  # so notes that were sent ahead must be dropped


class ClockSource(Protocol):
    def steer(self, heard: list[ClockMessage], zero: float, now: float) -> Steering:
        """Called in every turn, with what has come from the clock's MIDI port."""

    def describe(self, state: RigState) -> None:
        """Set its light. Those of the ports and of the input are there already."""

    def close(self) -> None: ...


class OwnClock:
    def steer(self, heard: list[ClockMessage], zero: float, now: float) -> Steering:
        return Steering(zero)

    def describe(self, state: RigState) -> None:
        pass

    def close(self) -> None:
        pass


class MidiClock:
    def __init__(self, session: Session) -> None:
        self._session = session
        session.edits.tempo_owner = TempoOwner.CLOCK
        self.follower = ClockFollower()
        self._pulses = 0
        self._state = Clock.WAITING

    def steer(self, heard: list[ClockMessage], zero: float, now: float) -> Steering:
        has_jumped = False
        for message, time in heard:
            was_running, starts = self.follower.running, self.follower.starts
            zero = self._hear(message, time, zero)
            has_jumped |= self.follower.starts != starts or (was_running and not self.follower.running)
        before, self._state = self._state, self.follower.state(now)
        if self._state is Clock.LOST and before is not Clock.LOST:
            self._session.around.notify("The outside clock is lost; playing on at its last tempo.")
        return Steering(zero, has_jumped)

    def describe(self, state: RigState) -> None:
        if not (port := state.lamp(RigPart.CLOCK_IN)).well:
            return
        is_running = self._state is Clock.RUNNING
        remedy = (
            ""
            if is_running
            else "Press Play on the device that sends the clock, and check that it sends one."
        )
        state.lamps[RigPart.CLOCK_IN] = Lamp(
            f"{port.state}: {self._state.value}", is_running, remedy, port.is_active
        )

    def close(self) -> None:
        self._session.edits.tempo_owner = TempoOwner.PIECE

    def _hear(self, message: bytes, time: float, zero: float) -> float:
        follower, instrument = self.follower, self._session.instrument
        was_running, starts = follower.running, follower.starts
        pulse = instrument.transport.quarter_ticks / PULSES  # in ticks
        # Audio cannot be sent early, so for a negative offset everything is played early instead.
        early = min(0.0, self._session.around.rig[AUDIO_OFFSET] / 1000)
        if message[0] == CLOCK and instrument.console[PLAYING] and not was_running and not follower.armed:
            # Play was pressed here, or we have restarted: this pulse is the one that is being heard.
            ahead = (zero + self._session.now - early - time) / self._session.seconds_a_tick
            follower.join(max(0, round((instrument.transport.position - ahead) / pulse)))
        follower.hear(message, time)
        if was_running and not follower.running:
            self._session.do(PLAYING.step(False))
        if message[0] != CLOCK:
            return zero
        self._pulses += 1
        self._take_tempo(at_once=follower.starts != starts)
        if follower.starts != starts:
            self._session.do(LOCATE.step((follower.position - 1) * pulse / TICKS))
            self._session.do(PLAYING.step(True))
            return time - self._session.now
        if not (follower.running and follower.tempo and instrument.console[PLAYING]):
            return zero
        beat = 60 / follower.tempo
        error = follower.time_of(instrument.transport.position / pulse) + early - zero - self._session.now
        if abs(error) > beat:  # the clock was lost, or we were stopped here: meet it on the nearest beat
            follower.position += round(error / beat) * PULSES
            error -= round(error / beat) * beat
        most = _MOST_PULL * beat / PULSES
        return zero + min(most, max(-most, _PULL * error))

    def _take_tempo(self, at_once: bool) -> None:
        instrument, tempo = self._session.instrument, self.follower.tempo
        if tempo is None:
            return
        wanted = round(tempo * instrument.transport.beat_unit / 4, 2)
        tempo = min(TEMPI.high, max(TEMPI.low, wanted))
        if at_once and abs(wanted - tempo) > 2:
            self._session.around.notify(
                f"The clock asks for {wanted:.0f} beats a minute; choose another beat unit or tempo."
            )
        apart = abs(tempo - instrument.console[TEMPO])
        if apart > 2 or (apart > 0.04 and (at_once or self._pulses % PULSES == 0)):
            instrument.apply(TEMPO.step(tempo))
