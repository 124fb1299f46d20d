"""How what the instrument remembers is written in JSON.

A file's keys and rows are spelt out where they are declared, so renaming or reordering attributes changes
no file. What has the wrong shape raises TypeError or ValueError, which readers report as damage.
"""

from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, fields
from functools import partial
from typing import Any, Generic, TypeVar, cast

from ...controls.kinds import Kind, Whole
from ...errors import UserError

_Kept = TypeVar("_Kept")
_REQUIRED: Any = object()


@dataclass(frozen=True)
class Schema(Generic[_Kept]):
    store: Callable[[_Kept], Any]
    read: Callable[[Any], _Kept]


def _as_it_is(kind: type[_Kept], *also: type) -> Schema[_Kept]:
    def read(given: Any) -> _Kept:
        if type(given) not in (kind, *also):
            raise TypeError(f"not {kind.__name__}")
        return cast(_Kept, given)

    return Schema(lambda value: value, read)


WHOLE, NUMBER, TEXT, FLAG = _as_it_is(int), _as_it_is(float, int), _as_it_is(str), _as_it_is(bool)
PLAIN_LIST: Schema[list[Any]] = _as_it_is(list)


def checked(kind: Kind[_Kept]) -> Schema[_Kept]:
    """Within the range of a kind of control."""

    def read(given: Any) -> _Kept:
        try:
            return kind.read(given)
        except UserError as error:
            raise ValueError(str(error)) from None

    return Schema(kind.store, read)


COUNT = checked(Whole(0, 1 << 52))


def named(members: Mapping[str, _Kept]) -> Schema[_Kept]:
    return Schema({member: name for name, member in members.items()}.__getitem__, members.__getitem__)


def optional(schema: Schema[_Kept]) -> Schema[_Kept | None]:
    return Schema(
        lambda value: None if value is None else schema.store(value),
        lambda given: None if given is None else schema.read(given),
    )


def list_of(schema: Schema[_Kept]) -> Schema[list[_Kept]]:
    return Schema(
        lambda items: [*map(schema.store, items)], lambda given: [*map(schema.read, PLAIN_LIST.read(given))]
    )


def tuple_of(schema: Schema[_Kept]) -> Schema[tuple[_Kept, ...]]:
    listed = list_of(schema)
    return Schema(lambda items: listed.store([*items]), lambda given: tuple(listed.read(given)))


def table_of(schema: Schema[_Kept]) -> Schema[dict[str, _Kept]]:
    return Schema(
        lambda table: {key: schema.store(value) for key, value in table.items()},
        lambda given: {key: schema.read(value) for key, value in given.items()},
    )


def row(make: Callable[..., _Kept], **columns: Schema[Any]) -> Schema[_Kept]:
    """A list of these attributes, in this order. Those that an older row lacks take their defaults."""

    def read(given: Any) -> _Kept:
        cells = zip(columns.items(), PLAIN_LIST.read(given), strict=False)
        return make(**{name: schema.read(cell) for (name, schema), cell in cells})

    return Schema(
        lambda value: [schema.store(getattr(value, name)) for name, schema in columns.items()], read
    )


def stored(key: str, schema: Schema[_Kept], default: _Kept = _REQUIRED) -> _Kept:
    """Declares an attribute of a dataclass with its key in files. A file that lacks it gives the default."""
    metadata = {"key": key, "schema": schema}
    if default is _REQUIRED:
        return cast(_Kept, field(metadata=metadata))
    return field(default_factory=partial(deepcopy, default), metadata=metadata)


def record(kind: type[_Kept]) -> Schema[_Kept]:
    """A table for a dataclass whose attributes are all declared with `stored`. Unknown keys are ignored."""
    attributes = fields(cast(Any, kind))
    if unstored := [each.name for each in attributes if not each.metadata]:
        raise NotImplementedError(f"declare {kind.__name__}.{unstored[0]} with stored()")
    columns = [(each.name, each.metadata["key"], each.metadata["schema"]) for each in attributes]
    return Schema(
        lambda value: {key: schema.store(getattr(value, name)) for name, key, schema in columns},
        lambda given: kind(
            **{name: schema.read(given[key]) for name, key, schema in columns if key in {**given}}
        ),
    )
