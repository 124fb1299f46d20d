"""A lead sheet as the table of a preset: its title, tempo, metre, key and chart, and a band to play them."""

from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from ...controls.declared.ranges import TEMPI
from ...errors import printable
from ...theory.chart import Metre
from . import timing
from .band import band
from .chart_text import chart_text
from .document import read_score, words_of
from .measure import Measure
from .omissions import Omissions
from .parts import measures_of

_USUAL_TEMPI = {2: 90, 4: 120, 8: 240}  # by the note that is a beat
_LONGEST_TITLE = 100
# What programs call a score until it is given a title.
_NO_TITLES = "", "title", "untitled", "untitled score", "music21 fragment"


class LeadSheet(NamedTuple):
    table: dict[str, Any]
    notices: tuple[str, ...]  # what is not played as it is written


def read_lead_sheet(path: Path) -> LeadSheet:
    score, omissions = read_score(path), Omissions()
    measures = measures_of(score, omissions)
    first = measures[0]
    metre = timing.opening_metre(first.metre)
    tempo = _tempo(measures, metre, omissions)
    composer = words_of(score.find("identification/creator[@type='composer']"))[:_LONGEST_TITLE]
    titles = (title for title in _titles(score) if title.lower() not in _NO_TITLES)
    table = {
        "name": next(titles, printable(path.stem).strip() or "Lead sheet")[:_LONGEST_TITLE].strip(),
        "about": f"From a lead sheet. Composer: {composer}" if composer else "From a lead sheet.",
        "tempo": tempo,
        "beats_per_bar": metre.beats,
        "beat_unit": metre.unit,
        "selected": first.key or "C major",
        "chart": chart_text(measures, metre, omissions),
    }
    if choruses := max(measure.choruses for measure in measures):
        table["chart.choruses"] = choruses
    return LeadSheet(table | band(metre), omissions.notices)


def _titles(score: Element) -> Iterator[str]:
    yield words_of(score.find("movement-title"))
    yield words_of(score.find("work/work-title"))
    yield words_of(score.find("credit[credit-type='title']/credit-words"))


def _tempo(measures: list[Measure], metre: Metre, omissions: Omissions) -> float:
    """In beats a minute."""
    given = [(tempo, measure) for measure in measures for tempo in measure.tempi]
    if not given:
        omissions.add(f"it gives no tempo, so it is played at {_USUAL_TEMPI[metre.unit]}")
        return _USUAL_TEMPI[metre.unit]
    first, bar = given[0][0], given[0][1].number
    for tempo, later in given:
        if tempo != first and not timing.keeps_the_beat(tempo, later, first, metre.unit):
            omissions.add("a change of tempo is not followed", later.number)
    written = round(float(first * Fraction(metre.unit, 4)), 2)
    if (played := min(max(written, TEMPI.low), TEMPI.high)) != written:
        omissions.add(f"its tempo of {written:g} beats a minute is played at {played:g}", bar)
    return played
