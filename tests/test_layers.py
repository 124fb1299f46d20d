"""Imports run one way."""

import ast
import re
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

from tests.support import ROOT

LAYERS = [
    "errors",
    "installation",
    "wires",
    "theory",
    "controls",
    "music",
    "library",
    "midi",
    "hearing",
    "session",
    "sound",
    "window",
    "ensemble",
    "offline",
    "stage",
    "cli",
    "application",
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


def test_no_modules_import_each_other_in_a_circle():
    """Imports that only the type checker follows count too."""
    graph = {}
    for path in (ROOT / "scaletor_live").rglob("*.py"):
        graph[path] = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                place = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                found = (place.with_suffix(".py"), *(place / f"{alias.name}.py" for alias in node.names))
                graph[path] |= set(filter(Path.is_file, found))
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def test_no_process_imports_the_code_of_another():
    stage = ROOT / "scaletor_live" / "stage"
    rooms = {path.name for path in stage.iterdir() if (path / "__init__.py").exists()}
    for path in stage.glob("*/**/*.py"):
        depth = len(path.relative_to(stage).parts)
        assert not [name for level, name in imports(path) if level == depth and name in rooms], path


def test_no_class_name_is_defined_twice():
    paths = [
        path for root in ("scaletor_live", "engine", "controllers") for path in (ROOT / root).rglob("*.py")
    ]
    names = Counter(
        name for path in paths for name in re.findall(r"(?m)^class (\w+)", path.read_text("utf-8"))
    )
    assert [name for name, count in names.items() if count > 1] == []
