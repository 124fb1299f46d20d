"""A chart as a stand is given it: its bars as they are written, in the player's key."""

from collections import Counter
from functools import lru_cache
from typing import Any

from ..music.changes.progression import shifted
from ..theory.chart import ChartChange
from ..theory.chart_reading import read_chart
from ..theory.chord_symbols import Symbol
from ..theory.notes import note_name, read_note
from ..theory.spelling import easiest_move, plainest
from ..theory.tonality import PARTS, Tonality


class StandChart:
    """`semitones` are those by which the whole band has moved it.

    All its chords move by one interval, as in a printed part, so that a key stays one key.
    """

    def __init__(self, text: str, semitones: int, part: str) -> None:
        self._bars, self._semitones, self._part = read_chart(text).bars, semitones, part
        chords = [each.chord for bar in self._bars for each in bar.changes if each.chord and each.chord.root]
        fifths = 0
        for move in (semitones, PARTS[part]):
            fifths += easiest_move(Counter(read_note(chord.root) + fifths for chord in chords), move)
        self._written = {chord.transposed(semitones): _moved(chord, fifths) for chord in chords}

    def written(self, concert: Tonality) -> Tonality:
        """What is being played, spelt as the chart has it."""
        usual = concert.written_for(self._part)
        if not (concert.chord and (chord := self._written.get(concert.chord))):
            return usual
        return Tonality(
            chord.root if usual.root % 12 == chord.root_class else usual.tonic, usual.scale, chord
        )

    @property
    def bars(self) -> list[dict[str, Any]]:
        return [
            {
                "number": bar.number,
                "changes": [
                    {"start": float(change.start), "text": words}
                    for change in bar.changes
                    if (words := self._words(change))
                ],
                "metre": bar.metre,
                "section": bar.mark,
                "repeat_start": bar.repeat_start,
                "repeat_end": bar.repeat_end,
                "endings": bar.endings,
                "signs": bar.signs,
            }
            for bar in self._bars
        ]

    def _words(self, change: ChartChange) -> str:
        _, chord, scale = change
        if chord:
            return self._written.get(chord.transposed(self._semitones), chord).signed
        return shifted(scale, scale.scale, self._semitones).written_for(self._part).title if scale else ""


stand_chart = lru_cache(maxsize=16)(StandChart)


def _moved(chord: Symbol, fifths: int) -> Symbol:
    return chord.on(note_name(plainest(read_note(chord.root) + fifths))) if fifths else chord
