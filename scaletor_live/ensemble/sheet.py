"""Parts to take home: a take's changes bar by bar, or a list of scales, as MusicXML or as a page to print."""

import base64
import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import pairwise
from pathlib import Path

from scaletor_engine import Scale

from ..errors import UserError
from ..library.take_file import Take
from ..music.events import TICKS, ScaleChange
from ..theory.notes import with_signs
from ..theory.tonality import Tonality
from .musicxml import Measure, Score, Span
from .staff import engrave

MOST_SCALES = 500
_SIXTEENTH = TICKS // 4
_STYLE = Path(__file__).parent / "page" / "sheet.css"


def measures_of(take: Take, from_bar: int | None, to_bar: int | None) -> list[Measure]:
    """Each change stands on the nearest sixteenth; of several on one, the last."""
    changes = [
        (line.tick, line.happening.tonality)
        for _, line in take.lines()
        if isinstance(line.happening, ScaleChange)
    ]
    measures, place, tempo = [], 0, None
    playing, written = take.start().tonality, None
    ends = [*(tick for tick, _ in take.bars[1:]), take.last_tick + 1]
    for (start, bar), end in zip(take.bars, ends, strict=False):
        starts = {0: playing}
        while place < len(changes) and changes[place][0] < end - _SIXTEENTH // 2:
            tick, playing = changes[place]
            starts[min(4 * bar.beats - 1, max(0, round((tick - start) / _SIXTEENTH)))] = playing
            place += 1
        if not (from_bar or 0) <= bar.number <= (to_bar or bar.number):
            continue
        spans = []
        for first, last in pairwise([*starts, 4 * bar.beats]):
            spans.append(Span(None if starts[first] == written else starts[first], last - first))
            written = starts[first]
        measures.append(Measure(bar.number, spans, None if round(bar.tempo) == tempo else round(bar.tempo)))
        tempo = round(bar.tempo)
    if not measures:
        raise UserError(f"{take.folder}: no bar was played there; choose other bars, or another take")
    return measures


def as_musicxml(title: str, measures: Sequence[Measure], part: str, clef: str, timed: bool) -> str:
    return Score(title, part, clef, timed=timed).text(measures)


def as_html(title: str, measures: Sequence[Measure], part: str, clef: str, timed: bool) -> str:
    cards, before = [], None
    for heading, tonality in _headed(measures, timed):
        written = tonality.written_for(part)
        cards.append(_card(heading, written, before if timed else None, clef))
        before = written
    about = f"Part in {with_signs(part)}, {clef} clef" + (" · notes that arrive are in bold" if timed else "")
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        f"<title>{escape(title)}</title>\n<style>\n{_STYLE.read_text(encoding='utf-8')}</style>\n"
        f"<header><h1>{escape(title)}</h1><p>{about}</p></header>\n<main>\n{''.join(cards)}</main>\n</html>\n"
    )


def _headed(measures: Sequence[Measure], timed: bool) -> Iterator[tuple[str, Tonality]]:
    changes, sixteenths, tempo = [], 0, ""
    for measure in measures:
        within = 0
        tempo = f" · {measure.tempo:g} bpm" if measure.tempo else tempo
        for span in measure.spans:
            if span.tonality:
                place = f"Bar {measure.number}" + (f", beat {1 + within / 4:g}" if within else "")
                changes.append((place, tempo, sixteenths + within, span.tonality))
                tempo = ""
            within += span.sixteenths
        sixteenths += within
    ends = [*(start for _, _, start, _ in changes[1:]), sixteenths]
    for number, ((place, tempo, start, tonality), end) in enumerate(zip(changes, ends, strict=True), 1):
        length = f"{(end - start) / 4:g} beat{'s' * (end - start != 4)}"
        yield f"{place} · {length}{tempo}" if timed else str(number), tonality


def _card(heading: str, written: Tonality, before: Tonality | None, clef: str) -> str:
    arriving = written.notes_not_in(before) if before else []
    if written.scale.divisions == 12:
        # As an image, so that the identifiers in one staff cannot meet those in another.
        staff = base64.b64encode(engrave(written, clef).encode()).decode()
        picture, labels = (
            f'<img alt="" src="data:image/svg+xml;base64,{staff}">',
            map(with_signs, written.note_names),
        )
    else:
        picture, labels = _polygon(written.scale), map("{:.0f}¢".format, written.cents)
    named = zip(written.note_names, labels, strict=True)
    notes = " ".join(f"<b>{label}</b>" if name in arriving else label for name, label in named)
    return (
        f"<section><small>{heading}</small><h2>{escape(written.title)}</h2>{picture}"
        f"<p>{notes} <i>{written.scale}</i></p></section>\n"
    )


def _polygon(scale: Scale) -> str:
    turns = (math.tau * note / scale.divisions for note in scale.notes)
    points = " ".join(f"{math.sin(turn):.3f},{-math.cos(turn):.3f}" for turn in turns)
    return f'<svg viewBox="-1.1 -1.1 2.2 2.2"><circle r="1"/><polygon points="{points}"/></svg>'
