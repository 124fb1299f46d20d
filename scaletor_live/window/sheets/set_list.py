"""The set list in hand. Every change is saved at once, and the instrument takes it up as it plays."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import platformdirs

from ...controls.declared.presets import ENTRY, REREAD, SET_LIST
from ...controls.declared.ranges import BEATS, MOST_BARS
from ...controls.kinds import Whole
from ...errors import UserError, printable
from ...library import deleted, folders
from ...library.preset.shelf import Listing
from ...library.set_list import set_file, set_list_edits
from ...library.set_list.set_list_edits import Draft
from ...library.set_list.set_list_file import Row
from .. import theme, widgets
from ..canvas import Box
from ..spot import Spot
from ..ui import Ui, target_of
from .chooser import Chooser, Option
from .listing import ListSheet
from .parts import Action, ask_for_text, buttons, cell, paragraph, play_button
from .printing import PrintSheet

_COLUMNS = {"Preset": (78, 240), "Bars": (330, 90), "Then": (424, 76), "Morph": (516, 80), "Note": (606, 350)}
_ABOUT_END = "After its bars, the entry goes on into the next, or it ends and the next waits for Play."


class SetListSheet(ListSheet):
    name, title = "set_list", "Set list"
    tab_help = "Put presets in order for a performance."

    def draw(self, box: Box) -> None:
        ui = self.ui
        draft = ui.files.draft
        buttons(ui, Box(box.x + 400, box.y - 40, box.w, 26), _list_actions(ui, draft))
        if draft is None:
            advice = (
                "A set list puts presets in order, each with its length, its morph and a note for the band. "
            )
            paragraph(
                ui,
                box._replace(w=620),
                advice + "Make a new one, which starts with what is playing, or open one.",
            )
            return
        ui.canvas.text(draft.name, (box.x + 84, box.y - 27), 16, theme.ON, room=306)
        for title, (x, width) in _COLUMNS.items():
            cell(ui, box._replace(h=18), x, width, title, theme.QUIET)
        table = Box(box.x, box.y + 22, box.w, box.h - 56)
        self.draw_rows(
            table,
            len(draft.rows),
            partial(self._line, draft),
            lambda n: ui.do(ENTRY, n + 1),
            move=partial(_move, ui),
        )
        buttons(ui, box._replace(y=box.bottom - 26), self._entry_actions(draft, self.cursor))

    def _line(self, draft: Draft, number: int, row: Box) -> None:
        ui = self.ui
        entry, status, names = draft.rows[number], ui.status, ui.files.listed.names
        ui.spots[-1].help = "Drag it to another place, or use Ctrl with the arrow keys."
        target = target_of(ENTRY, number + 1)
        play_button(
            ui, row, target, partial(ui.do, ENTRY, number + 1), "Play from this entry.   Enter", target
        )
        cell(ui, row, 42, 34, str(number + 1), theme.QUIET)
        is_playing = status.set_list_file == str(draft.path) and status.plays_entry(number + 1)
        name = names.get(entry.preset, "")
        colour = theme.ALARM if name is None else theme.ON if is_playing else theme.TEXT
        cell(
            ui,
            row,
            *_COLUMNS["Preset"],
            f"Missing: {printable(entry.name or entry.preset)}" if name is None else name,
            colour,
        )
        x, width = _COLUMNS["Then"]
        label, lit = ("Ends", theme.WARNING) if entry.end else ("Goes on", None)
        place, flip = Box(row.x + x - 6, row.y + 1, width, row.h - 2), partial(_flip_end, ui, number)
        widgets.button(ui, place, label, f"Then {number}", flip, _ABOUT_END, lit=lit, faint=True)
        morph = "as usual" if entry.morph_beats is None else f"{entry.morph_beats:g} beats"
        for title, text in (
            ("Bars", str(entry.bars or "until Next")),
            ("Morph", morph),
            ("Note", entry.note),
        ):
            x, width = _COLUMNS[title]
            cell(ui, row, x, width, text, theme.QUIET if text in ("until Next", "as usual") else theme.TEXT)
            place, ask = (
                Box(row.x + x - 6, row.y, min(width, row.w - x), row.h),
                partial(self._ask, title, number),
            )
            ui.spots.append(Spot(f"{title} {number}", place, "Click to change it.", ask, is_stop=False))

    def _entry_actions(self, draft: Draft, number: int) -> list[Action]:
        ui = self.ui

        def step(way: int) -> Callable[[], None] | None:
            return (
                ui.sheet_keys["ctrl+up" if way < 0 else "ctrl+down"]
                if 0 <= number + way < len(draft.rows)
                else None
            )

        return [
            Action("Add a preset…", "Add an entry at the end.", ui.sheet(PresetChooser).open, theme.SELECTED),
            Action("Bars…", "How long the entry plays.", partial(self._ask, "Bars", number)),
            Action("Morph…", "How long the entry takes to come in.", partial(self._ask, "Morph", number)),
            Action(
                "Note…", "For you and the stands, never for the audience.", partial(self._ask, "Note", number)
            ),
            Action("Earlier", "Ctrl+↑", step(-1)),
            Action("Later", "Ctrl+↓", step(1)),
            Action(
                "Remove",
                "Take the entry out. Its preset stays.",
                lambda: _edit(ui, partial(draft.without, number)),
            ),
            Action(
                "Print…",
                "A book of its pieces, for any player.",
                partial(ui.sheet(PrintSheet).open_from, self),
            ),
            Action(
                "Put the list away", "Next and Previous then go through the slots.", partial(_put_away, ui)
            ),
        ]

    def _ask(self, title: str, number: int, _: object = None) -> None:
        ui = self.ui
        draft, self.cursor = ui.files.draft, number
        assert draft
        row = draft.rows[number]
        forms: dict[str, tuple[str, object, Callable[[str], Row]]] = {
            "Bars": (
                "After so many bars the next entry comes in. Leave it empty to play until you press Next.",
                row.bars,
                lambda typed: row._replace(bars=Whole(1, MOST_BARS).read(typed) if typed else None),
            ),
            "Morph": (
                "The beats over which this entry comes in. Leave it empty for the usual time of a recall.",
                None if row.morph_beats is None else f"{row.morph_beats:g}",
                lambda typed: row._replace(morph_beats=BEATS.read(typed) if typed else None),
            ),
            "Note": (
                "You and the stands see it; the audience does not.",
                row.note,
                lambda typed: row._replace(note=typed),
            ),
        }
        explanation, value, changed = forms[title]

        def then(typed: str) -> None:
            edited = draft.with_row(number, changed(typed.strip()))
            _edit(ui, lambda: edited)

        ask_for_text(
            ui, f"{title} of entry {number + 1}", explanation, "" if value is None else str(value), then
        )


class _ForSetList(Chooser):
    def close(self) -> None:
        self.ui.sheet(SetListSheet).open()


class SetListChooser(_ForSetList):
    name, title = "set_lists", "Open a set list"
    prompt = "The music goes on until you play an entry"

    def options(self) -> list[Option]:
        return [
            Option(
                item.name,
                "Deleted. Choose it to bring it back." if deleted.is_deleted(item.path) else item.problem,
                partial(_open, self.ui, item.path),
            )
            for item in self.ui.files.listed.set_lists
            if self.is_wanted(item.name)
        ]


class PresetChooser(_ForSetList):
    name, title = "add", "Add a preset"
    prompt = "It goes at the end of the list"

    def options(self) -> list[Option]:
        ui = self.ui

        def add(item: Listing) -> None:
            if draft := ui.files.draft:
                ui.sheet(SetListSheet).cursor = len(draft.rows)
                _edit(ui, lambda: draft.adding(len(draft.rows), Row(item.identity, name=item.name)))

        found = (
            item
            for item in ui.files.listed.presets
            if item.slot and item.readable and self.is_wanted(item.name)
        )
        return [
            Option(item.name, item.about, partial(add, item))
            for item in sorted(found, key=lambda i: not i.is_users)
        ]


class ImportChooser(_ForSetList):
    name, title = "import", "Import a set list"
    prompt = "Choose a file, or drop one on the window"

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.paths: list[Path] = []

    def open(self) -> None:
        super().open()
        self.ui.worker.run_slowly(_exported_lists, partial(setattr, self, "paths"))

    def options(self) -> list[Option]:
        paths = (path for path in self.paths if self.is_wanted(path.name))
        return [
            Option(printable(path.stem), printable(str(path.parent)), partial(take_in, self.ui, path))
            for path in paths
        ]

    def why_empty(self) -> str:
        return (
            "There is no exported set list in Downloads, Documents or on the desktop. "
            "Drop the file on this window."
        )


def _exported_lists() -> list[Path]:
    """In the places where one that was sent or copied would lie."""
    usual = (
        platformdirs.user_downloads_path(),
        platformdirs.user_desktop_path(),
        platformdirs.user_documents_path(),
    )
    return [
        path
        for folder in dict.fromkeys((*usual, folders.exports()))
        for path in folders.files_in(folder, set_file.SUFFIX)
    ]


def take_in(ui: Ui, path: Path) -> None:
    def done(draft: Draft) -> None:
        ui.say(f"“{draft.name}” is imported, with its presets.")
        ui.do(REREAD)
        ui.sheet(SetListSheet).open()
        _take_up(ui, draft)

    ui.files.run(partial(set_file.take_in, path), done)


def _list_actions(ui: Ui, draft: Draft | None) -> list[Action]:
    def on(act: Callable[[Ui, Draft], None]) -> Callable[[], None] | None:
        return partial(act, ui, draft) if draft else None

    return [
        Action("New…", "Start a set list with the preset that is playing.", partial(_new, ui)),
        Action("Open…", "Choose another set list.", ui.sheet(SetListChooser).open),
        Action(
            "Import…",
            "Take in a set list that was exported on another machine.",
            ui.sheet(ImportChooser).open,
        ),
        Action("Export", "Write the list and its presets as one file.", on(_export)),
        Action("Rename…", "Give the list another name.", on(_rename)),
        Action("Delete", "Open… can bring it back.", on(_delete)),
    ]


def _new(ui: Ui) -> None:
    def make(name: str) -> None:
        if not ui.snapshot.identity:
            raise UserError("What is playing is not among your presets; save it first.")
        draft = set_list_edits.new(
            name, [Row(set_list_edits.reference(ui.snapshot.identity), name=ui.status.name)]
        )
        _edit(ui, lambda: draft)

    ask_for_text(
        ui, "New set list", f"It starts with “{ui.status.name}”. What is it called?", "", make, "Make it"
    )


def _rename(ui: Ui, draft: Draft) -> None:
    ask_for_text(
        ui, f"Rename “{draft.name}”", "", draft.name, lambda name: _edit(ui, lambda: draft.named(name))
    )


def _export(ui: Ui, draft: Draft) -> None:
    ui.files.run(partial(set_file.export, draft), ui.say_where)


def _delete(ui: Ui, draft: Draft) -> None:
    def done(_: Path) -> None:
        _put_away(ui)
        ui.say(f"“{draft.name}” is deleted. Open… can bring it back.")

    ui.files.run(partial(set_list_edits.delete, draft), done)


def _put_away(ui: Ui) -> None:
    ui.files.draft = None
    ui.do(SET_LIST)


def _flip_end(ui: Ui, number: int) -> None:
    if draft := ui.files.draft:
        row = draft.rows[number]
        _edit(ui, partial(draft.with_row, number, row._replace(end=not row.end)))


def _move(ui: Ui, place: int, to: int) -> None:
    if draft := ui.files.draft:
        _edit(ui, partial(draft.moving, place, to))


def _open(ui: Ui, path: Path) -> None:
    ui.files.run(
        lambda: Draft.read(deleted.bring_back(path) if deleted.is_deleted(path) else path),
        partial(_take_up, ui),
    )


def _take_up(ui: Ui, draft: Draft) -> None:
    ui.files.draft = draft
    ui.files.refresh()
    ui.do(SET_LIST, str(draft.path))


def _edit(ui: Ui, change: Callable[[], Draft]) -> None:
    """It shows at once, so that the next change builds on it."""
    try:
        ui.files.draft = draft = set_list_edits.place_for(change())
    except UserError as error:
        ui.say(str(error))
        return
    ui.files.run(partial(set_list_edits.save, draft), lambda _: ui.do(SET_LIST, str(draft.path)))
