"""Keeps a render to the beat of a recording. A file has no stage time to bend, so its tempo is bent."""

from collections.abc import Iterator
from pathlib import Path

from ..controls.declared.time import TEMPO
from ..hearing.onsets import ONSET_DELAY_SECONDS
from ..hearing.recorded_beats import onsets_in
from ..hearing.recording import blocks_in
from ..music.events import TICKS, Event
from ..session.beat_keeper import BeatKeeper, Keeping
from ..session.session import Session

_STEER_TICKS = TICKS // 4


def in_time_with(recording: Path, session: Session, played: Iterator[list[Event]]) -> Iterator[list[Event]]:
    """Each onset reaches the band when it would have live."""
    # Whoever reads the recording for its notes says so if it is cut short.
    keeper, onsets = BeatKeeper(session), onsets_in(blocks_in(recording, warn=lambda _: None))
    onset, hint, is_in_doubt = next(onsets, None), session.instrument[TEMPO], True
    for ticks, events in enumerate(played, 1):
        if ticks % _STEER_TICKS == 0:
            bend = keeper.bend_at(session.now)
            keeper.set_tempo(keeper.tempo * (1 + bend))
            while onset and onset.time + ONSET_DELAY_SECONDS <= session.now:
                keeper.hear([onset])
                onset = next(onsets, None)
            is_in_doubt &= keeper.keeping is not Keeping.FOLLOWING
            if is_in_doubt and not onset:
                is_in_doubt = False
                session.around.notify(f"No beat was found near {hint:g}; give its tempo with --do tempo=BPM.")
        yield events
