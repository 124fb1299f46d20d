"""The declaration of a control, and a step that sets one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any, Generic, NamedTuple, Self, cast

from typing_extensions import TypeVar

from ..errors import UserError, at, quote
from .kinds import Kind
from .status import Status

Value = TypeVar("Value", default=Any)


class Scope(Enum):
    MUSIC = "a preset sets it, to the default if it is left out"
    KEPT = "a preset may set it; left out, it stays as it is"
    RIG = "it belongs to the rig, which is stored for the next start; no recall changes it"
    PASSING = "it holds for this performance only; no recall changes it"
    ACTION = "it does something"
    READ_ONLY = "it can only be read"


class Handler(Enum):
    """Who takes a step."""

    INSTRUMENT = auto()
    SESSION = auto()  # it needs files, the history or a clock
    STAGE = auto()  # it needs devices, so it is refused offline


class Undo(Enum):
    """What an undo brings back."""

    FIELD = auto()
    CHAIN = auto()  # the field, and whether the chain runs
    SCENE = auto()


class InSteps(Enum):
    """When it runs if it is among a preset's steps."""

    BEFORE = auto()  # the recall, away from the music
    ON_ARRIVAL = auto()
    IN_TIME = auto()  # it takes beats, and the steps after it wait
    NEVER = auto()


class Step(NamedTuple):
    """`address=value`, `action` or `action=argument`. The control reads the value."""

    address: str
    value: Any = None

    @classmethod
    def read(cls, text: str) -> Self:
        address, equals, value = (part.strip() for part in text.partition("="))
        if not address:
            raise UserError(f"{quote(text)} is not a step; write address=value, such as beta=2")
        if len(value) > 1 and value[0] == value[-1] and value[0] in "\"'" and value[0] not in value[1:-1]:
            value = value[1:-1]
        return cls(address.lower(), value if equals else None)

    def is_for(self, *controls: "Control") -> bool:
        return any(self.address == control.address for control in controls)


@dataclass(frozen=True, eq=False)
class Control(Generic[Value]):
    """All that the program needs to know of an address, and the handle by which code reads and sets it.

    An action's `kind` is that of its argument, which it can go without if it is `optional`.
    Controls of one address are equal, though their ranges may differ from tuning to tuning.
    """

    address: str
    kind: Kind[Value] | None
    default: Value
    help: str
    scope: Scope = Scope.MUSIC
    label: str = ""  # for a surface's small display, where the address would not do
    span: "Control[float] | None" = None  # that holds this one's fader span
    optional: bool = False
    handler: Handler = Handler.INSTRUMENT
    undo: Undo | None = None
    in_steps: InSteps = InSteps.BEFORE
    sweeps: Callable[[Any], int] | None = None  # how many an action takes, from its argument
    sets: "tuple[Control[Value], ...]" = ()  # for an action that only gives its argument to these
    also: "tuple[tuple[Control, Any], ...]" = ()  # what a hand or a section sets along with it
    field: str | None = None  # the prefix of the field that it belongs to
    track: str | None = None  # the name of the track that it belongs to
    length: int | None = None  # of the scales that it acts on, if it is one of a row with one for each
    glides: bool = False  # in a morph; other controls change at its start
    in_mix: bool = False  # a field's mix depends on it
    lit: Callable[[Status, Any], bool | None] | None = None  # from its argument; None if it is idle
    is_of_whole_piece: bool = False  # so that no section can change it
    is_work: bool = True  # if presets hold it, a change of it is worth saving
    in_takes: bool = True
    during_takes: bool = False  # a player can use it while a take plays
    local_only: bool = False  # it writes files, opens ports or ends the show, so no other machine may

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Control) and other.address == self.address

    def __hash__(self) -> int:
        return hash(self.address)

    def __repr__(self) -> str:
        return f"<{self.address}>"

    def step(self, value: Value | None = None) -> Step:
        return Step(self.address, value)

    def under(self, prefix: str) -> "Control[Value]":
        """The same control of another field."""
        lit = self.lit
        return replace(
            self,
            address=prefix + self.address,
            field=prefix,
            span=self.span and self.span.under(prefix),
            sets=tuple(each.under(prefix) for each in self.sets),
            lit=lit and (lambda status, argument: lit(status.seen_from(prefix), argument)),
        )

    @property
    def has_value(self) -> bool:
        return self.scope not in (Scope.ACTION, Scope.READ_ONLY)

    @property
    def in_presets(self) -> bool:
        return self.scope in (Scope.MUSIC, Scope.KEPT)

    @property
    def in_sections(self) -> bool:
        return self.scope is Scope.MUSIC and not self.is_of_whole_piece

    @property
    def in_rig(self) -> bool:
        """The stage keeps its value. The instrument is told of it only if takes hold it."""
        return self.scope is Scope.RIG or (self.has_value and not self.in_takes)

    def read(self, given: object) -> Value:
        return cast(Value, self._read(given))

    def store(self, value: Value) -> Any:
        return None if value is None or self.kind is None else self.kind.store(value)

    def _read(self, given: object) -> Value | None:
        with at(self.address):
            if self.scope is Scope.READ_ONLY:
                raise UserError("it can only be read; leave it out")
            if self.kind is None:
                if given is not None:
                    raise UserError(f"it takes no value; leave out {quote(given)}")
                return None
            if given is None and not self.optional:
                raise UserError(f"it needs a value; use {self.kind.allowed}")
            return None if given is None else self.kind.read(given)


def action(address: str, help: str, argument: Kind[Value] | None = None, **more: Any) -> Control[Value]:
    if "handler" in more:
        more["in_steps"] = InSteps.NEVER
    return Control(address, argument, cast(Value, None), help, Scope.ACTION, **more)


def of_rig(
    address: str, kind: Kind[Value], default: Value, help: str, scope: Scope = Scope.RIG, **more: Any
) -> Control[Value]:
    """A control that is no part of the music. Takes hold only those that say so."""
    usual: dict[str, Any] = {"in_steps": InSteps.NEVER, "in_takes": False, "during_takes": True}
    return Control(address, kind, default, help, scope, **usual | more)
