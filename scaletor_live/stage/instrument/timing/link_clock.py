"""Keeps time with other players through Ableton Link: one tempo, and bar lines that fall together."""

import importlib
from collections.abc import Callable
from typing import Any

from ....controls.declared.ranges import TEMPI
from ....controls.declared.rig import LINK_START_STOP
from ....controls.declared.time import BEAT_UNIT, LOCATE, PLAYING, TEMPO
from ....errors import UserError
from ....installation import how_to_add
from ....music.events import TICKS
from ....session.rig_state import Lamp, RigPart, RigState
from ....session.session import Session
from .clocks import ClockMessage, Steering
from .lead import LONG_LEAD_SECONDS

_INSTALL = f"Link is not installed, since it is under the GPL; {how_to_add('LinkPython-extern')}"
_STEER_SECONDS = 0.02
_LONGEST_READING = 0.0003  # of two clocks, for them to count as read at one moment
_SLIP_SECONDS = 0.05  # an error that is taken out without moving in the bar
_MOST_AHEAD_SECONDS = LONG_LEAD_SECONDS + 0.05  # that the instrument works when it is not waiting
_SAME_TEMPO = 0.005


def link_library() -> Any:
    try:
        return importlib.import_module("link")
    except ImportError:
        raise UserError(_INSTALL) from None


class LinkClock:
    """It multicasts until it is closed.

    `clock` gives stage time, and `latency` the seconds from stage time to the loudspeakers.
    """

    sets_tempo = False  # anyone may, we too

    def __init__(self, session: Session, clock: Callable[[], float], latency: Callable[[], float]) -> None:
        self._session, self._clock, self._latency = session, clock, latency
        self._tempo, self._was_playing = self._quarters_a_minute(), session.instrument[PLAYING]
        self._link = link_library().Link(self._tempo)
        self._link.enabled = True
        self._theirs_played, self._steered = False, float("-inf")

    def close(self) -> None:
        self._link.enabled = False

    def describe(self, state: RigState) -> None:
        peers = self._link.numPeers()
        state.lamps[RigPart.LINK] = Lamp(f"{peers} peer{'s' * (peers != 1)}", True)

    def steer(self, heard: list[ClockMessage], zero: float, now: float) -> Steering:
        session = self._session
        if now - self._steered < _STEER_SECONDS and session.instrument[PLAYING] == self._was_playing:
            return Steering(zero)
        before, microseconds, after = self._clock(), self._link.clock().micros(), self._clock()
        if after - before > _LONGEST_READING:
            return Steering(zero)
        self._steered, state = now, self._link.captureAppSessionState()
        heard_at = microseconds + round(1e6 * (zero + session.now + self._latency() - (before + after) / 2))
        is_changed = self._share_tempo(state, microseconds) | self._share_start_and_stop(state, microseconds)
        late = self._lateness(state, heard_at) if session.instrument[PLAYING] else 0.0
        if abs(late) > _SLIP_SECONDS and not self._link.numPeers():  # alone, we lead
            state.requestBeatAtTime(self._place(), heard_at, self._bar())
            is_changed, late = True, 0.0
        if is_changed:
            self._link.commitAppSessionState(state)
        return Steering(self._meet(zero, late, now))

    def _quarters_a_minute(self) -> float:
        return float(self._session.instrument[TEMPO] * 4 / self._session.instrument[BEAT_UNIT])

    def _bar(self) -> float:
        transport = self._session.instrument.transport
        return transport.bar_ticks / transport.quarter_ticks

    def _place(self) -> float:
        transport = self._session.instrument.transport
        return transport.in_bar / transport.quarter_ticks

    def _share_tempo(self, state: Any, microseconds: int) -> bool:
        """Says whether ours has changed, and so leads."""
        ours = self._quarters_a_minute()
        if leads := ours != self._tempo:
            state.setTempo(ours, microseconds)
        elif abs(state.tempo() - ours) > _SAME_TEMPO:
            tempo = min(TEMPI.high, max(TEMPI.low, state.tempo() * self._session.instrument[BEAT_UNIT] / 4))
            if tempo != self._session.instrument[TEMPO]:
                self._session.instrument.apply(TEMPO.step(tempo))
        self._tempo = self._quarters_a_minute()
        return leads

    def _share_start_and_stop(self, state: Any, microseconds: int) -> bool:
        instrument = self._session.instrument
        is_shared = self._session.around.rig[LINK_START_STOP]
        # Or Link would think that all are stopped, and our first Stop would tell nobody.
        joins_playing = is_shared and not self._link.startStopSyncEnabled and instrument[PLAYING]
        self._link.startStopSyncEnabled = is_shared
        if leads := joins_playing or (is_shared and instrument[PLAYING] != self._was_playing):
            state.setIsPlaying(instrument[PLAYING], microseconds)
        elif is_shared and state.isPlaying() != self._theirs_played:
            self._session.instrument.apply(PLAYING.step(state.isPlaying()))  # with no count-in
        self._was_playing, self._theirs_played = self._session.instrument[PLAYING], state.isPlaying()
        return bool(leads)

    def _lateness(self, state: Any, heard_at: int) -> float:
        """Seconds by which our place in the bar lies behind theirs, the short way round."""
        bar = self._bar()
        return float(
            ((state.phaseAtTime(heard_at, bar) - self._place() + bar / 2) % bar - bar / 2) * 60 / self._tempo
        )

    def _meet(self, zero: float, late: float, now: float) -> float:
        """From the top it waits for their bar line. Later on, it skips ahead to where they are."""
        if abs(late) <= _SLIP_SECONDS:
            return zero - late
        session, bar_seconds = self._session, self._bar() * 60 / self._tempo
        position = session.instrument.transport.position
        if position < TICKS // 4:
            # If the tempo changes during the wait, the new wait takes its place and is not added to it.
            waiting = max(0.0, zero + session.now - now - _MOST_AHEAD_SECONDS)
            return zero - waiting + (waiting - late) % bar_seconds
        ticks = round(late % bar_seconds / session.seconds_a_tick)
        session.instrument.apply(LOCATE.step((position + ticks) / TICKS))
        return zero
