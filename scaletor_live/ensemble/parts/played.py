"""A take's transcript as pieces to print: a tune as its chart, and anything else bar by bar."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from ...controls.declared.form import CHART_TRANSPOSE
from ...errors import printable
from ...theory.chart import Metre
from ...theory.chord_symbols import Symbol
from ...theory.notes import note_name, pitch_class, read_note
from ...theory.spelling import easiest_move, steady_names
from ...theory.tonality import Tonality
from .piece import PartBar, PartChange, Piece
from .player import Player
from .timeline import WrittenBar
from .transcript import Note, Transcript
from .tune import has_changes, tune_of


def pieces_of(transcript: Transcript, player: Player, *, as_played: bool = False) -> list[Piece]:
    """Of a chart that was edited during the take, it is the last version that was played."""

    def which(bar: WrittenBar) -> tuple[str, int | None]:
        is_tune = not as_played and has_changes(bar.music)
        return bar.music.name, bar.music.get(CHART_TRANSPOSE, 0) if is_tune else None

    stretches = ((key[1] is not None, [*bars]) for key, bars in groupby(transcript.bars, which))
    return [
        tune_of(bars[-1].music, player) if is_tune else _bar_by_bar(transcript, bars, player)
        for is_tune, bars in stretches
    ]


def _bar_by_bar(transcript: Transcript, bars: list[WrittenBar], player: Player) -> Piece:
    first, end = bars[0].start, bars[-1].start + bars[-1].beats
    changes, feels = sorted(transcript.harmonies), sorted(transcript.feels)
    beats = (
        bar.start + beat
        for bar in bars
        for beat in range(bar.beats)
        if not beat or bar.start + beat in transcript.harmonies
    )
    heard = {beat: transcript.harmonies[changes[bisect_right(changes, beat) - 1]] for beat in beats}
    written = [(each.tonality.written_for(player.part), each.chord) for each in heard.values()]
    spelled = dict(zip(heard, _steadily(written), strict=True))

    def part_bars() -> Iterator[PartBar]:
        held = spelled[first]
        for bar in bars:
            own = []
            for beat in range(bar.beats):
                if (now := spelled.get(bar.start + beat, held)) != held or not beat:
                    own.append(PartChange(Fraction(beat), *(held := now)))
            sections = (transcript.sections.get(bar.start + beat) for beat in range(bar.beats))
            yield PartBar(
                bar.number,
                Metre(bar.beats, bar.unit),
                bar.groups,
                bar.tempo,
                transcript.feels[feels[bisect_right(feels, bar.start) - 1]],
                tuple(own),
                printable(next(filter(None, sections), "")),
                start=bar.start,
            )

    notes = [note for note in transcript.notes if note.start < end and note.end > first]
    octaves = player.octaves_for([note.pitch for note in notes])
    return Piece(
        bars[0].music.name,
        [*part_bars()],
        easiest_move(Counter(read_note(each.tonality.tonic) for each in heard.values()), player.semitones),
        has_pickup=bars[0].is_remainder
        and any(bar.unit == bars[0].unit and bar.beats > bars[0].beats for bar in bars[1:2]),
        scales=[*dict.fromkeys(scale for _, scale in spelled.values())],
        voice=transcript.voice,
        notes=[
            Note(max(start, first), min(stop, end), player.written(p, octaves)) for start, stop, p in notes
        ],
        octaves=octaves,
    )


def _steadily(harmonies: list[tuple[Tonality, tuple[int, ...]]]) -> Iterator[tuple[Symbol | None, Tonality]]:
    """Each pitch has one plain name as a tonic or a root, all through a piece."""

    def names_of(names: Iterable[str]) -> dict[int, int]:
        return steady_names(read_note(name) for name in names if name)

    def renamed(name: str, names: dict[int, int], tonality: Tonality) -> str:
        is_tempered = name and tonality.scale.divisions == 12  # elsewhere F♯ and G♭ can be two notes
        return note_name(names[pitch_class(read_note(name))]) if is_tempered else name

    tonics = names_of(tonality.tonic for tonality, _ in harmonies)
    named = [
        (each := replace(tonality, tonic=renamed(tonality.tonic, tonics, tonality)), each.symbol(chord))
        for tonality, chord in harmonies
    ]
    roots = names_of(symbol.root for each, symbol in named if symbol and each.scale.divisions == 12) | tonics
    for tonality, symbol in named:
        yield symbol and symbol.on(renamed(symbol.root, roots, tonality)), replace(tonality, chord=None)
