"""The list of the window's sheets."""

from collections.abc import Iterator
from importlib import import_module

from ..sheet import Sheet

# The files that hold sheets. Tabs stand in this order.
FILES = [
    "setup",
    "presets",
    "set_list",
    "controllers",
    "stands",
    "takes",
    "routing",
    "settings",
    "search",
    "help",
]


def kinds() -> Iterator[type[Sheet]]:
    for file in FILES:
        module = import_module(f"{__name__}.{file}")
        for kind in vars(module).values():
            is_own = isinstance(kind, type) and kind.__module__ == module.__name__
            if is_own and issubclass(kind, Sheet) and hasattr(kind, "name"):
                yield kind
