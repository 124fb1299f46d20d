"""A preset as TOML: its keys are the addresses of the controls."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import tomlkit

from ...controls.control import Control, InSteps, Scope, Step
from ...controls.declared.field import DIVISIONS, FIRST_SYMBOL_RULE, FOCUS, STRIPS
from ...controls.declared.form import CHART, CHART_CHORUSES, CHART_TRANSPOSE, SECTIONS
from ...controls.declared.ranges import REACH
from ...controls.declared.scale import SELECTED, TONIC
from ...controls.declared.time import BEAT_GROUPS, BEAT_UNIT, BEATS_PER_BAR
from ...controls.kinds import Text
from ...controls.status import MAIN
from ...controls.values import by_address
from ...errors import UserError, at, printable, quote
from ...music.console.console import Console
from ...music.fields.field_state import FieldState
from ...music.fields.specs import FIELDS
from ...music.moments.capture import saved_keys
from ...music.moments.scene import Preset, SetField
from ...theory.tonality import Tonality
from ..sequences import first_symbol_rule
from ..text import decimal_commas, flatten, nest, parse_toml, read_text
from .preset_heading import KEYS, VERSION, heading, heading_of

MOST_STEPS = 1000
_MOST_ESCAPED = 1000
_SECTIONS = "sections", "section"
_OWN_KEYS = (*KEYS, "steps", "state", *_SECTIONS)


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
    given |= _sections(table)
    if "chart.text" in given and CHART.address not in given:  # under a heading [chart]
        given[CHART.address] = given.pop("chart.text")
    console = Console(DIVISIONS.read(given.get(DIVISIONS.address, DIVISIONS.default)))
    for address in sorted(given, key=partial(_precedence, console)):
        _set(console, address, given[address])
    if isinstance(key := console.values[SELECTED.address], Tonality):
        if TONIC.address in given and console[TONIC] != key.tonic:
            raise UserError(
                f"selected is on {key.tonic}, but tonic is {console[TONIC]}; leave one of them out"
            )
        console.update(by_address({TONIC: key.tonic, SELECTED: key.scale}))
        given[TONIC.address] = key.tonic
    if BEATS_PER_BAR.address in given:  # a number alone has always meant quarter notes
        given = dict.fromkeys((BEAT_UNIT.address, BEAT_GROUPS.address)) | given
    for control in console.controls.values():
        if control.span:
            console.set(control, console[control])
    with at("state"):
        state = table.get("state", {})
        own = saved_keys(state, console.divisions) if isinstance(state, dict) else ()
        saved = {key: state[key] for key in own if key in state}
        sets = {key: value for key, value in state.items() if key not in saved} if saved else state
        states = dict(_states(sets, console.divisions)) if "state" in table and (sets or not saved) else {}
    controls = console.controls.values()
    values = {c.address: console[c] for c in controls if c.scope is Scope.MUSIC or c.address in given}
    return Preset(
        name, values, states, tuple(_script(table.get("steps", []), console, path.parent)), about, saved=saved
    )


def preset_text(preset: Preset) -> str:
    controls = Console(preset.divisions).controls
    table = heading_of(preset)
    values = {each.address: each.store(preset.values[each.address]) for each in _written(controls, preset)}
    chart = {
        control.address: values.pop(control.address) for control in (CHART, CHART_CHORUSES, CHART_TRANSPOSE)
    }
    if "\n" in (text := chart[CHART.address]).strip() and text == text.lstrip():
        chart[CHART.address] = tomlkit.string(text, multiline=True)
    del values[SECTIONS.address]
    table |= chart | nest(values)
    if sections := preset.get(SECTIONS, SECTIONS.default):
        table[SECTIONS.address] = sections.tables
    for spec in FIELDS:
        if state := preset.fields.get(spec.prefix):
            # A packed set can run to megabytes, and text with escapes is written and read letter by letter.
            sets = {
                name: tomlkit.string(given, literal=True) if len(given) > _MOST_ESCAPED else given
                for name, given in state.stored().items()
            }
            own = {spec.name: {"divisions": state.divisions} | sets} if spec.prefix else sets
            table.setdefault("state", {}).update(own)
    if preset.saved:
        table["state"] = preset.saved | table.get("state", {})
    return tomlkit.dumps(table)


def _written(controls: dict[str, Control], preset: Preset) -> list[Control]:
    """The other fields' tracks would double the file, so only those that have been changed stand in it."""
    given = [control for control in controls.values() if preset.sets(control)]
    changed = {(each.field, each.track) for each in given if preset.values[each.address] != each.default}
    return [each for each in given if not (each.field and each.track) or (each.field, each.track) in changed]


def _sections(table: dict[str, Any]) -> dict[str, Any]:
    """Each is a table of its own, whose keys are addresses."""
    given = [table[key] for key in _SECTIONS if key in table]
    if len(given) > 1:
        raise UserError("there are both [sections] and [section] tables; call them all [sections.NAME]")
    if given and isinstance(sections := given[0], dict):
        given = [{name: flatten(each) if isinstance(each, dict) else each for name, each in sections.items()}]
    return dict(zip([SECTIONS.address], given, strict=False))


def _states(table: object, divisions: int) -> Iterator[tuple[str, FieldState]]:
    """The main field's sets stand in the table itself, and each other's in a table with its divisions."""
    others = {spec.name: spec.prefix for spec in FIELDS if spec.prefix}
    if isinstance(table, dict) and (named := [name for name in others if isinstance(table.get(name), dict)]):
        for name in named:
            with at(name):
                sets = dict(table[name])
                size = DIVISIONS.read(sets.pop("divisions", None))
                yield others[name], _whole(FieldState.read(sets, size))
        if not (table := {key: value for key, value in table.items() if key not in named}):
            return
    yield MAIN, _whole(FieldState.read(table, divisions))


def _whole(state: FieldState) -> FieldState:
    """A set that is left out is released, as it is when there is no state at all."""
    released = FieldState.released(state.divisions)
    state = replace(
        state, frozen=state.frozen or released.frozen, subspace=state.subspace or released.subspace
    )
    if state.freezes_out_of_play:
        raise UserError("a frozen scale lies outside the subspace; add it there, or unfreeze it")
    return state


def _precedence(console: Console, address: str) -> int:
    """Whatever the order in the file, what other keys depend on comes first."""
    if any(address == spec.prefix + control.address for spec in FIELDS for control in (FOCUS, STRIPS)):
        return 0
    control = console.controls.get(console.resolve(address))
    return 1 if control and (control.kind is REACH or control.sets) else 2


def _set(console: Console, address: str, given: object) -> None:
    _check_place(console, address)
    control = console.control(address, also_known=_OWN_KEYS)
    if control.sets:
        console.update(by_address(dict.fromkeys(control.sets, control.read(given))))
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
            if address == FIRST_SYMBOL_RULE.address:
                yield first_symbol_rule(value, console.divisions, folder)
            elif console.controls[address].in_steps is not InSteps.NEVER:
                yield Step(written.address, value)
                if address == DIVISIONS.address:
                    console.retune(value)
            else:
                raise UserError(f"a preset's steps cannot use {address}; remove it")
