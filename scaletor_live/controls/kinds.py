"""The kinds of value that a control can hold: how each is read, stored, shown and put on a fader."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Generic

from typing_extensions import TypeVar

from scaletor_engine import Scale

from ..errors import UserError, quote, suggest
from ..theory.catalogue import name_of
from ..theory.notes import TONICS, note_name, pitch_class, read_note
from ..theory.tonality import Tonality, read_tonality

_DETENT = 1 / 127
"""Half the width of the centre detent, on a travel of -1 to 1: 63 and 64 are both exactly 0."""
_LONGEST_TEXT = 1000


_Value = TypeVar("_Value", default=Any)


class Kind(ABC, Generic[_Value]):
    @abstractmethod
    def read(self, given: object) -> _Value:
        """The value, from text or from what TOML, JSON or OSC holds."""

    @property
    @abstractmethod
    def allowed(self) -> str:
        """What may be given, to follow the word "use"."""

    def store(self, value: _Value) -> Any:
        """Plain data that `read` takes back."""
        return value

    def show(self, value: _Value) -> str:
        return str(self.store(value))

    def _refuse(self, given: object, options: Sequence[str] = ()) -> UserError:
        return UserError(f"{quote(given)} is not allowed; {suggest(given, options, f'use {self.allowed}')}")


class Ranged(Kind[_Value]):
    """A kind that a fader can set. Positions run from 0 to 1; `span` is a signed fader's reach."""

    @abstractmethod
    def position(self, value: _Value, span: float | None = None) -> float: ...

    @abstractmethod
    def at(self, position: float, span: float | None = None) -> _Value: ...

    def nudge(self, value: _Value, clicks: float, span: float | None = None) -> _Value:
        return self.at(self.position(value, span) + clicks / 127, span)


class Taper(Enum):
    LINEAR = "linear"
    LOG = "logarithmic"
    SIGNED_SQUARE = "signed square"


@dataclass(frozen=True)
class Number(Ranged[float]):
    """`notches` are the values that a fader stops at, where only a few are musical.

    `reach` is the span of a signed fader that does not go all the way and has no span of its own.
    """

    low: float
    high: float
    taper: Taper = Taper.LINEAR
    notches: tuple[float, ...] = ()
    decimals: int = 2
    reach: float | None = None

    @property
    def allowed(self) -> str:
        return f"a number from {self.low:g} to {self.high:g}"

    @property
    def signed(self) -> bool:
        return self.low == -self.high

    def read(self, given: object) -> float:
        number = _number(given)
        if number is None or not self.low <= number <= self.high:
            if isinstance(given, str) and re.fullmatch(r"\s*-?[0-9]+,[0-9]+\s*", given):
                raise self._refuse(given, [given.replace(",", ".")])
            raise self._refuse(given)
        return number

    def show(self, value: float) -> str:
        if self.notches:
            return f"{value:g}"
        rounded = round(value, self.decimals) or 0.0  # nothing has no sign
        return f"{rounded:{'+' * bool(self.signed and rounded)}.{self.decimals}f}"

    def position(self, value: float, span: float | None = None) -> float:
        if self.notches:
            distances = [abs(notch - value) for notch in self.notches]
            return distances.index(min(distances)) / (len(self.notches) - 1)
        if self.taper is Taper.LOG:
            return math.log(value / self.low) / math.log(self.high / self.low)
        if not self.signed:
            return (value - self.low) / (self.high - self.low)
        reach = min(1.0, abs(value) / (span or self.reach or self.high)) ** (1 / self._power)
        return 0.5 + math.copysign(_DETENT + reach * (1 - _DETENT), value) / 2 if value else 0.5

    def at(self, position: float, span: float | None = None) -> float:
        position = min(1.0, max(0.0, position))
        if self.notches:
            return float(self.notches[round(position * (len(self.notches) - 1))])
        if self.taper is Taper.LOG:
            value = self.low * (self.high / self.low) ** position
        elif self.signed:
            reach = max(0.0, abs(2 * position - 1) - _DETENT) / (1 - _DETENT)
            value = math.copysign(reach**self._power * (span or self.reach or self.high), position - 0.5)
        else:
            value = self.low + position * (self.high - self.low)
        return min(self.high, max(self.low, round(value, 5))) + 0.0

    def nudge(self, value: float, clicks: float, span: float | None = None) -> float:
        if self.notches:
            return self.at(self.position(value) + _whole(clicks) / (len(self.notches) - 1))
        if self.decimals == 0:
            return min(self.high, max(self.low, value + clicks))
        moved = self.at(self.position(value, span) + clicks / 127, span)
        # An encoder stops on its way through zero, as a fader does in the detent.
        return 0.0 if moved * value < 0 else moved

    @property
    def _power(self) -> int:
        return 2 if self.taper is Taper.SIGNED_SQUARE else 1


class Ladder(Ranged[_Value]):
    """A kind with a few values in order."""

    @property
    @abstractmethod
    def rungs(self) -> Sequence[_Value]: ...

    def position(self, value: _Value, span: float | None = None) -> float:
        return self._rung(value) / max(1, len(self.rungs) - 1)

    def at(self, position: float, span: float | None = None) -> _Value:
        return self.rungs[round(min(1.0, max(0.0, position)) * (len(self.rungs) - 1))]

    def nudge(self, value: _Value, clicks: float, span: float | None = None) -> _Value:
        return self.rungs[min(len(self.rungs) - 1, max(0, self._rung(value) + _whole(clicks)))]

    def following(self, value: _Value) -> _Value:
        """What a press of a button turns the value to."""
        return self.rungs[(self._rung(value) + 1) % len(self.rungs)]

    def _rung(self, value: _Value) -> int:
        return self.rungs.index(value)


@dataclass(frozen=True)
class Whole(Ladder[int]):
    low: int
    high: int

    @property
    def allowed(self) -> str:
        return f"a whole number from {self.low} to {self.high}"

    @property
    def rungs(self) -> range:
        return range(self.low, self.high + 1)

    def read(self, given: object) -> int:
        number = _number(given)
        if number is None or not self.low <= number <= self.high or number % 1:
            raise self._refuse(given)
        return int(number)


@dataclass(frozen=True)
class OneOf(Ladder[int]):
    """One of a few whole numbers."""

    numbers: tuple[int, ...]

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(map(str, self.numbers))

    @property
    def rungs(self) -> tuple[int, ...]:
        return self.numbers

    def read(self, given: object) -> int:
        number = _number(given)
        if number is None or number not in self.numbers:
            raise self._refuse(given)
        return int(number)


class Switch(Ladder[bool]):
    allowed = "true or false"
    rungs = (False, True)

    def read(self, given: object) -> bool:
        word = str(given).strip().lower() if isinstance(given, str | bool) else _number(given)
        if word in ("true", "on", "yes", "1", 1):
            return True
        if word in ("false", "off", "no", "0", 0):
            return False
        raise self._refuse(given, ["true", "false"])

    def show(self, value: bool) -> str:
        return "on" if value else "off"


@dataclass(frozen=True)
class Choice(Ladder[str]):
    options: tuple[str, ...]
    synonyms: Mapping[str, str] = field(default_factory=dict)
    slips: Mapping[str, str] = field(default_factory=dict)  # refused, with what was probably meant

    @property
    def allowed(self) -> str:
        return "one of " + ", ".join(self.options)

    @property
    def rungs(self) -> tuple[str, ...]:
        return self.options

    def read(self, given: object) -> str:
        word = given.strip().lower() if isinstance(given, str) else ""
        word = self.synonyms.get(word, word)
        if word in self.slips:
            raise UserError(f"{quote(given)} is not allowed; did you mean {quote(self.slips[word])}?")
        if word not in self.options:
            raise self._refuse(given, self.options)
        return word


class NoteName(Ladder[str]):
    allowed = "a note name, such as C, F# or Bb"
    rungs = TONICS

    def read(self, given: object) -> str:
        if not isinstance(given, str):
            raise self._refuse(given)
        return note_name(read_note(given))

    def _rung(self, value: str) -> int:
        return pitch_class(read_note(value))


@dataclass(frozen=True)
class AnyScale(Kind[Any]):
    divisions: int
    allowed = "a scale's name or its steps, with or without a tonic"

    def read(self, given: object) -> Scale | Tonality:
        """A tonality, if a tonic comes with it."""
        if isinstance(given, list | tuple):
            given = " ".join(str(Whole(1, self.divisions).read(step)) for step in given)
        if isinstance(given, bool) or not isinstance(given, str | int | Scale | Tonality) or _is_huge(given):
            raise self._refuse(given)
        return read_tonality(str(given), self.divisions)

    def store(self, value: Scale | Tonality) -> str:
        return str(value)

    def show(self, value: Scale) -> str:
        return name_of(value)


@dataclass(frozen=True)
class NumberSet(Kind[frozenset[int]]):
    low: int
    high: int

    @property
    def allowed(self) -> str:
        return f"all, none, or numbers from {self.low} to {self.high} such as 1,2"

    def read(self, given: object) -> frozenset[int]:
        members = _items(given)
        if members == ["all"]:
            return frozenset(range(self.low, self.high + 1))
        if members == ["none"]:
            return frozenset()
        try:
            return frozenset(map(Whole(self.low, self.high).read, members))
        except UserError:
            raise self._refuse(given, ["all", "none"]) from None

    def store(self, value: frozenset[int]) -> list[int]:
        return sorted(value)

    def show(self, value: frozenset[int]) -> str:
        return "all" if len(value) > self.high - self.low else ",".join(map(str, sorted(value))) or "none"


@dataclass(frozen=True)
class Order(Kind[tuple[str, ...]]):
    """Some of the names, to come first. The rest follow in their usual order."""

    names: tuple[str, ...]
    allowed = "track names, such as balance,interval2"

    def read(self, given: object) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*map(Choice(self.names).read, _items(given)), *self.names]))

    def store(self, value: tuple[str, ...]) -> list[str]:
        return list(value)

    def show(self, value: tuple[str, ...]) -> str:
        return ",".join(value)


@dataclass(frozen=True)
class Text(Kind[str]):
    meaning: str

    @property
    def allowed(self) -> str:
        return self.meaning

    def read(self, given: object) -> str:
        if isinstance(given, bool) or not isinstance(given, str | int) or _is_huge(given):
            raise self._refuse(given)
        if not str(given).strip() or len(str(given)) > _LONGEST_TEXT or "\0" in str(given):
            raise self._refuse(given)
        return str(given).strip()


def plain(value: object) -> object:
    """Any value as JSON and TOML can hold it, and as its kind reads it back."""
    if isinstance(value, frozenset | tuple):
        return sorted(value) if isinstance(value, frozenset) else list(value)
    return value if value is None or isinstance(value, str | int | float | list) else str(value)


def _is_huge(given: object) -> bool:
    return isinstance(given, int) and given.bit_length() > 128


def _number(given: object) -> float | None:
    if isinstance(given, bool) or not isinstance(given, str | int | float) or _is_huge(given):
        return None
    try:
        number = float(given.replace("−", "-") if isinstance(given, str) else given)
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _whole(clicks: float) -> int:
    return round(clicks) or (clicks > 0) - (clicks < 0)


def _items(given: object) -> list[object]:
    if isinstance(given, str):
        return list(re.findall(r"[^\s,\[\]{}()]+", given.lower()))
    return list(given) if isinstance(given, list | tuple | frozenset) else [given]
