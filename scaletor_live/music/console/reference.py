"""The reference page, written from the declarations."""

import re
from collections.abc import Iterator

from ...controls.control import Control, Scope
from ..fields.specs import FIELDS
from .declarations import groups_for

_INTRODUCTION = """\
# Controls

`scaletor-live controls` prints this page from the declarations in the code. Ranges are for 12 divisions.

A step is `address=value`, `action` or `action=argument`. Over OSC the address has `/` for `.`.
`ID` is a track: `interval1` to `interval12`, `balance`, `modes`, `interpolation`, `coupling`, `notes` or
`bell`, or `focus` for the focused one. `strip.N.…` stands for the Nth track on the console.
`K` is a length.

Under `rhythm.`, the tracks are `backbone`, `syncopation`, `evenness`, `interval1` to `interval4`, `scales`,
`bell`, `balance`, `modes`, `interpolation`, `coupling` and `notes`, and a length is a number of strokes.
Their defaults differ from track to track, and a row shows the first track's.

| Kind | Meaning |
|---|---|
"""


def reference() -> str:
    lines = [f"| {_kind(scope)} | {scope.value.capitalize()} |" for scope in Scope]
    for title, controls in _by_chapter().items():
        lines += [
            "",
            f"## {title}",
            "",
            "| Address | Kind | Values | Default | What it is |",
            "|---|---|---|---|---|",
        ]
        lines += _rows(controls)
    return _INTRODUCTION + "\n".join(lines) + "\n"


def _by_chapter() -> dict[str, list[Control]]:
    chapters: dict[str, list[Control]] = {}
    for section in groups_for(12):
        chapters.setdefault(section.chapter, []).extend(section.controls)
    return chapters


def _rows(controls: list[Control]) -> Iterator[str]:
    firsts: dict[str, Control] = {}
    for control in controls:
        firsts.setdefault(_pattern(control), control)
    for address, control in firsts.items():
        kind, has_default = control.kind, control.has_value
        values = (
            f"{'nothing, or ' * control.optional}{kind.allowed}"
            if kind and control.scope is not Scope.READ_ONLY
            else ""
        )
        default = _default(control) if has_default else ""
        yield f"| `{address}` | {_kind(control.scope)} | {values} | {default} | {control.help} |"


def _pattern(control: Control) -> str:
    """One address for all the tracks, intervals or lengths that have this control."""
    address = control.address
    if control.track:
        strip = next(spec for spec in FIELDS if spec.prefix == control.field).strips(12)[control.track]
        name = re.sub("[0-9]+", "N", strip.name) if control in strip.terms.values() else "ID"
        address = address.replace(f".{strip.name}.", f".{name}.")
    return address.removesuffix(str(control.length)) + "K" if control.length else address


def _default(control: Control) -> str:
    value = control.default
    if isinstance(value, bool | float):
        return f"{value:g}" if isinstance(value, float) else str(value).lower()
    return control.kind.show(value).replace(",", ", ") if control.kind else ""


def _kind(scope: Scope) -> str:
    return scope.name.lower().replace("_", " ")
