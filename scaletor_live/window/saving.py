"""Save and Save as, with the question that comes before anything is written over."""

from ..controls.declared.presets import SAVE
from ..errors import UserError, printable
from ..library.preset.shelf import YOURS
from .state import Question
from .text_box import TextBox
from .ui import Ui


def save(ui: Ui) -> None:
    if ui.snapshot.identity.startswith(f"{YOURS}/"):
        _ask_to_replace(ui, ui.status.name)
    else:
        save_as(ui)


def save_as(ui: Ui) -> None:
    def named(typed: str) -> None:
        if not (name := printable(typed).strip()):
            raise UserError("A preset needs a name; type one.")
        own = (item.name for item in ui.files.listed.presets if item.is_users and item.slot)
        if taken := next((each for each in own if each.casefold() == name.casefold()), None):
            _ask_to_replace(ui, taken)
        else:
            ui.do(SAVE, name)

    ui.files.refresh()
    explanation = "The preset keeps the music's controls and the field as they are now."
    ui.state.ask(Question("Save as", explanation, "Save", named, TextBox.selected(ui.status.name)))


def _ask_to_replace(ui: Ui, name: str) -> None:
    explanation = "The version that is replaced is kept, and Presets can bring it back."
    other = "Save as…", lambda: save_as(ui)
    ui.state.ask(
        Question(f"Replace “{name}”?", explanation, "Replace", lambda _: ui.do(SAVE, name), other=other)
    )
