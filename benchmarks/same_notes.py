"""Whether each factory preset of another checkout plays the same notes here.

BESIDE_PRESETS, a list with commas, names only some.
"""

import os
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory

import mido

from .beside import HERE, run_in
from .figure import NONE, Figure, above

SEEDS, BARS = (1, 2, 3), 16
# Only the command line is the same in every commit.
RENDER = """
import sys
from scaletor_live.cli import main

folder, presets, bars, *renders = sys.argv[1:]
for render in renders:
    preset, seed = render.split()
    file = f"{folder}/{render}.mid"
    sys.argv[1:] = "render", f"{presets}/{preset}.toml", "--seed", seed, "--bars", bars, "--midi", file
    try:
        main()
    except SystemExit as end:
        if end.code:
            raise
"""

DIFFERENT = Figure(f"Renders of {BARS} bars whose notes differ from the other checkout's", "", NONE)
COMPARED = Figure("Note events compared", "", above(0))


def note_events(path):
    """With bends, which tune the notes outside 12-TET. Events of one channel and moment keep their order."""
    file = mido.MidiFile(path)
    events = [
        (Fraction(ticks, file.ticks_per_beat), message.channel, message.bytes())
        for track in file.tracks
        for ticks, message in zip(accumulate(each.time for each in track), track, strict=True)
        if message.type in ("note_on", "note_off", "pitchwheel")
    ]
    return sorted(events, key=lambda event: event[:2])


def rendered(checkout, presets, renders):
    with TemporaryDirectory() as folder:
        run_in(checkout, RENDER, folder, presets, BARS, *renders)
        return {render: note_events(Path(folder, f"{render}.mid")) for render in renders}


def measure(other):
    named = os.environ.get("BESIDE_PRESETS")
    presets = named.split(",") if named else sorted(path.stem for path in other.glob("presets/*.toml"))
    renders = [f"{preset} {seed}" for preset in presets for seed in SEEDS]
    with ThreadPoolExecutor() as pool:
        ours, theirs = pool.map(
            lambda checkout: rendered(checkout, other / "presets", renders), (HERE, other)
        )
    different = [render for render in renders if ours[render] != theirs[render]]
    silent = [render for render in renders if not theirs[render]]
    yield DIFFERENT, len(different), f"of {len(renders)}" + f": {', '.join(different)}" * bool(different)
    yield COMPARED, sum(map(len, theirs.values())), f"silent: {', '.join(silent)}" * bool(silent)
