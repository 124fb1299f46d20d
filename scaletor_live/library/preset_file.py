"""A preset as TOML: its keys are the addresses of the controls."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import tomlkit

from ..controls.control import InSteps, Scope, Step
from ..controls.kinds import Text
from ..errors import UserError, at, printable, quote
from ..music.console import Console
from ..music.declarations import DIVISIONS
from ..music.field_state import FieldState
from ..music.scene import Preset, SetField
from ..theory.tonality import Tonality
from .preset_heading import KEYS, VERSION, heading, heading_of
from .sequences import first_symbol_rule
from .text import decimal_commas, flatten, nest, parse_toml, read_text

MOST_STEPS = 1000
_MOST_ESCAPED = 1000
_OWN_KEYS = (*KEYS, "steps", "state")


def read_preset(path: Path) -> Preset:
    with at(path):
        text = read_text(path)
        doubts = decimal_commas(text)
        try:
            preset = preset_from(parse_toml(text, VERSION), path)
        except UserError as error:
            raise UserError(f"{doubts[0]} ({error})" if doubts else error) from None
    return replace(preset, notices=tuple(f"{printable(str(path))}: {doubt}" for doubt in doubts))


def preset_from(table: dict[str, Any], path: Path) -> Preset:
    if "entry" in table:
        raise UserError("it is a set list, not a preset; play it with --set-list")
    name, about = heading(table, path)
    given = flatten({key: value for key, value in table.items() if key not in _OWN_KEYS})
    console = Console(DIVISIONS.read(given.get("divisions", 12)))
    for address in sorted(given, key=_precedence):
        _set(console, address, given[address])
    if isinstance(key := console["selected"], Tonality):
        if "tonic" in given and console["tonic"] != key.tonic:
            raise UserError(
                f"selected is on {key.tonic}, but tonic is {console['tonic']}; leave one of them out"
            )
        console.update({"tonic": key.tonic, "selected": key.scale})
        given["tonic"] = key.tonic
    if "beats_per_bar" in given:  # a number alone has always meant quarter notes
        given = dict.fromkeys(("beat_unit", "beat_groups")) | given
    for control in console.controls.values():
        if control.span:
            console.set(control.address, console[control.address])
    with at("state"):
        state = FieldState.read(table["state"], console.divisions) if "state" in table else None
    if state:
        # A set that is left out is released, as it is when there is no state at all.
        released = FieldState.released(console.divisions)
        state = FieldState(state.on, state.frozen or released.frozen, state.subspace or released.subspace)
        if state.freezes_out_of_play:
            raise UserError("state: a frozen scale lies outside the subspace; add it there, or unfreeze it")
    controls = console.controls.values()
    values = {c.address: console[c.address] for c in controls if c.scope is Scope.MUSIC or c.address in given}
    return Preset(name, values, state, tuple(_script(table.get("steps", []), console, path.parent)), about)


def preset_text(preset: Preset) -> str:
    controls = Console(preset.divisions).controls
    table = heading_of(preset)
    table |= nest({a: controls[a].store(preset.values[a]) for a in controls if a in preset.values})
    if preset.state:
        # A packed set can run to megabytes, and text with escapes is written and read letter by letter.
        table["state"] = {
            name: tomlkit.string(given, literal=True) if len(given) > _MOST_ESCAPED else given
            for name, given in preset.state.stored(preset.divisions).items()
        }
    return tomlkit.dumps(table)


def _precedence(address: str) -> int:
    """Whatever the order in the file, what other keys depend on comes first."""
    return 0 if address in ("focus", "strips") else 1 if address.endswith(("limit", ".eq_all")) else 2


def _set(console: Console, address: str, given: object) -> None:
    _check_place(console, address)
    control = console.control(address, also_known=_OWN_KEYS)
    if control.sets:
        console.update(dict.fromkeys(control.sets, control.read(given)))
    elif control.in_presets:
        console.update({control.address: control.read(given)})
    elif control.scope is Scope.ACTION:
        raise UserError(f'{address} is an action; put it in steps, as in steps = ["{address}"]')
    else:
        raise UserError(f"{address} is not part of a preset, which holds music only; remove it")


def _check_place(console: Console, address: str) -> None:
    """The likeliest mistakes, which the nearest address would only make worse."""
    if console.resolve(address) in console.controls:
        return
    *tables, key = address.split(".")
    if tables[:1] == ["track"] and tables[1:2] and tables[1] not in (*console.strips, "focus"):
        named = [strip.name for strip in console.strips.values() if strip.label.lower() == tables[1]]
        if named:
            raise UserError(f"there is no track {quote(tables[1])}; use {' or '.join(named)}")
    if tables and (key in _OWN_KEYS or key in console.values):
        raise UserError(f"{key} stands under [{printable('.'.join(tables))}]; move it above the first table")


def _script(steps: object, console: Console, folder: Path) -> Iterator[Step | SetField]:
    if not isinstance(steps, list) or len(steps) > MOST_STEPS:
        raise UserError(f'steps: use a list of up to {MOST_STEPS} steps, such as ["reset"]')
    for number, text in enumerate(steps, 1):
        with at(f"step {number}"):
            written = Step.read(Text("a step in quotes").read(text))
            address, value = console.check(written)
            if address == "first_symbol_rule":
                yield first_symbol_rule(value, console.divisions, folder)
            elif console.controls[address].in_steps is not InSteps.NEVER:
                yield Step(written.address, value)
                console = console.retuned(value) if address == "divisions" else console
            else:
                raise UserError(f"a preset's steps cannot use {address}; remove it")
