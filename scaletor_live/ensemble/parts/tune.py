"""A preset's chart as a piece to print."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ...controls.declared.form import CHART, CHART_CHORUSES, CHART_TRANSPOSE, SECTIONS
from ...controls.declared.scale import SELECTED
from ...controls.declared.time import BEAT_GROUPS, BEAT_UNIT, BEATS_PER_BAR, TEMPO
from ...controls.values import Values
from ...library.set_list.set_lists import Entry, SetList
from ...music.changes.over_chords import in_tuning, scale_over
from ...music.events import Feel
from ...music.instrument import Instrument
from ...music.moments.scene import Preset, Recall, Scene
from ...music.rhythm.controls import STYLE
from ...music.rhythm.swing import Swing
from ...music.transport import Transport
from ...theory.chart import Chart, ChartBar, Metre
from ...theory.chart_keys import keys_of, last_chord
from ...theory.chart_reading import read_chart
from ...theory.chart_signs import ending_spans, spelled_out
from ...theory.metre import groups
from ...theory.notes import note_name, read_note
from ...theory.spelling import easiest_move, plainest
from ...theory.tonality import Tonality
from .piece import PartBar, PartChange, Piece
from .player import Player

_OPEN_BARS = 4  # that are drawn for a piece with neither a chart nor a length


def has_changes(preset: Preset) -> bool:
    return any(c.chord or c.scale for bar in preset.get(CHART, Chart()).bars for c in bar.changes)


def tune_of(preset: Preset, player: Player) -> Piece:
    return _Tune(Instrument(0), preset, player).piece()


def book_of(set_list: SetList, player: Player) -> list[Piece]:
    """One instrument goes through them all, since a preset that states no tempo keeps the one before."""
    instrument = Instrument(0)

    def page(entry: Entry) -> Piece:
        if entry.is_missing:
            return Piece(entry.preset.name, [], remarks=("Its preset is missing.",), note=entry.note)
        piece = _Tune(instrument, entry.preset, player).piece(entry.bars)
        then = "ends" if entry.end or entry is set_list.entries[-1] else "goes straight on to the next piece"
        length = [f"After {entry.bars} bar{'s' * (entry.bars != 1)} it {then}."] * bool(entry.bars)
        return replace(piece, remarks=(*piece.remarks, *length), note=entry.note)

    return [*map(page, set_list.entries)]


class _Tune:
    def __init__(self, instrument: Instrument, preset: Preset, player: Player) -> None:
        instrument.apply(Recall(Scene(preset.name, preset.values, preset.fields, preset.script)))
        self._instrument, self._preset, self._player = instrument, preset, player
        self._values = Values(instrument.scene.values)
        self._chart = chart = self._values[CHART]
        written = (
            c.chord.root if c.chord else c.scale and c.scale.tonic for b in chart.bars for c in b.changes
        )
        self._roots = Counter(read_note(name) for name in written if name)
        self._scales = self._scales_over_chords()

    def piece(self, length: int | None = None) -> Piece:
        bars = [*self._bars(self._chart or read_chart(f"{length or _OPEN_BARS} bars"))]
        scales = [change.scale for bar in bars for change in bar.changes if change.scale]
        remarks = self._form_words(length)
        if bars[0].is_open and self._preset.sets(SELECTED):
            scales.insert(0, replace(self._instrument.tonality, chord=None).written_for(self._player.part))
            remarks.append(f"It starts in {scales[0].title}.")
        concert, written = self._moves(self._values[CHART_TRANSPOSE])
        key = None
        if self._chart and (home := last_chord(self._chart)):
            key = (
                read_note(_moved(home.root, written)),
                3 in home.quality.notes and 4 not in home.quality.notes,
            )
        return Piece(
            self._preset.name,
            bars,
            written - concert,
            key,
            self._values[CHART_CHORUSES] if self._chart else 0,
            len(bars) > 1 and not bars[0].number and bars[0].metre.beats < bars[1].metre.beats,
            [*dict.fromkeys(scales)],
            tuple(remarks),
        )

    def _bars(self, chart: Chart) -> Iterator[PartBar]:
        bars, values, asides = spelled_out(chart), self._values, self._asides()
        spans = {place: span for span in ending_spans(bars) for place in span}
        for place, bar in enumerate(bars):
            if bar.mark:
                section = values[SECTIONS].named(bar.mark)
                own = {address: each.value for address, each in section.settings.items()} if section else {}
                values = Values(self._values.values | own)
            metre = bar.metre or Metre(values[BEATS_PER_BAR], values[BEAT_UNIT])
            span = spans.get(place)
            yield PartBar(
                bar.number,
                metre,
                groups(*metre, values[BEAT_GROUPS]),
                values[TEMPO],
                _feel(values, metre),
                tuple(self._changes(place, bar, metre, self._moves(values[CHART_TRANSPOSE])[1])),
                bar.mark,
                aside=asides.get(place, ""),
                repeat_start=bar.repeat_start,
                repeat_end=bar.repeat_end,
                endings=bars[span[0]].endings if span else (),
                starts_ending=bool(bar.endings),
                stops_ending=span is not None and place == span[-1],
                signs=bar.signs,
            )

    def _changes(self, place: int, bar: ChartBar, metre: Metre, fifths: int) -> Iterator[PartChange]:
        for start, chord, scale in bar.changes:
            if chord and chord.root:
                scale = self._scales[place, start].most_common(1)[0][0]
                chord = chord.on(_moved(chord.root, fifths)) if fifths else chord
            yield PartChange(
                start * metre.beats, chord, scale and Tonality(_moved(scale.tonic, fifths), scale.scale)
            )

    def _moves(self, shift: int) -> tuple[int, int]:
        """To concert and to written pitch. All chords move by one interval, so that a key stays one key."""
        concert = easiest_move(self._roots, shift)
        at_concert = Counter({root + concert: count for root, count in self._roots.items()})
        return concert, concert + easiest_move(at_concert, self._player.semitones)

    def _scales_over_chords(self) -> dict[tuple[int, Fraction], Counter[Tonality]]:
        """Those that the preset's own mix takes at each written chord, each time that it is played."""
        scales = defaultdict[tuple[int, Fraction], Counter[Tonality]](Counter)
        before, chart, field = self._instrument.tonality, self._chart, self._instrument.field
        for place, keys in zip(chart.order, keys_of(chart), strict=True):
            for (start, chord, scale), key in zip(chart.bars[place].changes, keys, strict=True):
                if chord and chord.root:
                    scales[place, start][before := scale_over(chord, key, before, field)] += 1
                elif scale:
                    before = in_tuning(scale, field.divisions)
        return scales

    def _asides(self) -> dict[int, str]:
        chart, asides = self._chart, dict[int, str]()
        if chart and self._values[CHART_CHORUSES] != 1:
            if chart.bars[chart.order[chart.chorus_start]].number > 1:
                asides[chart.order[chart.chorus_start]] = "each chorus starts here"
            if chart.chorus_end < len(chart.order):
                asides[chart.order[chart.chorus_end]] = "after the last chorus"
        return asides

    def _form_words(self, limit: int | None) -> list[str]:
        if not self._chart:
            return ["It has no written form. Follow the stand."]
        choruses, bars = self._values[CHART_CHORUSES], self._chart.chorus_end - self._chart.chorus_start
        length = f"{bars} bar{'s' * (bars != 1)}"
        if not choruses:
            return [] if limit else [f"Choruses of {length}, until the cue to end."]
        return [f"{choruses} chorus{'es' * (choruses != 1)} of {length}."]


def _moved(name: str, fifths: int) -> str:
    return note_name(plainest(read_note(name) + fifths)) if fifths else name


def _feel(values: Values, metre: Metre) -> Feel:
    (swing := Swing()).follow(values, Transport(beat_unit=metre.unit))
    return Feel(0, 0, values[STYLE], swing.pair, swing.lag)
