"""The presets by slot: recall, save, rename, describe, move, delete and bring back."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ...controls.kinds import Whole
from ...library import deleted, preset_edits, slots
from ...library.shelf import Listing
from ...music.declarations import MOST_SLOTS
from .. import saving, theme
from ..canvas import Box
from ..ui import Ui
from .choices import Choice, draw_choices, is_wanted, search_box
from .parts import Action, ask_for_text, buttons, cell, play_button, rows, text_field


def draw(ui: Ui, box: Box) -> None:
    text_field(ui, search_box(box), ui.look.search, "Find a preset; Enter recalls it")
    listed = _listed(ui)

    def line(number: int, row: Box) -> None:
        item = listed[number]
        if not item.slot:
            cell(ui, row, 78, 260, item.name, theme.MUTED)
            cell(ui, row, 350, row.w, "Deleted. It can be brought back.", theme.MUTED)
            return
        ui.spots[-1].target = target = f"slot={item.slot}"
        ui.spots[-1].help = item.about
        play_button(ui, row, target, partial(ui.do, "slot", item.slot), f"Recall {item.name}.", target)
        cell(ui, row, 42, 34, str(item.slot), theme.QUIET)
        cell(ui, row, 78, 260, item.name, theme.ON if item.file == ui.snapshot.file else theme.TEXT)
        cell(ui, row, 350, row.w, item.about or "Yours", theme.QUIET)

    def enter(number: int) -> None:
        if listed[number].slot:
            ui.do("slot", listed[number].slot)
            ui.look.open(None)

    rows(ui, box._replace(h=box.h - 34), len(listed), line, enter)
    chosen = listed[ui.look.cursor] if listed else None
    buttons(ui, box._replace(y=box.bottom - 26), _actions(ui, chosen))


def earlier_versions(ui: Ui, box: Box) -> None:
    item, versions = ui.library.earlier
    assert item

    def go_back(version: Path) -> None:
        said = f"“{item.name}” is that version again. Recall it to hear it."
        _change(ui, partial(preset_edits.go_back_to, item.path, version), said)

    labels = {
        version.path: f"Saved on {version.saved.day} {version.saved:%B %Y at %H:%M:%S}"
        for version in versions
    }
    choices = [
        Choice(label, item.name, partial(go_back, path))
        for path, label in labels.items()
        if is_wanted(ui, label)
    ]
    draw_choices(
        ui, box, "Choose the one to bring back", choices, "It has no earlier version.", back="presets"
    )


def _listed(ui: Ui) -> list[Listing]:
    """A name that is typed in full comes before those that only hold it."""
    typed, found = ui.look.search.text.strip().casefold(), ui.library.files.presets
    listed = [item for item in found if is_wanted(ui, f"{item.slot} {item.name}")]
    return sorted(listed, key=lambda item: (not item.slot, item.name.casefold() != typed))


def _actions(ui: Ui, item: Listing | None) -> list[Action]:
    def on(act: Callable[[Ui, Listing], None], applies: object) -> Callable[[], None] | None:
        return partial(act, ui, item) if item and applies else None

    is_own = item and item.slot and item.is_users
    return [
        Action("Save", "Save what is playing.   Ctrl+S", partial(saving.save, ui)),
        Action(
            "Save as…", "Save what is playing under a new name.   Ctrl+Shift+S", partial(saving.save_as, ui)
        ),
        Action("Rename…", "Set lists and pads go on finding it.", on(_rename, is_own)),
        Action("Describe…", "A line that shows while it plays.", on(_describe, is_own)),
        Action(
            "Move to slot…", "The number that pads and program changes recall.", on(_move, item and item.slot)
        ),
        Action("Earlier versions…", "Every save keeps the version before.", on(_show_earlier, is_own)),
        Action("Delete", "It stays at the end of this list, and can be brought back.", on(_delete, is_own)),
        Action("Bring back", "Undo its deletion.", on(_bring_back, item and not item.slot), theme.SELECTED),
    ]


def _rename(ui: Ui, item: Listing) -> None:
    def rename(name: str) -> None:
        _change(ui, partial(preset_edits.rename, item.path, name), f"“{item.name}” is now “{name.strip()}”.")

    ask_for_text(
        ui, f"Rename “{item.name}”", "Set lists and pads go on finding it.", item.name, rename, "Rename"
    )


def _describe(ui: Ui, item: Listing) -> None:
    def describe(about: str) -> None:
        _change(ui, partial(preset_edits.describe, item.path, about), f"“{item.name}” has its description.")

    ask_for_text(ui, f"Describe “{item.name}”", "This line shows while it plays.", item.about, describe)


def _move(ui: Ui, item: Listing) -> None:
    def move(typed: str) -> None:
        number = Whole(1, MOST_SLOTS).read(typed)
        other = next((each for each in ui.library.files.presets if each.slot == number != item.slot), None)
        swap = f", and “{other.name}” in slot {item.slot}" if other else ""
        _change(
            ui, partial(slots.move, item.file, number), f"“{item.name}” is in slot {number}{swap}.", item.path
        )

    explanation = "If another preset has that slot, the two change places. No other moves."
    ask_for_text(ui, f"Move “{item.name}” to slot", explanation, str(item.slot), move, "Move")


def _show_earlier(ui: Ui, item: Listing) -> None:
    def show(versions: list[preset_edits.Earlier]) -> None:
        ui.library.earlier = item, versions
        ui.look.open("earlier")

    ui.library.run(partial(preset_edits.earlier_versions, item.path), show)


def _delete(ui: Ui, item: Listing) -> None:
    _change(ui, partial(preset_edits.delete, item.path), f"“{item.name}” is deleted. Bring back undoes that.")


def _bring_back(ui: Ui, item: Listing) -> None:
    _change(ui, partial(deleted.bring_back, item.path), f"“{item.name}” is back.")


def _change(ui: Ui, work: Callable[[], Path | None], said: str, path: Path | None = None) -> None:
    """The cursor follows the preset. An open set list takes up the change, unless a preset has gone."""

    def done(moved_to: Path | None) -> None:
        paths = [item.path for item in _listed(ui)]
        if (moved_to or path) in paths and ui.look.sheet == "presets":
            ui.look.cursor = paths.index(moved_to or path)  # type: ignore[arg-type]
        ui.say(said)
        ui.do("reread")
        if ui.status.set_list_file and not ui.status.take and all(ui.library.files.names.values()):
            ui.do("set_list", ui.status.set_list_file)

    ui.library.run(work, done)
