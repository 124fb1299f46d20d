"""Keeps time with other players through Ableton Link: one tempo, and bar lines that fall together."""

import importlib
from collections.abc import Callable
from typing import Any

from ....controls.declared.ranges import TEMPI
from ....controls.declared.rig import AUDIO_OFFSET, LINK_START_STOP
from ....controls.declared.time import LOCATE, PLAYING, TEMPO
from ....errors import UserError
from ....installation import how_to_add
from ....music.events import TICKS
from ....session.edits import TempoOwner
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
_SAME_PLACE_SECONDS = 0.001
_LINK_TEMPI = 20.0, 999.0


def link_library() -> Any:
    try:
        return importlib.import_module("link")
    except ImportError:
        raise UserError(_INSTALL) from None


class LinkClock:
    """It multicasts until it is closed. Alone it leads; among others, only a hand changes the tempo.

    `clock` gives stage time, and `latency` the seconds from stage time to the loudspeakers.
    """

    def __init__(self, session: Session, clock: Callable[[], float], latency: Callable[[], float]) -> None:
        self._session, self._clock, self._latency = session, clock, latency
        self._tempo, self._was_playing = self._quarters_a_minute(), session.instrument[PLAYING]
        self._tempo_moves = session.tempo_moves
        # Link's beats to a quarter note of ours: 1, unless the tempo lies beyond the range of either.
        self._ratio = _doublings_into(self._tempo, *_LINK_TEMPI)
        self._link = link_library().Link(self._tempo * self._ratio)
        self._link.enabled = True
        self._theirs_played, self._steered = False, float("-inf")

    def close(self) -> None:
        self._link.enabled = False
        self._session.edits.tempo_owner = TempoOwner.PIECE

    def describe(self, state: RigState) -> None:
        peers = self._link.numPeers()
        state.lamps[RigPart.LINK] = Lamp(f"{peers} peer{'s' * (peers != 1)}", True)

    def steer(self, heard: list[ClockMessage], zero: float, now: float) -> Steering:
        session = self._session
        is_same = (
            session.instrument[PLAYING] == self._was_playing and self._quarters_a_minute() == self._tempo
        )
        if is_same and now - self._steered < _STEER_SECONDS:
            return Steering(zero)
        before, microseconds, after = self._clock(), self._link.clock().micros(), self._clock()
        if after - before > _LONGEST_READING:
            return Steering(zero)
        self._steered, state = now, self._link.captureAppSessionState()
        is_alone = not self._link.numPeers()
        session.edits.tempo_owner = TempoOwner.PIECE if is_alone else TempoOwner.LINK
        delay = self._latency() + max(0.0, session.around.rig[AUDIO_OFFSET] / 1000)
        heard_at = microseconds + round(1e6 * (zero + session.now + delay - (before + after) / 2))
        is_changed = self._share_tempo(state, microseconds, is_alone)
        is_changed |= self._share_start_and_stop(state, microseconds)
        late = self._lateness(state, heard_at) if session.instrument[PLAYING] else 0.0
        if is_alone:
            if abs(late) > _SAME_PLACE_SECONDS:
                state.requestBeatAtTime(self._place() * self._ratio, heard_at, self._bar() * self._ratio)
                is_changed = True
            late = 0.0
        if is_changed:
            self._link.commitAppSessionState(state)
        return Steering(self._meet(zero, late, now))

    def _quarters_a_minute(self) -> float:
        instrument = self._session.instrument
        return instrument[TEMPO] * 4 / instrument.transport.beat_unit

    def _bar(self) -> float:
        transport = self._session.instrument.transport
        return transport.bar_ticks / transport.quarter_ticks

    def _place(self) -> float:
        transport = self._session.instrument.transport
        return transport.in_bar / transport.quarter_ticks

    def _share_tempo(self, state: Any, microseconds: int, is_alone: bool) -> bool:
        """Says whether ours leads."""
        session, ours = self._session, self._quarters_a_minute()
        leads = (ours != self._tempo) if is_alone else (session.tempo_moves != self._tempo_moves)
        if leads:
            # A nudge while we play at half their speed must not halve theirs.
            ratio = 1.0 if is_alone else self._ratio
            self._ratio = ratio * _doublings_into(ours * ratio, *_LINK_TEMPI)
            state.setTempo(ours * self._ratio, microseconds)
        elif abs(state.tempo() / self._ratio - ours) > _SAME_TEMPO or (not is_alone and self._is_gliding):
            theirs = round(state.tempo() * session.instrument.transport.beat_unit / 4, 3)
            self._ratio = 1 / _doublings_into(theirs, TEMPI.low, TEMPI.high)
            session.instrument.apply(TEMPO.step(theirs / self._ratio))
        self._tempo, self._tempo_moves = self._quarters_a_minute(), session.tempo_moves
        return leads

    @property
    def _is_gliding(self) -> bool:
        return TEMPO in self._session.instrument.ramps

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
        theirs: float = state.phaseAtTime(heard_at, bar * self._ratio) / self._ratio
        return ((theirs - self._place() + bar / 2) % bar - bar / 2) * 60 / self._tempo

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


def _doublings_into(tempo: float, low: float, high: float) -> float:
    """The power of two nearest to 1 that brings a tempo into a range."""
    factor = 1.0
    while not low <= tempo * factor <= high:
        factor *= 2 if tempo * factor < low else 0.5
    return factor
