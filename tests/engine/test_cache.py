"""The cache of compiled code is used, and never outlives the source."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import scaletor_engine
from scaletor_engine.kernels.compiling import SOURCES

PROGRAM = """
import numpy as np
from scaletor_engine.kernels import toss
toss(on := np.zeros(64, np.uint8), np.ones(64, np.uint8), 1, 0)
print((on.tolist(), bool(toss.stats.cache_hits)))
"""


def test_an_edit_to_a_function_in_another_file_refreshes_the_cache_and_so_does_damage(tmp_path):
    engine = Path(scaletor_engine.__file__).parent
    copy = shutil.copytree(engine, tmp_path / engine.name, ignore=shutil.ignore_patterns("__pycache__"))

    def toss():
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(tmp_path)}
        return ast.literal_eval(subprocess.check_output([sys.executable, "-Bc", PROGRAM], env=env, text=True))

    before, _ = toss()
    assert toss() == (before, True)
    draws = copy / "kernels" / "draws.py"
    draws.write_text(draws.read_text().replace("0x7FEB352D", "0x7FEB352F"))
    after, was_cached = toss()
    assert after != before and not was_cached
    for path in (tmp_path / "cache").rglob("*.nb?"):  # as a power cut leaves them
        path.write_bytes(path.read_bytes()[: 40 * (path.suffix == ".nbc")])
    assert (toss(), toss()) == ((after, False), (after, True))


def test_the_kernels_take_only_annotations_from_files_that_are_not_watched():
    taken = {
        (node.module, alias.name)
        for path in SOURCES
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom)
        and node.level
        and f"{node.module}.py" not in {p.name for p in SOURCES}
        for alias in node.names
    }
    assert taken <= {("space", "Indices"), ("space", "Words")}
