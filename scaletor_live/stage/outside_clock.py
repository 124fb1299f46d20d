"""Keeps a session's transport, tempo and phase with an outside MIDI clock."""

from collections.abc import Callable

from ..controls.control import Step
from ..midi.clock_follower import CLOCK, PULSES, Clock, ClockFollower
from ..music.declarations import TEMPO
from ..music.events import TICKS
from ..session.session import Session

_PULSE = TICKS // PULSES
_PULL = 0.12  # the share of the phase error that each pulse takes out
_MOST_PULL = 0.25  # of a pulse


class OutsideClock:
    """`origin` is the stage time of the session's second 0. Phase is kept by moving it."""

    def __init__(self, session: Session, cut: Callable[[], None]) -> None:
        self._session, self._cut = session, cut
        self.follower = ClockFollower()
        self._pulses = 0
        session.follows_clock = True

    def state(self, now: float) -> Clock:
        return self.follower.state(now)

    def hear(self, message: bytes, time: float, origin: float) -> float:
        """Take a message of the clock, and return the new origin."""
        follower, instrument = self.follower, self._session.instrument
        was_running, starts = follower.running, follower.starts
        # Audio cannot be sent early, so for a negative offset everything is played early instead.
        early = min(0.0, instrument.console["audio_offset"] / 1000)
        if message[0] == CLOCK and instrument.console["playing"] and not was_running and not follower.armed:
            # Play was pressed here, or we have restarted: this pulse is the one that is being heard.
            ahead = (origin + self._session.now - early - time) / self._session.seconds_a_beat
            follower.join(max(0, round(instrument.transport.position / _PULSE - ahead * PULSES)))
        follower.hear(message, time)
        if was_running and not follower.running:
            self._cut()
            instrument.apply(Step("playing", False))
        if message[0] != CLOCK:
            return origin
        self._pulses += 1
        self._take_tempo(at_once=follower.starts != starts)
        if follower.starts != starts:
            self._cut()
            instrument.apply(Step("locate", (follower.position - 1) / PULSES))
            instrument.apply(Step("playing", True))
            return time - self._session.now
        if not (follower.running and follower.tempo and instrument.console["playing"]):
            return origin
        beat = 60 / follower.tempo
        error = follower.time_of(instrument.transport.position / _PULSE) + early - origin - self._session.now
        if abs(error) > beat:  # the clock was lost, or we were stopped here: meet it on the nearest beat
            follower.position += round(error / beat) * PULSES
            error -= round(error / beat) * beat
        most = _MOST_PULL * beat / PULSES
        return origin + min(most, max(-most, _PULL * error))

    def _take_tempo(self, at_once: bool) -> None:
        instrument, tempo = self._session.instrument, self.follower.tempo
        if tempo is None:
            return
        tempo = min(TEMPO.high, max(TEMPO.low, round(tempo, 2)))
        apart = abs(tempo - instrument.console["tempo"])
        if apart > 2 or (apart > 0.04 and (at_once or self._pulses % PULSES == 0)):
            instrument.apply(Step("tempo", tempo))
