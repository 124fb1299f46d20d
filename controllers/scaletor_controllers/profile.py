"""A profile: a surface's hardware and what each page puts on it, read from a TOML table."""

import difflib
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from .decoding import ENCODINGS, TOPS, Source
from .devices import spelt_out
from .handshakes import HANDSHAKES

VERSION = 1
FACTORY = Path(__file__).parent / "profiles"
KINDS = ("fader", "knob", "encoder", "button")
FEEDBACK = ("none", "light", "motor", "value", "ring", "dot")
DISPLAYS = {"mackie": 0x14, "mackie-extender": 0x15}
"""The SysEx id that each kind of display answers to."""
TURNS = ("page.next", "page.previous", "bank.next", "bank.previous")

_KEYS = (
    "name",
    "like",
    "ports",
    "not_ports",
    "note",
    "has_keys",
    "channel",
    "strips",
    "hello",
    "goodbye",
    "handshake",
    "display",
)
_TABLES = ("lights", "hardware", "always", "page")
_ROW_KEYS = ("kind", "channel", "channels", "encoding", "top", "latching", "width", "proves_mode")
_TOUCH_KEYS = ("touch", "touch_cc")
_FEEDBACK_KEYS = ("feedback", "lights", "light_channel", "lights_itself", "ring", "also")
_ALSO_KEYS = ("cc", "note", "bend", "channel", "feedback", "lights")
_LONGEST_GOODBYE = 64
_PLACEHOLDER = re.compile(r"\{(n|strip|column|height)(?:\+([0-9]{1,3}))?\}")
T = TypeVar("T")


class ProfileError(ValueError):
    """Names the place in the table, the cause and the remedy."""


@dataclass(frozen=True)
class Element:
    """One fader, knob, encoder or button."""

    row: str
    number: int  # from 1
    kind: str
    source: Source
    encoding: str = "twos-complement"
    feedback: str = "none"
    shown_by: Source | None = None
    lights: tuple[int, ...] = (0, 0, 127)  # off, dim and on
    touch: Source | None = None
    top: int | None = None  # the least at which its travel may end
    latching: bool = False
    lights_itself: bool = False  # while it is pressed, so its light must be put right afterwards
    width: int = 8
    count: int = 1
    proves_mode: bool = False
    also: "Element | None" = None  # the same control, as it is shown at a second address

    @property
    def shown_as(self) -> tuple["Element", ...]:
        return () if self.feedback == "none" else (self, self.also) if self.also else (self,)

    @property
    def name(self) -> str:
        return f"{self.row.replace('_', ' ')}{f' {self.number}' if self.count > 1 else ''}"


class TargetList(NamedTuple):
    """For one row. What has no room there is left out or, if the list runs on, goes to a further page."""

    targets: list[str]
    runs_on: bool = False


Groups = Mapping[str, TargetList]
"""The ready-made lists, by name."""


@dataclass(frozen=True)
class Page:
    name: str
    targets: dict[Source, str]


@dataclass(frozen=True)
class Profile:
    key: str
    name: str
    ports: tuple[str, ...] = ()
    not_ports: tuple[str, ...] = ()
    note: str = ""
    has_keys: bool = False  # on the same port as its knobs
    strips: int = 8
    hello: tuple[bytes, ...] = ()
    goodbye: tuple[bytes, ...] = ()  # undoes the hello
    handshake: str = "none"
    display: str = "none"
    elements: dict[Source, Element] = field(default_factory=dict)
    pages: tuple[Page, ...] = (Page("Learnt", {}),)
    ports_from: str = ""  # the key of the profile that lists them

    def target(self, element: Element, page: int, bank: int) -> str:
        row, column = divmod(element.number - 1, element.width)
        rows = -(-element.count // element.width)
        numbers = {
            "n": element.number,
            "strip": bank * self.strips + element.number,
            "column": column + 1,
            "height": round(1 - (row + 1) / rows, 3),
        }
        template = self.pages[page].targets.get(element.source, "")
        return _PLACEHOLDER.sub(lambda found: f"{numbers[found[1]] + int(found[2] or 0):g}", template)

    def fit(self, port: str) -> int:
        """How many letters of a port's name this profile accounts for; 0 if it is for another device."""
        port = spelt_out(port).casefold()
        if any(_is_in(part, port) for part in self.not_ports):
            return 0
        return max((len(part.replace("*", "")) for part in self.ports if _is_in(part, port)), default=0)

    def is_mode_of(self, other: "Profile") -> bool:
        """A player's copy of one mode stays with the factory's other, even if that has gained ports."""
        return bool(self.ports) and (self.ports == other.ports or self.ports_from == other.ports_from)

    def is_proved_by(self, source: Source) -> bool:
        """Whether only a device in this mode sends that. If no row says that it does, they all do."""
        proofs = [each.source for each in self.elements.values() if each.proves_mode]
        return source in (proofs or self.elements)


def _is_in(part: str, port: str) -> bool:
    """A `*` stands for any letters, such as a keyboard's size or a firmware's number."""
    for piece in filter(None, part.split("*")):
        _, found, port = port.partition(piece)
        if not found:
            return False
    return True


def read_profile(
    key: str,
    table: dict[str, Any],
    tables: Callable[[str], dict[str, Any]],
    groups: Groups,
    check: Callable[[str], None],
) -> Profile:
    """`tables` gives the table that `like` names. `check` raises ValueError for a target that is wrong."""
    ports_from = key
    while "like" in table:
        like = _typed(table, "like", str, "").lower()
        ports_from = ports_from if "ports" in table else like
        # Another's goodbye would not undo this one's hello.
        own: dict[str, Any] = ({"goodbye": []} if "hello" in table else {}) | table
        table = tables(like) | {k: v for k, v in own.items() if k != "like"}
    _known(table, (*_KEYS, *_TABLES))
    rows = {}
    for row, spec in _typed(table, "hardware", dict, {}).items():
        with _at(f"hardware.{row}"):
            rows[row] = read_row(row, spec, table)
    elements = {element.source: element for row in rows.values() for element in row}
    if not elements or len(elements) < sum(map(len, rows.values())):
        raise ProfileError("hardware: it needs one or more rows, and a message of its own for each control")
    if len(_listed(table, "goodbye", str)) > _LONGEST_GOODBYE:
        raise ProfileError(f"goodbye is too long; give at most {_LONGEST_GOODBYE} messages")
    profile = Profile(
        key=key,
        name=_typed(table, "name", str, key),
        ports=tuple(part.casefold() for part in _listed(table, "ports", str)),
        not_ports=tuple(part.casefold() for part in _listed(table, "not_ports", str)),
        note=_typed(table, "note", str, ""),
        has_keys=_typed(table, "has_keys", bool, False),
        strips=_numbers(table, "strips", 1, 64, 8)[0],
        hello=_messages(table, "hello"),
        goodbye=_messages(table, "goodbye"),
        handshake=_choice(table, "handshake", HANDSHAKES, "none"),
        display=_choice(table, "display", ("none", *DISPLAYS), "none"),
        elements=elements,
        pages=tuple(_pages(table, rows, groups)),
        ports_from=ports_from,
    )
    _check_targets(profile, check)
    return profile


def read_row(row: str, spec: object, defaults: Mapping[str, Any]) -> list[Element]:
    if not isinstance(spec, dict):
        raise ProfileError('use a table, such as { kind = "fader", cc = [0, 1] }')
    _known(spec, (*TOPS, *_ROW_KEYS, *_TOUCH_KEYS, *_FEEDBACK_KEYS))
    spec = {key: defaults[key] for key in ("channel", "lights") if key in defaults} | spec
    types = [name for name in TOPS if name in spec]
    if len(types) != 1:
        raise ProfileError(f"give exactly one of {', '.join(TOPS)}")
    (type_,), channel = types, _numbers(spec, "channel", 1, 16, 1)[0]
    low, high = {"bend": (1, 16), "nrpn": (0, 16383), "cc14": (0, 31)}.get(type_, (0, 127))
    numbers = _numbers(spec, type_, low, high, low)
    channels = [channel] * len(numbers)
    if "channels" in spec:
        if len(numbers) != 1 or type_ == "bend":
            raise ProfileError(
                "channels goes with one cc or note, which each control sends on its own channel"
            )
        channels = _numbers(spec, "channels", 1, 16, channel)
        numbers *= len(channels)
    touch_type, touch_key = ("cc", "touch_cc") if "touch_cc" in spec else ("note", "touch")
    feedback = _choice(spec, "feedback", FEEDBACK, "none")
    if feedback != "none" and type_ not in ("cc", "note", "bend"):
        raise ProfileError("feedback needs a cc, a note or a bend; remove it")
    touches, rings = (_numbers(spec, key, 0, 127, 0) if key in spec else [] for key in (touch_key, "ring"))
    lights = tuple(_numbers(spec, "lights", 0, 127, 0)) if "lights" in spec else Element.lights
    if len(lights) != 3 or any(len(given) not in (0, len(numbers)) for given in (touches, rings)):
        raise ProfileError("give three lights (off, dim, on), and one touch or ring for each control")

    def element(place: int, number: int) -> Element:
        channel = channels[place]
        light_channel = _numbers(spec, "light_channel", 1, 16, channel)[0]
        source = Source("bend", number) if type_ == "bend" else Source(type_, channel, number)
        shown_by = source if type_ == "bend" else source._replace(channel=light_channel)
        return Element(
            row=row,
            number=place + 1,
            kind=_choice(spec, "kind", KINDS, "button" if type_ in ("note", "program") else "fader"),
            source=source,
            encoding=_choice(spec, "encoding", ENCODINGS, Element.encoding),
            feedback=feedback,
            shown_by=Source("cc", light_channel, rings[place]) if rings else shown_by,
            lights=lights,
            touch=Source(touch_type, channel, touches[place]) if touches else None,
            top=_numbers(spec, "top", TOPS[type_] * 7 // 8, TOPS[type_], TOPS[type_])[0],
            latching=_typed(spec, "latching", bool, False),
            lights_itself=_typed(spec, "lights_itself", bool, False),
            width=_numbers(spec, "width", 1, 64, 8)[0],
            count=len(numbers),
            proves_mode=_typed(spec, "proves_mode", bool, False),
        )

    elements = [element(*pair) for pair in enumerate(numbers)]
    return _shown_twice(elements, _typed(spec, "also", dict, {}), spec) if "also" in spec else elements


def _shown_twice(elements: list[Element], also: dict[str, Any], spec: Mapping[str, Any]) -> list[Element]:
    with _at("also"):
        _known(also, _ALSO_KEYS)
        seconds = read_row("also", {"feedback": elements[0].feedback} | also, spec)
        if "none" in (elements[0].feedback, seconds[0].feedback):
            raise ProfileError("it is a second address for feedback; give the row its feedback, or remove it")
        if len(seconds) != len(elements):
            raise ProfileError(f"give {len(elements)} numbers, one for each control of the row")
    return [
        replace(
            each, also=replace(each, feedback=second.feedback, shown_by=second.source, lights=second.lights)
        )
        for each, second in zip(elements, seconds, strict=True)
    ]


def _pages(table: dict[str, Any], rows: dict[str, list[Element]], groups: Groups) -> Iterator[Page]:
    """Further pages come after those that are written, so that none of those ever moves."""
    with _at("always"):
        always = _placed(_lists(_typed(table, "always", dict, {}), rows, groups), rows)
    further: list[Page] = []
    for number, page in enumerate(_listed(table, "page", dict) or [{}], 1):
        with _at(f"page {number}"):
            name = _typed(page, "name", str, f"Page {number}")
            lists = _lists({row: given for row, given in page.items() if row != "name"}, rows, groups)
        yield Page(name, _placed(lists, rows) | always)
        staying = _placed({row: each for row, each in lists.items() if not each.runs_on}, rows)
        for count, rest in enumerate(_left_over(lists, rows, always), 2):
            # Several pages may keep the same faders, and one further page serves them all.
            if {*rest.values()}.difference(*(other.targets.values() for other in further)):
                further.append(Page(f"{name} {count}", staying | rest | always))
    yield from further


def _lists(table: dict[str, Any], rows: dict[str, list[Element]], groups: Groups) -> dict[str, TargetList]:
    """A row takes a list, one target for all of it, or the `@name` of a ready-made list."""
    _known(table, rows)
    lists = {}
    for row in table:
        given, room = [text.strip() for text in _listed(table, row, str)], len(rows[row])
        if isinstance(table[row], str) and given[0].startswith("@"):
            _known([given[0][1:].lower()], groups)
            lists[row] = groups[given[0][1:].lower()]
        elif len(given) > room:
            raise ProfileError(f"{row} has {len(given)} targets; give at most {room}")
        else:
            lists[row] = TargetList(given * room if isinstance(table[row], str) else given)
    return lists


def _placed(lists: dict[str, TargetList], rows: dict[str, list[Element]]) -> dict[Source, str]:
    return {
        element.source: text
        for row, each in lists.items()
        for element, text in zip(rows[row], each.targets, strict=False)
        if text
    }


def _left_over(
    lists: dict[str, TargetList], rows: dict[str, list[Element]], taken: Collection[Source]
) -> Iterator[dict[Source, str]]:
    """What had no room, a page at a time. The rows move on together, so that a strip stays one voice."""
    free = {row: [each.source for each in rows[row] if each.source not in taken] for row in lists}
    running = {row: each.targets for row, each in lists.items() if each.runs_on and free[row]}
    places = sorted(
        {
            place
            for row, targets in running.items()
            for place in range(len(targets))
            if place >= len(rows[row]) or rows[row][place].source in taken
        }
    )
    room = min((len(free[row]) for row in running), default=1)
    for first in range(0, len(places), room):
        yield {
            source: targets[place]
            for row, targets in running.items()
            for source, place in zip(free[row], places[first : first + room], strict=False)
            if place < len(targets)
        }


def _check_targets(profile: Profile, check: Callable[[str], None]) -> None:
    own = {*TURNS, *(f"page={page.name}".lower() for page in profile.pages), ""}
    for number, page in enumerate(profile.pages):
        for element in profile.elements.values():
            target = profile.target(element, number, 0)
            with _at(f"page {page.name[:40]!r}, {element.name}"):
                if target.lower().startswith(("page", "bank")):
                    _known([target.lower()], own)
                elif target:
                    check(target)


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ProfileError(f"{place}: {error}") from None


def _known(given: Collection[str], known: Collection[str]) -> None:
    for key in given:
        if key not in known:
            near = difflib.get_close_matches(key[:60], list(known), n=1)
            remedy = f'did you mean "{near[0]}"?' if near else f"use one of {', '.join(sorted(known))}"
            raise ProfileError(f"{key[:60]!r} is unknown; {remedy}")


def _typed(table: Mapping[str, Any], key: str, kind: type[T], default: T) -> T:
    value = table.get(key, default)
    if type(value) is not kind:
        words = {str: "text in quotes", int: "a whole number", bool: "true or false", dict: "a table"}
        raise ProfileError(f"{key} has the wrong kind of value; use {words[kind]}")
    return value


def _listed(table: Mapping[str, Any], key: str, kind: type[T]) -> list[T]:
    given = table.get(key, [])
    return [
        _typed({key: item}, key, kind, kind()) for item in (given if isinstance(given, list) else [given])
    ]


def _numbers(table: Mapping[str, Any], key: str, low: int, high: int, default: int) -> list[int]:
    numbers = _listed(table, key, int) or [default]
    if not all(low <= number <= high for number in numbers):
        raise ProfileError(f"{key} is out of range; use {low} to {high}")
    return numbers


def _choice(table: Mapping[str, Any], key: str, options: Collection[str], default: str) -> str:
    word = _typed(table, key, str, default).strip().lower()
    with _at(key):
        _known([word], options)
    return word


def _messages(table: Mapping[str, Any], key: str) -> tuple[bytes, ...]:
    texts = _listed(table, key, str)
    if not all(re.fullmatch(r"\s*[89a-fA-F][0-9a-fA-F](\s*[0-9a-fA-F]{2}){0,63}\s*", text) for text in texts):
        raise ProfileError(f'{key}: use MIDI messages in hex, such as "B0 00 00"')
    return tuple(bytes.fromhex("".join(text.split())) for text in texts)
