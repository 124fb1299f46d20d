"""The lists that are narrowed by typing: scales, presets and sequences."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from ..controls.control import Step
from ..errors import UserError
from ..theory.catalogue import aliases, name_of, search
from ..theory.tonality import Tonality
from .ui import Ui

_MOST_FOUND = 200


class Choice(NamedTuple):
    label: str
    detail: str
    step: Step
    tonic: str | None = None


class ChoiceList(NamedTuple):
    title: str
    prompt: str
    choices: Callable[[Ui], list[Choice]]


def choose(ui: Ui, choice: Choice, _: object = None) -> None:
    ui.do(*choice.step)
    if choice.tonic:
        ui.do("tonic", choice.tonic)
    ui.look.open(None)


def _scales(ui: Ui) -> list[Choice]:
    typed, selected = ui.look.typed, ui.status.tonality.scale
    scales = search(typed, selected.divisions, _MOST_FOUND) if typed.strip() else selected.modes
    if not scales:
        with suppress(UserError):
            found = Tonality.read(typed)
            if found.scale.divisions == selected.divisions:
                return [Choice(found.title, str(found.scale), Step("selected", found.scale), found.tonic)]
    return [Choice(name_of(s), "  ·  ".join([str(s), *aliases(s)]), Step("selected", s)) for s in scales]


def _presets(ui: Ui) -> list[Choice]:
    snapshot, typed = ui.snapshot, ui.look.typed.strip()
    entries = enumerate(snapshot.status.set_list, 1)
    choices = [
        Choice(f"Entry {number}  {name}", "In the set list", Step("entry", number))
        for number, name in entries
    ]
    choices += [
        Choice(f"{row.slot}  {row.name}" + " (yours)" * row.is_users, row.about, Step("slot", row.slot))
        for row in snapshot.presets
    ]
    save = Choice(f'Save as "{typed}"', "The controls and the field, as they are now", Step("save", typed))
    return _narrowed(choices, typed) + [save] * bool(typed)


def _sequences(ui: Ui) -> list[Choice]:
    choices = [Choice(name, "", Step("first_symbol_rule", name)) for name in ui.snapshot.rig.sequences]
    return _narrowed(choices, ui.look.typed)


def _narrowed(choices: list[Choice], typed: str) -> list[Choice]:
    return [choice for choice in choices if typed.strip().casefold() in choice.label.casefold()]


LISTS = {
    "search": ChoiceList("Find a scale", "A name, or steps such as 2 1 2 2", _scales),
    "presets": ChoiceList("Presets", "Type to narrow the list, or to save under a name", _presets),
    "sequences": ChoiceList(
        "First symbol rule", "Choose a sequence, or drop a text file on the window", _sequences
    ),
}
