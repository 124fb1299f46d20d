"""What a new piece starts from. These are presets on no shelf, which leave nothing as it was."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from ...controls.control import Scope
from ...controls.declared.form import LOOP_FROM_BAR, LOOP_TO_BAR
from ...controls.values import by_address
from ...errors import UserError, quote, suggest
from ...music.console.declarations import controls_for
from ...music.moments.scene import Preset, Scene
from ...music.rhythm.controls import STYLE
from ...music.rhythm.style import STYLES
from ..text import flatten, read_toml
from .preset_file import preset_from
from .preset_heading import VERSION

PLAIN, UNTITLED = "plain", "Untitled"
_FILE = Path(__file__).with_name("starts.toml")


def listed() -> dict[str, str]:
    """Each start's name, and a line about it. Those that are no style come first."""
    own = {name: table["about"] for name, table in _tables().items()}
    styles = {name: own.get(name, style.about) for name, style in STYLES.items() if name != STYLE.default}
    return {name: about for name, about in own.items() if name not in styles} | styles


def load(given: str | None) -> Preset:
    name, known = (given or PLAIN).strip().lower(), listed()
    name = PLAIN if name == STYLE.default else name
    if name not in known:
        remedy = suggest(name, known, f"use one of {', '.join(known)}")
        raise UserError(f"a new piece cannot start from {quote(given)}; {remedy}")
    table = _tables()[PLAIN] | {STYLE.address: name if name in STYLES else STYLE.default}
    preset = preset_from(table | _tables().get(name, {}) | {"name": UNTITLED, "about": known[name]}, _FILE)
    # An ordinary preset leaves these as the last piece had them.
    kept = (control for control in controls_for(preset.divisions).values() if control.scope is Scope.KEPT)
    return replace(preset, values={control.address: control.default for control in kept} | preset.values)


def without_loop(scene: Scene) -> Scene:
    """No preset holds the bars of the loop, so they are cleared once a start has been settled."""
    return replace(scene, values=scene.values | by_address({LOOP_FROM_BAR: 0, LOOP_TO_BAR: 0}))


@cache
def _tables() -> dict[str, dict[str, Any]]:
    return {name: flatten(table) for name, table in read_toml(_FILE, VERSION).items()}
