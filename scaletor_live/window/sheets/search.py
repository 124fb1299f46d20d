"""Finding a scale, a rhythm, or a sequence for the first symbol rule."""

from contextlib import suppress
from functools import partial

from ...controls.declared.field import FIRST_SYMBOL_RULE
from ...controls.declared.scale import SELECTED, TONIC
from ...errors import UserError
from ...music.fields.size import is_large
from ...music.finding.description import Referents
from ...music.rhythm.controls import SELECTED_RHYTHM
from ...theory.catalogue import aliases, name_of
from ...theory.rhythm_names import KNOWN_RHYTHMS, Gaps, read_rhythm, rhythm_name
from .. import study, theme, widgets
from ..canvas import Box
from ..finder import Findings, find, listed
from ..text_box import TextBox
from ..ui import Ui, target_of
from .chooser import Chooser, Option
from .listing import ListSheet
from .parts import cell

_PROMPT = "A name, steps such as 2 1 2 2, or: 5 notes, no half steps"
_EXAMPLES = "The modes of the selected scale. Try “D dorian”, “has the fifth” or “at most 2 minor thirds”."
_BAR = 36


class ScaleSearch(ListSheet):
    """What it has found outlasts it, for the gallery."""

    name, title = "search", "Find a scale"

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.found = Findings()
        self._asked: tuple[str, Referents] | None = None
        self._is_searching = False

    def open(self) -> None:
        """With the last search, which any typing replaces."""
        text, cursor = self.search.text, self.cursor
        super().open()
        self.search, self.cursor, self._asked = TextBox.selected(text), cursor if text else 0, None
        self.follow()

    def typed_in(self, text: TextBox) -> None:
        super().typed_in(text)
        self.follow()

    def follow(self) -> None:
        """A large tuning is searched on another thread, one search at a time."""
        if not self.is_open or self._is_searching:
            return
        ui = self.ui
        text, referents = (
            self.search.text.strip(),
            Referents(ui.console.divisions, ui[TONIC], study.favourites(ui)),
        )
        # The modes keep their places while they are stepped through, though that may move the tonic.
        if (asked := (text, referents if text else Referents(referents.divisions))) == self._asked:
            return
        self._asked = asked
        if not text:
            self.found = listed(ui.status.tonality.scale.modes, remark=_EXAMPLES)
        elif is_large(referents.divisions):
            self._is_searching = True
            ui.worker.run_slowly(partial(find, text, referents), self._take)
        else:
            self._take(find(text, referents))

    def step(self, way: int) -> None:
        """Select the next of those found. The one in hand comes first, if it is not selected yet."""
        if not (found := self.found):
            return
        number = min(self.cursor, len(found) - 1)
        is_selected = found.scale(number) == self.ui.status.tonality.scale
        self.select((number + way * is_selected) % len(found))

    def select(self, number: int) -> None:
        self.cursor = number
        if self.found.key and number == 0:
            self.ui.select(self.found.key)
        else:
            self.ui.do(SELECTED, self.found.scale(number))

    def draw_stepper(self, box: Box) -> None:
        ui, count = self.ui, len(self.found)
        place = f"{min(self.cursor + 1, count)} of {count}"
        ui.canvas.text(place, box.centre, 13.5, theme.ON, align=0.5, bold=True, room=box.w - 64)
        for label, word, way, x in (("‹", "previous", -1, box.x), ("›", "next", 1, box.right - 30)):
            press, help = partial(self.step, way), f"Select the {word} of the scales that were found."
            widgets.button(ui, box._replace(x=x, w=30), label, f"found {word}", press, help, size=16)

    def draw(self, box: Box) -> None:
        ui, found = self.ui, self.found
        self.draw_search(box, _PROMPT)
        bar = Box(box.x, box.y, box.w - 10, 26)
        remark = "Searching…" if self._is_searching else found.remark
        ink, room = (theme.QUIET, bar.w - 200) if found else (theme.WARNING, bar.w - 10)
        ui.canvas.text(remark, (bar.x + 10, bar.centre[1]), 13.5, ink, room=room)
        rows = box._replace(y=box.y + _BAR, h=box.h - _BAR)
        self.draw_rows(rows, len(found), self._line, self._choose, enters_on_click=True)
        if found:
            self.draw_stepper(bar._replace(x=bar.right - 180, w=180))
            ui.sheet_keys["ctrl+up"], ui.sheet_keys["ctrl+down"] = (
                partial(self.step, -1),
                partial(self.step, 1),
            )

    def _line(self, number: int, row: Box) -> None:
        ui, scale, key = self.ui, self.found.scale(number), self.found.key if number == 0 else None
        ui.spots[-1].target = f"{target_of(SELECTED)}={key or scale}"
        ink = theme.SELECTED if scale == ui.status.tonality.scale else theme.TEXT
        cell(ui, row, 10, 330, key.title if key else name_of(scale), ink)
        cell(ui, row, 350, row.w - 390, "  ·  ".join([str(scale), *aliases(scale)]), theme.QUIET)
        study.star(ui, Box(row.right - 30, row.y + 1, 30, row.h - 2), scale, f"favourite {number}")
        ui.spots[-1].is_stop = False

    def _choose(self, number: int) -> None:
        if self._is_searching or number >= len(self.found):  # the rows were drawn for an earlier text
            return
        self.close()
        self.select(number)

    def _take(self, found: Findings) -> None:
        self.found, self._is_searching = found, False


class RhythmSearch(Chooser):
    name, title = "rhythms", "Known rhythms"
    prompt = "A name, gaps such as 3 3 2, or boxes such as x..x..x."

    def options(self) -> list[Option]:
        found = {name: gaps for name, gaps in KNOWN_RHYTHMS.items() if self.is_wanted(name)}
        with suppress(UserError):
            if (typed := read_rhythm(self.search.text)) not in found.values():
                found = {rhythm_name(typed) or "As typed": typed} | found
        return [self._option(name, gaps) for name, gaps in found.items()]

    def why_empty(self) -> str:
        try:
            read_rhythm(self.search.text)
        except UserError as error:
            return str(error)
        return ""

    def _option(self, name: str, gaps: Gaps) -> Option:
        detail = f"{' '.join(map(str, gaps))}  ·  {sum(gaps)} pulses"
        return Option(
            name, detail, partial(self.ui.do, SELECTED_RHYTHM, gaps), target_of(SELECTED_RHYTHM, gaps)
        )


class SequenceSearch(Chooser):
    name, title = "sequences", "Scales from a text"
    prompt = "The first symbol rule: choose a sequence, or drop a text file here"

    def options(self) -> list[Option]:
        return [
            Option(name, "", partial(self.ui.do, FIRST_SYMBOL_RULE, name), target_of(FIRST_SYMBOL_RULE, name))
            for name in self.ui.rig.sequences
            if self.is_wanted(name)
        ]
