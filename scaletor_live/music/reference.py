"""The reference page, written from the declarations."""

import re
from collections.abc import Iterator

from ..controls.control import Control, Scope
from .declarations import groups_for

_INTRODUCTION = """\
# Controls

`scaletor-live controls` prints this page from the declarations in the code. Ranges are for 12 divisions.

A step is `address=value`, `action` or `action=argument`. Over OSC the address has `/` for `.`.
`ID` is a track: `interval1` to `interval12`, `balance`, `modes`, `interpolation`, `coupling` or `notes`, or
`focus` for the focused one. `strip.N.…` stands for the Nth track on the console. `K` is a length.

| Kind | Meaning |
|---|---|
"""


def reference() -> str:
    lines = [f"| {_kind(scope)} | {scope.value.capitalize()} |" for scope in Scope]
    for title, controls in groups_for(12).items():
        lines += [
            "",
            f"## {title}",
            "",
            "| Address | Kind | Values | Default | What it is |",
            "|---|---|---|---|---|",
        ]
        lines += dict.fromkeys(_rows(controls))
    return _INTRODUCTION + "\n".join(lines) + "\n"


def _rows(controls: list[Control]) -> Iterator[str]:
    for control in controls:
        address = re.sub(r"\.[0-9]+$", ".K", control.address)
        is_common = (
            sum(other.address.split(".")[2:] == control.address.split(".")[2:] for other in controls) > 15
        )
        address = re.sub(
            r"(?<=track\.)\w+" if is_common else r"(?<=track\.interval)[0-9]+",
            "ID" if is_common else "N",
            address,
        )
        kind, has_default = control.kind, control.scope not in (Scope.ACTION, Scope.READ_ONLY)
        values = (
            f"{'nothing, or ' * control.optional}{kind.allowed}"
            if kind and control.scope is not Scope.READ_ONLY
            else ""
        )
        default = _default(control) if has_default else ""
        yield f"| `{address}` | {_kind(control.scope)} | {values} | {default} | {control.help} |"


def _default(control: Control) -> str:
    value = control.default
    if isinstance(value, bool | float):
        return f"{value:g}" if isinstance(value, float) else str(value).lower()
    return control.kind.show(value).replace(",", ", ") if control.kind else ""


def _kind(scope: Scope) -> str:
    return scope.name.lower().replace("_", " ")
