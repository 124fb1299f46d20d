"""The declaration of a control, and a step that sets one."""

from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple, Self

from ..errors import UserError, at, quote
from .kinds import Kind


class Scope(Enum):
    MUSIC = "a preset sets it, to the default if it is left out"
    KEPT = "a preset may set it; left out, it stays as it is"
    RIG = "it belongs to the rig, and no recall changes it"
    ACTION = "it does something"
    READ_ONLY = "it can only be read"


@dataclass(frozen=True)
class Control:
    """`span` is the address of the control that holds this one's fader span.

    An action's `kind` is that of its argument, which it can go without if it is `optional`.
    """

    address: str
    kind: Kind | None
    default: Any
    help: str
    scope: Scope = Scope.MUSIC
    span: str | None = None
    optional: bool = False

    @property
    def in_presets(self) -> bool:
        return self.scope in (Scope.MUSIC, Scope.KEPT)

    def read(self, given: object) -> Any:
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

    def store(self, value: Any) -> Any:
        return None if value is None or self.kind is None else self.kind.store(value)


def action(address: str, help: str, argument: Kind | None = None, *, optional: bool = False) -> Control:
    return Control(address, argument, None, help, Scope.ACTION, optional=optional)


class Step(NamedTuple):
    """`address=value`, `action` or `action=argument`. The control reads the value."""

    address: str
    value: Any = None

    @classmethod
    def read(cls, text: str) -> Self:
        address, equals, value = (part.strip() for part in text.partition("="))
        if not address:
            raise UserError(f"{quote(text)} is not a step; write address=value, such as beta=2")
        if len(value) > 1 and value[0] == value[-1] and value[0] in "\"'":
            value = value[1:-1]
        return cls(address.lower(), value if equals else None)
