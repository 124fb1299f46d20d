"""Ties a method to the declaration of the step that it takes."""

from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

from ..errors import UserError
from .control import Control, Step

Handlers = dict[str, Callable[..., None]]
"""By address."""

_Owner = TypeVar("_Owner")
_More = ParamSpec("_More")
_Given = TypeVar("_Given")
_Method = Callable[Concatenate[_Owner, _Given, _More], None]


def handles(
    control: Control[_Given],
) -> Callable[[_Method[_Owner, _Given, _More]], _Method[_Owner, _Given, _More]]:
    """The method is given the checked value and, outside the instrument, the step's sender."""

    def mark(method: _Method[_Owner, _Given, _More]) -> _Method[_Owner, _Given, _More]:
        vars(method)["handles"] = control
        return method

    return mark


def handlers_of(*owners: object, prefix: str = "") -> Handlers:
    return {
        prefix + method.handles.address: getattr(owner, name)
        for owner in owners
        for kind in reversed(type(owner).__mro__)
        for name, method in vars(kind).items()
        if hasattr(method, "handles")
    }


def handle(handlers: Handlers, step: Step, *more: object) -> None:
    if step.address not in handlers:
        raise UserError(f"{step.address} cannot be used here; leave it out")
    handlers[step.address](step.value, *more)
