"""A sheet's measures as a chart that a player can read and edit."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...errors import UserError, quote
from ...theory.chart import Metre
from ...theory.chart_reading import read_chart
from . import timing
from .form import settle_form
from .measure import NO_CHORD, OPEN, FormSign, Measure
from .omissions import Omissions

_BARS_TO_A_LINE = 4
_LONGEST_MARK = 24
_OPENING = FormSign.SEGNO, FormSign.CODA


class _Filled(NamedTuple):
    """A measure with the text of its chords."""

    measure: Measure
    metre: Metre
    chords: str
    is_pickup: bool


def chart_text(measures: list[Measure], metre: Metre, omissions: Omissions) -> str:
    """A form that cannot be followed loses its jumps, and if that is not enough, its repeats too."""
    timing.carry_chords(measures, omissions)
    has_pickup = timing.has_pickup(measures)
    measures = timing.join_upbeats(measures, omissions)
    for measure in measures:
        measure.mark = _mark(measure, omissions)
    settle_form(measures, measures[has_pickup])
    bars = [*_filled(measures, has_pickup, metre.unit, omissions)]
    if not (fault := _fault(text := _text(bars, metre))):
        return text
    without_repeats = [bar._replace(measure=_without_repeats(bar.measure)) for bar in bars]
    for left_out, simpler in (
        ("jumps", _without_jumps(bars)),
        ("repeats and endings", without_repeats),
        ("repeats, endings and jumps", _without_jumps(without_repeats)),
    ):
        if not _fault(text := _text(simpler, metre)):
            for bar, simple in zip(bars, simpler, strict=True):
                if bar != simple:
                    omissions.add(
                        f"its {left_out} are not followed (in the chart, {fault})", bar.measure.number
                    )
            return text
    raise UserError(f"it does not make a chart: {_fault(text)}")


def _fault(text: str) -> str:
    try:
        read_chart(text)
    except UserError as error:
        return str(error)
    return ""


def _without_jumps(bars: list[_Filled]) -> list[_Filled]:
    return [bar._replace(measure=replace(bar.measure, signs=set())) for bar in bars]


def _without_repeats(measure: Measure) -> Measure:
    return replace(measure, starts_repeat=False, ends_repeat=False, times=0, ending=())


def _mark(measure: Measure, omissions: Omissions) -> str:
    mark = " ".join(re.sub(r"[][|:;,=]", " ", measure.mark).split())[:_LONGEST_MARK].strip()
    if mark != measure.mark:
        outcome = f"is written {quote(mark)}" if mark else "is left out"
        omissions.add(f"the mark {quote(measure.mark)} {outcome}", measure.number)
    if measure.times and not measure.ends_repeat:
        omissions.add("a number of times with no repeat sign is not followed", measure.number)
    return mark


def _filled(measures: list[Measure], has_pickup: bool, unit: int, omissions: Omissions) -> Iterator[_Filled]:
    """A bar with no chord at its start names the one that is held, which may not be the one to its left."""
    held = before_endings = before_coda = NO_CHORD
    for place, (measure, counted) in enumerate(
        zip(measures, timing.counted_units(measures, unit), strict=True)
    ):
        if 1 in measure.ending:
            before_endings = held
        elif measure.ending:
            held = before_endings
        if FormSign.CODA in measure.signs and before_coda != NO_CHORD:
            held = before_coda
        if is_pickup := has_pickup and place == 0:
            metre = timing.start_on_a_beat(measure, counted)
        else:
            metre = timing.counted_metre(measure, counted, omissions)
        chords = timing.places(measure, metre, omissions)
        chords[0] = chords[0] or held
        if set(chords) <= {chords[0], ""}:
            del chords[1:]
        held = next(filter(None, reversed(chords)))
        if FormSign.TO_CODA in measure.signs:
            before_coda = held
        shares = chords if len(chords) == 1 else ["." if chord in ("", OPEN) else chord for chord in chords]
        yield _Filled(measure, metre, " ".join(shares), is_pickup)


def _counted(bars: list[_Filled]) -> Iterator[_Filled]:
    """Open bars with no sign between them are written as their number."""
    run: list[_Filled] = []
    for bar, following in zip(bars, [*bars[1:], None], strict=True):
        run.append(bar)
        if not (following and _goes_on(bar, following)):
            first, last = run[0].measure, bar.measure
            whole = replace(
                first, signs=first.signs | last.signs, ends_repeat=last.ends_repeat, times=last.times
            )
            yield bar._replace(measure=whole, chords=f"{len(run)} bars") if run[1:] else bar
            run = []


def _goes_on(bar: _Filled, following: _Filled) -> bool:
    before, after = bar.measure, following.measure
    closes = bar.is_pickup or before.ends_repeat or before.signs.difference(_OPENING)
    opens = after.mark or after.starts_repeat or after.ending or after.signs.intersection(_OPENING)
    return bar.chords == following.chords == OPEN and bar.metre == following.metre and not (closes or opens)


def _text(bars: list[_Filled], metre: Metre) -> str:
    lines = []
    for line in _lines([*_counted(bars)]):
        words, last = [f"[{line[0].measure.mark}]"] if line[0].measure.mark else [], ""
        words += ["(pickup)"] * line[0].is_pickup
        before = None
        for bar in line:
            measure = bar.measure
            words.append(_bar_line(before, measure))
            words += [sign for sign in _OPENING if sign in measure.signs]
            if bar.metre != metre or bar.is_pickup:
                words.append(f"{bar.metre.beats}/{bar.metre.unit}")
                metre = metre if bar.is_pickup else bar.metre
            is_again = bar.chords == last and not measure.ending and not last[0].isdigit()
            words.append("%" if is_again else bar.chords)
            words += [sign for sign in FormSign if sign in measure.signs and sign not in _OPENING]
            before, last = measure, bar.chords
        lines.append(" ".join([*words, _bar_line(before, None)]))
    return "\n".join(lines)


def _lines(bars: list[_Filled]) -> Iterator[list[_Filled]]:
    line: list[_Filled] = []
    for bar in bars:
        starts_section = bar.measure.mark or FormSign.CODA in bar.measure.signs or bar.measure.starts_repeat
        if line and (starts_section or len(line) == _BARS_TO_A_LINE or line[0].is_pickup):
            yield line
            line = []
        line.append(bar)
    yield line


def _bar_line(before: Measure | None, after: Measure | None) -> str:
    line = "|"
    if before and before.ends_repeat:
        line = f":|x{before.times}" if before.times not in (0, 2) else ":|"
    if after and after.starts_repeat:
        line += ":"
    if after and after.ending:
        line += " " * (not line.endswith("|")) + ",".join(map(str, after.ending)) + "."
    return line
