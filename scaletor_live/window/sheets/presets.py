"""The presets, the player's own first: recall, save, rename, describe, move, delete and bring back."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ...controls.declared.presets import REREAD, SET_LIST, SLOT
from ...controls.declared.ranges import MOST_SLOTS
from ...controls.kinds import Whole
from ...library import deleted
from ...library.preset import preset_edits, slots
from ...library.preset.shelf import Listing
from ...library.set_list import set_lists
from .. import saving, theme
from ..canvas import Box
from ..state import Question
from ..ui import Ui, target_of
from .chooser import Chooser, Option
from .listing import ListSheet
from .parts import Action, ask_for_text, buttons, cell, play_button

_MOST_LISTS_NAMED = 5


class PresetsSheet(ListSheet):
    name, title = "presets", "Presets"
    tab_help = "Recall, save and tidy presets."

    def open(self) -> None:
        super().open()
        # A factory preset that is playing must not scroll the player's own out of view.
        listed = [item for item in self._listed() if item.slot]
        slots = [item.slot for item in [item for item in listed if item.is_users] or listed]
        self.cursor = slots.index(slot) if (slot := self.ui.status.slot) and slot in slots else 0

    def draw(self, box: Box) -> None:
        ui = self.ui
        self.draw_search(box, "Type to filter by name or description; Enter recalls")
        listed = self._listed()

        def line(number: int, row: Box) -> None:
            item = listed[number]
            if not item.slot:
                cell(ui, row, 78, 220, item.name, theme.MUTED)
                cell(ui, row, 306, row.w, "Deleted. It can be brought back.", theme.MUTED)
                return
            ui.spots[-1].target = target = target_of(SLOT, item.slot)
            ui.spots[-1].help = item.about
            play_button(ui, row, target, partial(ui.do, SLOT, item.slot), f"Recall {item.name}.", target)
            cell(ui, row, 42, 34, str(item.slot), theme.QUIET)
            cell(
                ui, row, 78, 220, item.name, theme.ON if item.identity == ui.snapshot.identity else theme.TEXT
            )
            cell(ui, row, 306, 50, "Yours" * item.is_users, theme.NEIGHBOUR)
            cell(ui, row, 356 if item.is_users else 306, row.w, item.about, theme.QUIET)

        def enter(number: int) -> None:
            if listed[number].slot:
                ui.do(SLOT, listed[number].slot)
                ui.state.show(None)

        self.draw_rows(box._replace(h=box.h - 34), len(listed), line, enter)
        if not listed and self.search.text:
            cell(ui, box._replace(h=26), 10, box.w, "No preset matches.", theme.QUIET)
        chosen = listed[self.cursor] if listed else None
        saving.new_button(ui, new := Box(box.x, box.bottom - 26, 62, 26), "new piece")
        buttons(ui, new._replace(x=new.right + 6), self._actions(chosen))

    def _listed(self) -> list[Listing]:
        """A name that is typed in full comes first, then names that hold the words, and then descriptions."""
        typed = self.search.text.strip().casefold()

        def rank(item: Listing) -> tuple[bool, ...]:
            is_named = self.is_wanted(f"{item.slot} {item.name}")
            return not item.slot, item.name.casefold() != typed, not is_named, not item.is_users

        found = self.ui.files.listed.presets
        return sorted(
            (each for each in found if self.is_wanted(f"{each.slot} {each.name} {each.about}")), key=rank
        )

    def _actions(self, item: Listing | None) -> list[Action]:
        def on(act: Callable[[Listing], None], applies: object) -> Callable[[], None] | None:
            return partial(act, item) if item and applies else None

        is_own = item and item.slot and item.is_users
        return [
            Action("Save", "Save what is playing.   Ctrl+S", partial(saving.save, self.ui)),
            Action(
                "Save as…",
                "Save what is playing under a new name.   Ctrl+Shift+S",
                partial(saving.save_as, self.ui),
            ),
            Action("Rename…", "Set lists and pads go on finding it.", on(self._rename, is_own)),
            Action("Describe…", "A line that shows while it plays.", on(self._describe, is_own)),
            Action(
                "Move to slot…",
                "The number that pads and program changes recall.",
                on(self._move, item and item.slot),
            ),
            Action(
                "Earlier versions…", "Every save keeps the version before.", on(self._show_earlier, is_own)
            ),
            Action(
                "Delete",
                "It stays at the end of this list, and can be brought back.",
                on(self._delete, is_own),
            ),
            Action(
                "Bring back",
                "Undo its deletion.",
                on(self._bring_back, item and not item.slot),
                theme.SELECTED,
            ),
        ]

    def _rename(self, item: Listing) -> None:
        def rename(name: str) -> None:
            self.change(
                partial(preset_edits.rename, item.path, name), f"“{item.name}” is now “{name.strip()}”."
            )

        ask_for_text(
            self.ui,
            f"Rename “{item.name}”",
            "Set lists and pads go on finding it.",
            item.name,
            rename,
            "Rename",
        )

    def _describe(self, item: Listing) -> None:
        def describe(about: str) -> None:
            self.change(
                partial(preset_edits.describe, item.path, about), f"“{item.name}” has its description."
            )

        ask_for_text(
            self.ui, f"Describe “{item.name}”", "This line shows while it plays.", item.about, describe
        )

    def _move(self, item: Listing) -> None:
        ui = self.ui

        def move(typed: str) -> None:
            number = Whole(1, MOST_SLOTS).read(typed)
            other = next((each for each in ui.files.listed.presets if each.slot == number != item.slot), None)
            swap = f", and “{other.name}” in slot {item.slot}" if other else ""
            self.change(
                partial(slots.move, item.identity, number),
                f"“{item.name}” is in slot {number}{swap}.",
                item.path,
            )

        explanation = "If another preset has that slot, the two change places. No other moves."
        ask_for_text(ui, f"Move “{item.name}” to slot", explanation, str(item.slot), move, "Move")

    def _show_earlier(self, item: Listing) -> None:
        show = partial(self.ui.sheet(EarlierVersions).show, item)
        self.ui.files.run(partial(preset_edits.earlier_versions, item.path), show)

    def _delete(self, item: Listing) -> None:
        def delete(_: object = None) -> None:
            said = f"“{item.name}” is deleted. Bring back undoes that."
            self.change(partial(preset_edits.delete, item.path), said)

        def warn(lists: list[str]) -> None:
            if lists:
                self.ui.state.ask(Question(f"Delete “{item.name}”?", _warning(lists), "Delete", delete))
            else:
                delete()

        self.ui.worker.run(partial(set_lists.lists_using, item.identity), warn)

    def _bring_back(self, item: Listing) -> None:
        self.change(partial(deleted.bring_back, item.path), f"“{item.name}” is back.")

    def change(self, work: Callable[[], Path | None], said: str, path: Path | None = None) -> None:
        """The cursor follows the preset. An open set list takes up the change."""
        ui = self.ui

        def done(moved_to: Path | None) -> None:
            paths = [item.path for item in self._listed()]
            if (moved_to or path) in paths and self.is_open:
                self.cursor = paths.index(moved_to or path)  # type: ignore[arg-type]
            ui.say(said)
            ui.do(REREAD)
            if ui.status.set_list_file and not ui.status.take:
                ui.do(SET_LIST, ui.status.set_list_file)

        ui.files.run(work, done)


class EarlierVersions(Chooser):
    name, title = "earlier", "Earlier versions"
    prompt = "Choose the one to bring back"

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.versions: list[tuple[Listing, preset_edits.Earlier]] = []

    def show(self, item: Listing, versions: list[preset_edits.Earlier]) -> None:
        self.versions = [(item, version) for version in versions]
        self.open()

    def close(self) -> None:
        self.ui.sheet(PresetsSheet).open()

    def options(self) -> list[Option]:
        options = (
            Option(
                f"Saved on {version.saved.day} {version.saved:%B %Y at %H:%M:%S}",
                item.name,
                partial(self._go_back, item, version.path),
            )
            for item, version in self.versions
        )
        return [option for option in options if self.is_wanted(option.label)]

    def why_empty(self) -> str:
        return "It has no earlier version."

    def _go_back(self, item: Listing, version: Path) -> None:
        said = f"“{item.name}” is that version again. Recall it to hear it."
        self.ui.sheet(PresetsSheet).change(partial(preset_edits.go_back_to, item.path, version), said)


def _warning(lists: list[str]) -> str:
    named = [f"“{name}”" for name in lists[:_MOST_LISTS_NAMED]]
    *others, last = named + [f"{len(lists) - len(named)} more"] * (len(lists) > len(named))
    where = f"the set lists {', '.join(others)} and {last}" if others else f"the set list {last}"
    return f"It is in {where}. Its entries will be marked as missing until you bring it back."
