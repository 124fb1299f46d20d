"""The list of the window's sheets."""

from collections.abc import Callable, Iterator
from importlib import import_module
from typing import Any

from ..state import AnySheet

# The files that hold sheets. Tabs stand in this order.
FILES = [
    "setup",
    "presets",
    "set_list",
    "controllers",
    "stands",
    "takes",
    "tune",
    "lead_sheet",
    "printing",
    "routing",
    "outputs",
    "bank",
    "sound",
    "settings",
    "search",
    "help",
]


def kinds() -> Iterator[Callable[[Any], AnySheet]]:
    for file in FILES:
        module = import_module(f"{__name__}.{file}")
        for kind in vars(module).values():
            is_own = isinstance(kind, type) and kind.__module__ == module.__name__
            if is_own and issubclass(kind, AnySheet) and hasattr(kind, "name"):
                yield kind
