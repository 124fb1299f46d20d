"""The chart as it is being typed, and when the band is given it."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...controls.declared.form import CHART
from ...controls.sections import section_key
from ...theory.chart import MOST_LETTERS, ChartBar, ChartError, Span
from ...theory.chart_reading import read_chart
from ..text_area import TextArea
from ..ui import Ui
from ..watching import Watched

# Cm is a chord too, so the band waits longer while the caret may be on its way to Cm7b5.
_PAUSE_SECONDS, _PAUSE_IN_A_CHORD_SECONDS = 0.7, 3.0
_MOST_MISTAKES_SKIPPED = 4
_MARK = re.compile(r"\[([^\[\]|\n\r]*)\]")


class ChartMistake(NamedTuple):
    message: str
    span: Span


class Preview(NamedTuple):
    """With a mistake, `bars` are those that can be read round it, or None."""

    bars: tuple[ChartBar, ...] | None
    mistake: ChartMistake | None = None


class ChartDraft(Watched):
    def __init__(self) -> None:
        self.area = TextArea(longest=2 * MOST_LETTERS)  # so that too long a paste is named, and not cut
        self.bars: tuple[ChartBar, ...] = ()
        self.mistake: ChartMistake | None = None
        self.typed_at: float | None = None  # while the band does not have the text
        self._seen: tuple[str, str] | None = None
        self._unanswered: list[str] = []

    def follow(self, ui: Ui) -> None:
        """A chart that comes from elsewhere, as by a recall or an undo, takes the place of the text."""
        text = ui.snapshot.values[CHART.address].text
        if (seen := (text, ui.snapshot.identity)) != self._seen:
            self._seen = seen
            if text in self._unanswered:
                del self._unanswered[: self._unanswered.index(text) + 1]
            else:
                self._take_up(text)
        if self.typed_at is not None and ui.snapshot.time >= self.typed_at + self._pause:
            self.send(ui)

    def changed(self, ui: Ui) -> None:
        self.typed_at = ui.snapshot.time
        self._read()

    def send(self, ui: Ui) -> None:
        if self.typed_at is not None and not self.mistake:
            chart = read_chart(self.area.text)
            if chart != ui[CHART]:
                self._unanswered.append(chart.text)
                ui.do(CHART, chart)
        self.typed_at = None

    def rewrite(self, ui: Ui, text: str) -> None:
        self.area.become(text, len(text))
        self.changed(ui)
        self.send(ui)

    def _take_up(self, text: str) -> None:
        """Ctrl+Z brings back typing that the band never had, but not the chart of another piece."""
        if text != self.area.text:
            self.area.forget()
            self.area.become(text, 0)
            if not self.mistake and self.typed_at is None:
                self.area.forget()
        self.typed_at, self._unanswered = None, []
        self._read()

    @property
    def _pause(self) -> float:
        text, caret = self.area.text, self.area.caret
        return _PAUSE_IN_A_CHORD_SECONDS if text[:caret][-1:].strip("|").strip() else _PAUSE_SECONDS

    def _read(self) -> None:
        bars, self.mistake = preview(self.area.text)
        self.bars = self.bars if bars is None else bars


@lru_cache(maxsize=4)
def preview(text: str) -> Preview:
    """Each mistake is replaced by a hold of the same length, so that the other bars keep their spans."""
    first, mended = None, text
    for _ in range(_MOST_MISTAKES_SKIPPED):
        try:
            return Preview(read_chart(mended).bars, first)
        except ChartError as error:
            first, (start, end) = first or ChartMistake(str(error), error.span), error.span
            mended = mended[:start] + ".".ljust(end - start) + mended[end:]
    return Preview(None, first)


def without_section(text: str, name: str, keeps_bars: bool) -> str:
    marks = list(_MARK.finditer(text))
    ends = [*(mark.start() for mark in marks[1:]), len(text)]
    for mark, end in reversed(list(zip(marks, ends, strict=False))):
        if section_key(mark[1]) == section_key(name):
            text = text[: mark.start()] + text[mark.end() if keeps_bars else end :].lstrip(" ")
    return text
