"""How long a save takes, and the opening of a set list of 20, with many presets on the shelf."""

import os
import statistics
import time
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from scaletor_live.library.preset import identities, presets, shelf
from scaletor_live.library.preset.preset_file import preset_text
from scaletor_live.library.set_list import set_list_edits
from scaletor_live.library.set_list.set_list_file import Row
from scaletor_live.library.set_list.set_lists import load_set_list

from .figure import Figure, at_most

_ENTRIES, _ROUNDS = 20, 5


SAVE = Figure("A save with 2,000 presets on the shelf, against 200", "times", at_most(1.25), 1)
OPEN_LIST = Figure("Opening a set list of 20 with 2,000 presets, against 200", "times", at_most(1.25), 1)


def measure():
    for figure, few, many in zip((SAVE, OPEN_LIST), seconds_with(200), seconds_with(2000), strict=True):
        yield figure, many / few, f"{many:.2f} s against {few:.2f} s"


def seconds_with(count):
    """Medians, in a process that has listed the shelf once, as the instrument has when it starts."""
    with TemporaryDirectory() as home, patch.dict(os.environ, SCALETOR_HOME=home):
        preset, stand_in = presets.load("blue-hour"), identities.fresh("", ())
        text = preset_text(replace(preset, name="Piece 0", identity=stand_in))
        (folder := Path(home, "presets")).mkdir()
        for number in range(count):
            own = text.replace("Piece 0", f"Piece {number}").replace(
                stand_in, identities.fresh(str(number), ())
            )
            (folder / f"piece-{number}.toml").write_text(own, encoding="utf-8")
        rows = [Row(item.identity) for item in shelf.listings()[:_ENTRIES]]
        set_list_edits.save(set_list_edits.new("Evening", rows))
        return (
            _median(lambda: (presets.save_as(preset, None), shelf.listings())),
            _median(lambda: load_set_list("Evening")),
        )


def _median(work):
    seconds = []
    for _ in range(_ROUNDS):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)
