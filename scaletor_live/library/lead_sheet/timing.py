"""Fits a sheet's measures and chords to the bars and beats that the band can count."""

from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from math import isclose, lcm

from ...theory.chart import Metre
from ...theory.metre import UNITS
from .measure import JUMPS, FormSign, Measure, quarters
from .omissions import Omissions

MOST_BEATS = 16
_MOST_PLACES = 16  # for chords in a bar, unless it has more half beats than that
_OPENING_SIGNS = {FormSign.SEGNO, FormSign.CODA}


def has_pickup(measures: list[Measure]) -> bool:
    return len(measures) > 1 and _is_short(measures[0]) and measures[0].metre == measures[1].metre


def carry_chords(measures: list[Measure], omissions: Omissions) -> None:
    """An offset can put a chord beyond either end of the measure that it is written in."""
    starts = [*accumulate((each.length or quarters(each.metre) for each in measures), initial=Fraction(0))]
    written = [
        (max(start + time, starts[0]), chord, measure.number)
        for measure, start in zip(measures, starts, strict=False)
        for time, chord in measure.chords
    ]
    for measure in measures:
        measure.chords = []
    for time, chord, number in written:
        if (place := bisect_right(starts, time) - 1) < len(measures):
            measures[place].chords.append((time - starts[place], chord))
        else:
            omissions.add("a chord after the end of the tune is not played", number)


def join_upbeats(measures: list[Measure], omissions: Omissions) -> list[Measure]:
    """A bar that a repeat sign or a line's end has cut in two is whole again, and so is the last."""
    upbeat = measures[0] if has_pickup(measures) else None
    joined = measures[: bool(upbeat)]
    if upbeat:
        _pass_opening(upbeat, measures[1])
    waiting = measures[len(joined) :][::-1]
    while waiting:
        joined.append(measure := waiting.pop())
        if waiting and _completes(measure, waiting[-1]) and not waiting[-1].ending:
            following = waiting.pop()
            if measure.ends_repeat and upbeat and upbeat.chords != following.chords:
                omissions.add("this upbeat also leads back into the repeat before it", following.number)
            if waiting:
                _pass_opening(following, waiting[-1])
            _fill(measure, upbeat := following)
            measure.signs |= following.signs
            measure.tempi += following.tempi
            measure.ends_repeat |= following.ends_repeat
            measure.times = measure.times or following.times
        elif upbeat and _completes(measure, upbeat):
            _fill(measure, upbeat if measure.ends_repeat or measure.signs & JUMPS else None)
    return joined


def opening_metre(written: Metre) -> Metre:
    """The nearest in length that the band can count."""
    options = (_in_beats(quarters(written), unit) for unit in UNITS)
    return min(options, key=lambda m: (abs(quarters(m) - quarters(written)), abs(m.unit - written.unit)))


def keeps_the_beat(tempo: Fraction, measure: Measure, opening: Fraction, unit: int) -> bool:
    """Whether its own beat lasts as long at this tempo as the piece's `unit` did at the opening one."""
    return measure.metre.unit in UNITS and isclose(tempo * measure.metre.unit, opening * unit, rel_tol=1e-4)


def counted_units(measures: list[Measure], unit: int) -> Iterator[int]:
    """The piece's own, unless a tempo says that another kind of beat goes on at the same speed."""
    tempo = opening = next((tempo for measure in measures for tempo in measure.tempi), None)
    for measure in measures:
        tempo = measure.tempi[0] if measure.tempi else tempo
        is_kept = tempo and opening and keeps_the_beat(tempo, measure, opening, unit)
        yield measure.metre.unit if is_kept else unit


def counted_metre(measure: Measure, unit: int, omissions: Omissions) -> Metre:
    """Its real length in the piece's own beats, since a chart's beat keeps its speed in any metre."""
    written, length = measure.metre, measure.length or quarters(measure.metre)
    metre = _in_beats(length, unit)
    if length != quarters(written):
        cause = f"its notes do not make {_text(written)}"
        omissions.add(f"{cause}, so it is played as {_text(metre)}", measure.number)
    elif metre != written:
        omissions.add(f"{_text(written)} is played as {_text(metre)}", measure.number)
    return metre


def start_on_a_beat(pickup: Measure, unit: int) -> Metre:
    """Puts silence before a pickup that starts between two beats, and gives its metre."""
    beat = Fraction(4, unit)
    silence = -pickup.length % beat
    pickup.chords = [(silence + time, chord) for time, chord in pickup.chords]
    pickup.length += silence
    return _in_beats(pickup.length, unit)


def places(measure: Measure, metre: Metre, omissions: Omissions) -> list[str]:
    """Even parts of the bar, each with the chord that starts there or with nothing."""
    length = measure.length or quarters(measure.metre)
    chords = sorted(dict.fromkeys(measure.chords), key=lambda chord: chord[0])
    count = lcm(*((time / length).denominator for time, _ in chords))
    is_uneven = count > len({0, *(time for time, _ in chords)})
    if count > _MOST_PLACES or (is_uneven and 12 * metre.beats % count):
        count = 2 * metre.beats
    elif is_uneven and metre.beats % count == 0 and metre.beats <= 5:
        count = metre.beats  # as a player would count it
    found = [""] * count
    for time, chord in chords:
        if found[place := min(round(exact := time / length * count), count - 1)] not in ("", chord):
            omissions.add("of two chords at one place, only the first is played", measure.number)
            continue
        if place != exact:
            omissions.add("a chord is moved to the nearest half beat", measure.number)
        found[place] = chord
    return found


def _in_beats(length: Fraction, unit: int) -> Metre:
    return Metre(min(max(round(length * unit / 4), 1), MOST_BEATS), unit)


def _is_short(measure: Measure) -> bool:
    return 0 < measure.length < quarters(measure.metre)


def _completes(measure: Measure, upbeat: Measure) -> bool:
    return _is_short(measure) and measure.length + upbeat.length == quarters(measure.metre)


def _fill(measure: Measure, upbeat: Measure | None) -> None:
    measure.chords += [(measure.length + time, chord) for time, chord in upbeat.chords] if upbeat else []
    measure.length = quarters(measure.metre)


def _pass_opening(upbeat: Measure, first: Measure) -> None:
    """What starts with an upbeat starts, in a chart, with the bar after it."""
    first.mark, upbeat.mark = first.mark or upbeat.mark, first.mark and upbeat.mark
    first.starts_repeat, upbeat.starts_repeat = first.starts_repeat or upbeat.starts_repeat, False
    first.signs |= upbeat.signs & _OPENING_SIGNS
    upbeat.signs -= _OPENING_SIGNS


def _text(metre: Metre) -> str:
    return f"{metre.beats}/{metre.unit}"
