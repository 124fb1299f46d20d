"""New, Save and Save as, with the question that comes before any work is lost."""

from collections.abc import Callable
from functools import partial

from ..controls.declared.presets import NEW, SAVE
from ..errors import UserError, printable
from ..library.preset import starts
from ..library.preset.shelf import YOURS
from . import widgets
from .canvas import Box
from .state import MenuItem, Question
from .text_box import TextBox
from .ui import Ui, target_of

Then = Callable[[], None]
NEW_IN_TOP_BAR = Box(352, 7, 54, 26)


def new_button(ui: Ui, box: Box, name: str = "new") -> None:
    help = "Start a new piece, plain or in a style. It keeps nothing of the one that is playing.   Ctrl+N"
    widgets.menu(ui, box, "New", name, partial(_starts, ui), help)
    ui.spots[-1].target = target_of(NEW)


def offer_new(ui: Ui) -> None:
    widgets.open_menu(ui, NEW_IN_TOP_BAR, "new", partial(_starts, ui))


def save(ui: Ui) -> None:
    if _is_own(ui):
        _ask_to_replace(ui, ui.status.name)
    else:
        save_as(ui)


def save_as(ui: Ui, then: Then = lambda: None) -> None:
    def named(typed: str) -> None:
        if not (name := printable(typed).strip()):
            raise UserError("A preset needs a name; type one.")
        own = (item.name for item in ui.files.listed.presets if item.is_users and item.slot)
        if taken := next((each for each in own if each.casefold() == name.casefold()), None):
            _ask_to_replace(ui, taken, then)
        else:
            _save(ui, name, then)

    ui.files.refresh()
    explanation = "The preset keeps the music's controls and the field as they are now."
    ui.state.ask(Question("Save as", explanation, "Save", named, TextBox.selected(ui.status.name)))


def _starts(ui: Ui) -> list[MenuItem]:
    return [
        MenuItem(name.capitalize(), partial(_new, ui, name), help=about, target=target_of(NEW, name))
        for name, about in starts.listed().items()
    ]


def _new(ui: Ui, start: str) -> None:
    def begin() -> None:
        ui.state.show(None)
        ui.do(NEW, start)

    def save_first(_: str) -> None:
        if _is_own(ui):
            _save(ui, ui.status.name, begin)
        else:
            save_as(ui, begin)

    if not ui.status.is_edited or ui.status.take:
        begin()
        return
    explanation = "It has changes that are not saved. If you do not save them, only Undo brings them back."
    title = f"Save “{ui.status.name}” first?"
    ui.state.ask(Question(title, explanation, "Save", save_first, other=("Do not save", begin)))


def _is_own(ui: Ui) -> bool:
    return ui.snapshot.identity.startswith(f"{YOURS}/")


def _save(ui: Ui, name: str, then: Then) -> None:
    ui.do(SAVE, name)
    then()


def _ask_to_replace(ui: Ui, name: str, then: Then = lambda: None) -> None:
    explanation = "The version that is replaced is kept, and Presets can bring it back."
    other = "Save as…", lambda: save_as(ui, then)
    ui.state.ask(
        Question(f"Replace “{name}”?", explanation, "Replace", lambda _: _save(ui, name, then), other=other)
    )
