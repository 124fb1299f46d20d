"""Keeps the band with the beat that is heard at the input, live or from a recording."""

import math
from collections.abc import Iterable
from enum import Enum

from ..controls.declared.ranges import TEMPI
from ..controls.declared.rig import LISTEN_TIGHTNESS
from ..controls.declared.time import PLAYING, TEMPO
from ..hearing.beat import BeatGuess, BeatTracker, HeardOnset
from ..music.events import TICKS
from .session import Session

_UNSURE, _SURE = 0.15, 0.4  # between these, the band follows more and more
_LOOSE_BEATS, _TIGHT_BEATS = 4.0, 0.3  # over which it makes up a difference
_LOOSE_BEND, _TIGHT_BEND = 0.06, 0.18  # the most that it hurries or waits, as a share of the tempo
_BREAK_BEATS, _LOST_BEATS = 3, 8  # of silence
_LONGEST_STEP = 0.25  # of a beat


class Keeping(Enum):
    WAITING = "Waiting for a beat"
    UNSURE = "Unsure"
    FOLLOWING = "Following"
    HOLDING = "Holding the tempo"


class BeatKeeper:
    """A tempo that anyone else sets, by a tap or a recall, is a new hint. A count-in gives the beat too.

    Times are those at which the players hear and are heard, on any one clock.
    """

    def __init__(self, session: Session) -> None:
        self._session, self._instrument = session, session.instrument
        self.tempo = self._tempo_set = self._instrument[TEMPO]  # the players', as far as it is followed
        self.keeping = Keeping.WAITING
        self._tracker: BeatTracker | None = None
        self._guess: BeatGuess | None = None
        self._heard_at = -math.inf
        self._time: float | None = None
        self._own_beat = 0.0  # the time of the band's last
        self._is_shared = False  # whether the players will come in on the band's beat

    @property
    def sureness(self) -> float:
        return self._guess.sureness if self._guess and self.keeping is not Keeping.HOLDING else 0.0

    @property
    def is_moving(self) -> bool:
        return self._instrument[PLAYING] or self._instrument.count_in.left is not None

    def hear(self, onsets: Iterable[HeardOnset]) -> None:
        for onset in onsets:
            self._tracker = self._tracker or BeatTracker(
                self.tempo, self._own_beat if self._is_shared else None
            )
            self._guess, self._heard_at = self._tracker.hear(onset), onset.time

    def set_tempo(self, tempo: float) -> None:
        """Without taking it for a hint."""
        self._tempo_set = round(_allowed(tempo), 2)
        if self._tempo_set != self._instrument[TEMPO]:
            self._instrument.apply(TEMPO.step(self._tempo_set))

    def wait_at(self, time: float) -> float:
        """For how many seconds a band that would start then must wait, to come in with the players."""
        if self._guess and self.keeping is Keeping.FOLLOWING:
            own_beat = time - self._phase() * self._guess.period
            return self._guess.next_after(own_beat) - own_beat
        return 0.0

    def bend_at(self, time: float) -> float:
        """Given the time of the next tick, the share by which the band must run faster than `tempo`."""
        beats = min(_LONGEST_STEP, max(0.0, time - (self._time or time)) * self.tempo / 60)
        self._time, self._own_beat = time, time - self._phase() * 60 / self.tempo
        self._take_hints(time)
        if not (guess := self._guess):
            return 0.0
        tightness = self._session.around.rig[LISTEN_TIGHTNESS]
        trust = min(1.0, max(0.0, (guess.sureness - _UNSURE) / (_SURE - _UNSURE)))
        pull = trust / (_LOOSE_BEATS * (_TIGHT_BEATS / _LOOSE_BEATS) ** tightness)
        self.tempo += (_allowed(60 / guess.period) - self.tempo) * -math.expm1(-pull * beats)
        late = ((time - guess.beat) / guess.period - self._phase() + 0.5) % 1 - 0.5
        most = _LOOSE_BEND + (_TIGHT_BEND - _LOOSE_BEND) * tightness
        return min(most, max(-most, pull * late)) * self.is_moving

    def _phase(self) -> float:
        return (self._instrument.transport.in_bar - (self._instrument.count_in.left or 0)) % TICKS / TICKS

    def _take_hints(self, time: float) -> None:
        silent_beats = (time - self._heard_at) * self.tempo / 60
        if self._instrument[TEMPO] != self._tempo_set:
            self.tempo = self._tempo_set = self._instrument[TEMPO]
            self._start_again(is_shared=False)
            self.keeping = Keeping.WAITING
        elif self._instrument.count_in.left and self.keeping is not Keeping.FOLLOWING:
            self._start_again(is_shared=True)
            self.keeping = Keeping.WAITING
        elif self._guess and silent_beats > _LOST_BEATS:
            self._start_again(is_shared=self._guess.sureness >= _SURE)
        elif self._guess and silent_beats > _BREAK_BEATS:
            self.keeping = Keeping.HOLDING
        elif self._guess:
            self.keeping = Keeping.FOLLOWING if self._guess.sureness >= _SURE else Keeping.UNSURE
        self._is_shared &= self.is_moving

    def _start_again(self, is_shared: bool) -> None:
        self._tracker, self._guess, self._is_shared = None, None, is_shared


def _allowed(tempo: float) -> float:
    return min(TEMPI.high, max(TEMPI.low, tempo))
