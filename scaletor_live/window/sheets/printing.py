"""Printing before the rehearsal: a part of what is playing, or a book of the set list."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from ...controls.declared.form import SECTIONS
from ...controls.declared.scale import SELECTED, TONIC
from ...errors import UserError
from ...library.preset import presets
from ...music.moments.scene import Preset
from ...theory.clefs import CLEFS
from ...theory.notes import with_signs
from ...theory.tonality import PARTS
from .. import exports, theme, widgets
from ..canvas import Box
from ..sheet import Sheet
from ..ui import Ui
from .parts import Action, buttons, paragraph

PAPERS = {"a4": "A4", "letter": "Letter"}
_CHOICES = {
    "key": ("Instruments in", {part: with_signs(part) for part in PARTS}),
    "clef": ("Clef", {clef: clef.title() for clef in CLEFS}),
    "paper": ("Paper", PAPERS),
}
_ROW, _LABEL, _CHOICE = 34, 130, 84
_ABOUT = (
    "A part has the chart as it is now, saved or not. A book has a page for each entry of the set list, "
    "as its preset is saved. Each opens in your browser, and you print it from there."
)


class PrintSheet(Sheet):
    name, title = "print", "Print"

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.key, self.clef, self.paper = "C", "treble", "a4"
        self.opener = ""  # the name of the sheet to go back to

    @property
    def choices(self) -> tuple[str, str, str]:
        return self.key, self.clef, self.paper

    def open_from(self, opener: Sheet) -> None:
        self.opener = opener.name
        self.open()

    def close(self) -> None:
        if self.opener:
            self.ui.sheets[self.opener].open()
        else:
            super().close()

    def draw(self, box: Box) -> None:
        ui, draft = self.ui, self.ui.files.draft
        y = paragraph(ui, box._replace(w=620), _ABOUT) + 14
        for name, (label, options) in _CHOICES.items():
            ui.canvas.text(label, (box.x, y + 13), 13.5, theme.TEXT)
            for number, (option, shown) in enumerate(options.items()):
                place = Box(box.x + _LABEL + number * (_CHOICE + 6), y, _CHOICE, 26)
                lit, choose = (
                    theme.ON if getattr(self, name) == option else None,
                    partial(setattr, self, name, option),
                )
                widgets.button(ui, place, shown, f"{name} {option}", choose, "", lit=lit)
            y += _ROW
        book = partial(self._book, draft.path, draft.name) if draft else None
        actions = [
            Action("Print part", f"“{ui.status.name}”", partial(self._part, ".html"), theme.SELECTED),
            Action("Print book", f"“{draft.name}”" if draft else "", book, theme.SELECTED),
            Action("Export part", "As MusicXML, for a notation program.", partial(self._part, ".musicxml")),
            Action(
                "Show exports",
                "Open the folder that exports go to.",
                lambda: ui.worker.run_slowly(exports.show_folder, lambda _: None),
            ),
        ]
        buttons(ui, box._replace(y=y + 10), actions)

    def _part(self, suffix: str) -> None:
        ui, choices = self.ui, self.choices
        section, identity = ui[SECTIONS].named(ui.status.form.section), ui.snapshot.identity
        values = {
            each.address: ui[each]
            for each in ui.console.controls.values()
            if each.in_presets and each in ui.console
        }
        for address in section.settings if section else ():
            values[address] = ui.console.controls[address].default
        now = Preset(ui.status.name, values)
        passing = [TONIC.address, SELECTED.address, *(section.settings if section else ())]
        self._export(now.name, lambda: exports.tune(_as_saved(now, identity, passing), *choices, suffix))

    def _book(self, path: Path, name: str) -> None:
        self._export(name, partial(exports.book, path, name, *self.choices))

    def _export(self, name: str, write: Callable[[], Path]) -> None:
        def work() -> Path:
            if (path := write()).suffix == ".html":
                exports.show(path)
            return path

        self.ui.say(f"Working on “{name}”…")
        self.ui.worker.run_slowly(work, self.ui.say_where)


def _as_saved(now: Preset, identity: str, passing: list[str]) -> Preset:
    """The window sees the scale and the section that the band is at; the piece's own are in its file."""
    with suppress(UserError):
        if identity and (saved := presets.load(identity)).divisions == now.divisions:
            return Preset(now.name, now.values | {a: saved.values[a] for a in passing if a in saved.values})
    return now
