"""Sections, each of which keeps only what differs from its piece."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..errors import UserError, at, printable, quote, suggest
from .control import Control, Step
from .kinds import Kind, Number, Whole, plain

MOST_SECTIONS, _MOST_SETTINGS, _LONGEST_NAME = 32, 64, 40
_BARS = "bars"
_RAMP = re.compile(r"(?i)(?:from\s+)?(\S*?)\s*(?:\bto\b|\.\.+|->|→)\s*(\S+)")
_NEXT_SETTING = re.compile(r",\s*(?=[a-z][\w.]*\s*=)", re.IGNORECASE)


class Setting(NamedTuple):
    """A ramp goes to `value` over the section's bars, from `start` or else from the piece's own value."""

    value: Any
    is_ramp: bool = False
    start: float | None = None


class Section(NamedTuple):
    name: str
    settings: dict[str, Setting]  # by address
    bars: int = 8  # of its ramps, if the chart does not say


@dataclass(frozen=True)
class Arrangement:
    sections: tuple[Section, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.sections)

    def __str__(self) -> str:
        """As one step can give it."""
        listed = (
            (name, (f"{a}={_word(value)}" for a, value in table.items()))
            for name, table in self.tables.items()
        )
        return "; ".join(f"{name}: {', '.join(settings)}" for name, settings in listed) or "none"

    @property
    def tables(self) -> dict[str, dict[str, Any]]:
        return {
            name: {address: _plain(setting) for address, setting in settings.items()}
            | ({_BARS: bars} if bars != Section("", {}).bars else {})
            for name, settings, bars in self.sections
        }

    def named(self, name: str) -> Section | None:
        return next((section for section in self.sections if section.name == section_key(name)), None)

    def changed(self, name: str, control: Control, setting: Setting | None) -> "Arrangement":
        """With one setting of a section given or, with None, left to the piece."""
        before = self.named(name) or Section(section_key(name), {})
        given = before.settings | {control.address: setting}
        after = before._replace(settings={address: each for address, each in given.items() if each})
        sections = {section.name: section for section in self.sections} | {after.name: after}
        return Arrangement(tuple(sections.values()))


def section_key(name: str) -> str:
    return " ".join(name.lower().split())


@dataclass(frozen=True)
class Sections(Kind[Arrangement]):
    """`controls` gives those of the tuning, by address."""

    controls: Callable[[], Mapping[str, Control]] = dict
    allowed = "none, or sections such as intro: arp.mute=true; build: beta=1 to 4, pad.level=1"

    def read(self, given: object) -> Arrangement:
        tables = (
            given.tables
            if isinstance(given, Arrangement)
            else _tables(given)
            if isinstance(given, str)
            else given
        )
        if not isinstance(tables, dict) or not all(isinstance(table, dict) for table in tables.values()):
            raise self._refuse(given)
        if len(tables) > MOST_SECTIONS:
            raise UserError(f"a piece has at most {MOST_SECTIONS} sections; join some")
        sections = {section_key(name): table for name, table in tables.items()}
        return Arrangement(tuple(self._section(name, table) for name, table in sections.items()))

    def store(self, value: Arrangement) -> str:
        return str(value)

    def _section(self, name: str, table: dict[str, Any]) -> Section:
        if not 0 < len(name) <= _LONGEST_NAME or re.search(r"[\[\]|:;,=]", name) or printable(name) != name:
            raise UserError(
                f"{quote(name)} cannot name a section; use up to {_LONGEST_NAME} letters, and none of []|:;,="
            )
        with at(name):
            if len(table) > _MOST_SETTINGS:
                raise UserError(
                    f"it changes more than {_MOST_SETTINGS} controls; make it a preset of its own"
                )
            section = Section(name, {a: self._setting(a, given) for a, given in table.items() if a != _BARS})
            with at(_BARS):
                return section._replace(bars=Whole(1, 1000).read(table.get(_BARS, section.bars)))

    def _setting(self, address: str, given: object) -> Setting:
        controls = self.controls()
        if not (control := controls.get(address)):
            remedy = suggest(address, controls, "`scaletor-live controls` lists them")
            raise UserError(f"there is no control {quote(address)}; {remedy}")
        if not control.in_sections:
            raise UserError(f"{address} holds for the whole piece; take it out of the section")
        ramp = _RAMP.fullmatch(given.strip()) if isinstance(given, str) and len(given) < 100 else None
        if ramp and isinstance(control.kind, Number):
            return Setting(control.read(ramp[2]), True, control.read(ramp[1]) if ramp[1] else None)
        return Setting(control.read(given))


def _tables(text: str) -> dict[str, dict[str, Any]] | None:
    tables: dict[str, dict[str, Any]] = {}
    for line in re.split("[;\n]", "" if text.strip().lower() == "none" else text):
        name, colon, settings = line.partition(":")
        if colon:
            steps = [Step.read(each) for each in _NEXT_SETTING.split(settings) if each.strip()]
            tables[name] = {step.address: step.value for step in steps}
        elif line.strip():
            return None
    return tables


def _plain(setting: Setting) -> object:
    if setting.is_ramp:
        return f"{'' if setting.start is None else setting.start} to {setting.value}".strip()
    return plain(setting.value)


def _word(value: object) -> str:
    if isinstance(value, list):
        return " ".join(map(str, value)) or "none"
    return str(value).lower() if isinstance(value, bool) else str(value)
