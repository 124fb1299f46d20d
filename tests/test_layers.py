"""Imports run one way."""

import ast

from tests.support import ROOT

LAYERS = [
    "errors",
    "wires",
    "theory",
    "controls",
    "music",
    "library",
    "midi",
    "session",
    "sound",
    "window",
    "ensemble",
    "offline",
    "stage",
    "cli",
    "__main__",
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield node.level, (node.module or "").split(".")[0]
        elif isinstance(node, ast.Import):
            yield from ((0, alias.name.split(".")[0]) for alias in node.names)


def test_each_part_of_the_instrument_imports_only_those_before_it():
    for path in (ROOT / "scaletor_live").rglob("*.py"):
        parts = path.relative_to(ROOT / "scaletor_live").with_suffix("").parts
        for level, name in imports(path):
            if level == len(parts):
                assert LAYERS.index(name) < LAYERS.index(parts[0]), f"{path} imports {name}"


def test_the_engine_and_the_controllers_stand_alone():
    for path in [*(ROOT / "engine").rglob("*.py"), *(ROOT / "controllers").rglob("*.py")]:
        assert not [name for _, name in imports(path) if name.startswith("scaletor")], path
