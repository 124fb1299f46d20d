"""Notes what a drawing reads, so that it is drawn again exactly when any of that has changed.

Whatever can change between frames is kept in a `Watched` object or a `WatchedDict`.
"""

from collections.abc import Callable, Hashable, Iterator, MutableMapping
from contextlib import contextmanager
from contextvars import ContextVar
from copy import deepcopy
from enum import Enum
from functools import partial, wraps
from itertools import repeat
from typing import TYPE_CHECKING, Any, TypeVar, TypeVarTuple, cast

_Key = TypeVar("_Key", bound=Hashable)
_Value = TypeVar("_Value")
_Arguments = TypeVarTuple("_Arguments")
_ABSENT = object()


class Reads:
    """What one piece of work has read, and the values that it found."""

    def __init__(self) -> None:
        self._noted: set[tuple[int, Hashable]] = set()
        # Side by side, so that a frame checks them all without a loop in Python.
        self._tables: list[dict[Any, Any]] = []
        self._keys: list[Hashable] = []
        self._found: list[object] = []
        self._outcomes: dict[Hashable, tuple[Callable[[], object], object]] = {}
        self.parts: list[Reads] = []

    @property
    def have_changed(self) -> bool:
        if list(map(dict.get, self._tables, self._keys, repeat(_ABSENT))) != self._found:
            return True
        return any(part.have_changed for part in self.parts) or any(
            work() != outcome for work, outcome in self._outcomes.values()
        )

    def note(self, table: dict[Any, Any], key: Hashable) -> None:
        if (place := (id(table), key)) not in self._noted:
            self._noted.add(place)
            self._tables.append(table)
            self._keys.append(key)
            self._found.append(_kept(table.get(key, _ABSENT)))

    def outcome_of(self, work: Callable[..., _Value], arguments: tuple[Any, ...]) -> _Value:
        token = _reads.set(None)
        try:
            outcome = work(*arguments)
        finally:
            _reads.reset(token)
        self._outcomes.setdefault((work, arguments), (partial(work, *arguments), _kept(outcome)))
        return outcome


_reads: ContextVar[Reads | None] = ContextVar("reads", default=None)
_attribute = object.__getattribute__


@contextmanager
def noting() -> Iterator[Reads]:
    token = _reads.set(reads := Reads())
    try:
        yield reads
    finally:
        _reads.reset(token)


def depend_on(part: Reads) -> None:
    """The work in hand uses the result of other work."""
    if reads := _reads.get():
        reads.parts.append(part)


def by_outcome(work: Callable[[*_Arguments], _Value]) -> Callable[[*_Arguments], _Value]:
    """Its result is noted in place of what it reads, so it is run on every frame.

    It is for what changes less often than its sources, as the bar does beside the time. Leaving it out
    costs needless drawing, and never a wrong picture.
    """

    @wraps(work)
    def noted(*arguments: *_Arguments) -> _Value:
        reads = _reads.get()
        return reads.outcome_of(work, arguments) if reads else work(*arguments)

    return noted


class Watched:
    """Every read of an attribute is noted. One may hold values, containers and other watched objects."""

    __hash__ = object.__hash__

    if not TYPE_CHECKING:  # which would otherwise accept any misspelt attribute

        def __getattribute__(self, name: str) -> Any:
            if reads := _reads.get():
                table = _attribute(self, "__dict__")
                if name == "__dict__":
                    for key in table:
                        reads.note(table, key)
                else:
                    reads.note(table, name)
            return _attribute(self, name)

        def __setattr__(self, name: str, value: object) -> None:
            if _changes_unseen(value):
                raise TypeError(
                    f"{name}: a change to a {type(value).__name__} would not show; make it Watched"
                )
            object.__setattr__(self, name, value)


class WatchedDict(MutableMapping[_Key, _Value]):
    """Each key is noted by itself, even one that is absent."""

    def __init__(self) -> None:
        self._table: dict[_Key, _Value] = {}

    def __getitem__(self, key: _Key) -> _Value:
        if reads := _reads.get():
            reads.note(self._table, key)
        return self._table[key]

    def __contains__(self, key: object) -> bool:
        if reads := _reads.get():
            reads.note(self._table, key)
        return key in self._table

    def __setitem__(self, key: _Key, value: _Value) -> None:
        self._table[key] = value

    def __delitem__(self, key: _Key) -> None:
        del self._table[key]

    def __iter__(self) -> Iterator[_Key]:
        return iter(self._keys())

    def __len__(self) -> int:
        return len(self._keys())

    def __or__(self, other: dict[_Key, _Value]) -> dict[_Key, _Value]:
        return {**self, **other}

    def become(self, contents: dict[_Key, _Value]) -> None:
        self._table.clear()
        self._table.update(contents)

    @by_outcome
    def _keys(self) -> tuple[_Key, ...]:
        return tuple(self._table)

    __hash__ = object.__hash__


def watched_copy(record: _Value) -> _Value:
    """A dataclass that is made anew for each frame, as one lasting object. `refill` brings it up to date."""
    kind = type(record)
    copy: object = object.__new__(
        kind if isinstance(record, Watched) else type(kind.__name__, (Watched, kind), {})
    )
    refill(copy, record)
    return cast(_Value, copy)


def refill(copy: object, record: object, **instead: object) -> None:
    vars(copy).update(vars(record), **instead)


def _kept(value: Any) -> object:
    """As it is now, even if it is later changed in place."""
    kind = type(value)
    if kind.__hash__ is not None:
        return value
    if kind is list:
        return list(map(_kept, value))
    if kind is dict:
        return {key: _kept(each) for key, each in value.items()}
    return set(value) if kind is set else deepcopy(value)


def _changes_unseen(value: object) -> bool:
    """It has state of its own, and yet equals itself whatever that is."""
    is_plain = type(value).__eq__ is object.__eq__ and hasattr(value, "__dict__")
    return is_plain and not (isinstance(value, Watched | Enum) or callable(value))
