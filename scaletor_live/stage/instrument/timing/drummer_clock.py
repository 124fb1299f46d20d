"""Keeps time with the players who are heard at the input."""

from collections.abc import Callable

from ....controls.declared.rig import AUDIO_OFFSET
from ....controls.declared.time import TEMPO
from ....hearing.beat import HeardOnset
from ....session.beat_keeper import BeatKeeper, Keeping
from ....session.rig_state import Lamp, RigPart, RigState
from ....session.session import Session
from .clocks import ClockMessage, Steering

_TEMPO_SECONDS, _SAME_TEMPO = 0.25, 0.2  # the tempo is set no oftener and no finer; time bends for the rest
_LONGEST_TURN = 0.05
_REMEDY = "Tap the tempo, or count in. A microphone close to the drums works best."


class DrummerClock:
    """`onsets` gives those that are new, and `latency` the seconds from stage time to the loudspeakers."""

    def __init__(
        self, session: Session, onsets: Callable[[], list[HeardOnset]], latency: Callable[[], float]
    ) -> None:
        self._session, self._onsets, self._latency = session, onsets, latency
        self._keeper = BeatKeeper(session)
        self._was_moving = self._keeper.is_moving
        self._steered = self._tempo_set_at = float("-inf")

    def steer(self, heard: list[ClockMessage], zero: float, now: float) -> Steering:
        session, keeper = self._session, self._keeper
        ahead = session.now + self._latency() + max(0.0, session.around.rig[AUDIO_OFFSET] / 1000)
        if keeper.is_moving and not self._was_moving:
            zero += keeper.wait_at(zero + ahead)
        bend, tempo = keeper.bend_at(zero + ahead), session.instrument[TEMPO]
        keeper.hear(self._onsets())
        zero -= (keeper.tempo / tempo * (1 + bend) - 1) * min(_LONGEST_TURN, now - self._steered)
        if abs(keeper.tempo - tempo) > _SAME_TEMPO and now > self._tempo_set_at + _TEMPO_SECONDS:
            keeper.set_tempo(keeper.tempo)
            self._tempo_set_at = now
        self._steered, self._was_moving = now, keeper.is_moving
        return Steering(zero)

    def describe(self, state: RigState) -> None:
        keeping, state.beat_sureness = self._keeper.keeping, round(self._keeper.sureness, 1)
        if not state.lamp(RigPart.INPUT).well:
            lamp = Lamp("No input", False, "Choose a microphone under Input.")
        elif keeping is Keeping.UNSURE:
            lamp = Lamp(keeping.value, False, _REMEDY)
        elif keeping is Keeping.FOLLOWING:
            lamp = Lamp(f"{keeping.value}, {state.beat_sureness:.0%} sure", True)
        else:
            lamp = Lamp(keeping.value, True)
        state.lamps[RigPart.DRUMMER] = lamp

    def close(self) -> None:
        pass
