"""The preset `maqam`, in 24 divisions, played live with its window and sound."""

import multiprocessing
import time

import numpy as np

from scaletor_controllers.ports import Ports
from scaletor_live.controls.control import Step
from scaletor_live.stage import child
from scaletor_live.theory.tonality import Tonality
from tests.rig import until

from .figure import Figure, above, at_least, at_most
from .footprint import megabytes
from .lead import Board
from .timing import processes, repeating, stage

BAR_SECONDS, PAUSE_SECONDS = 4 * 60 / 84, 3

BUILDING = Figure("The least time in hand while the tables are built", "ms", above(0))
SAVING = Figure("The same while a hot field is saved, recalled and autosaved", "ms", above(0))
UNDOING = Figure("The same through a reset, a freeze, undo and redo", "ms", above(0))
MORPHING = Figure("The same through a morph", "ms", above(0))
FRAMES = Figure("Frames a second meanwhile", "", at_least(30))
STRAY_NOTE = Figure(
    "From β falling to the first note outside the scale, which may take a bar", "s", at_most(BAR_SECONDS), 1
)
MEMORY = Figure(
    "The most memory of all processes together, with the stands and 64 steps of undo", "MB", at_most(1500)
)

TASKS = {
    BUILDING: [("recall", "maqam"), ("track.interval9.on", True), ("track.balance.value", 2)],
    SAVING: [("beta", 0), ("save", "Hot"), ("recall", "Hot")],
    UNDOING: [("reset", None), ("freeze", None), ("undo", None), ("redo", None)],
    MORPHING: [("recall.beats", 8), ("recall", "maqam"), ("track.modes.on", True), ("undo", None)],
}


def counted_window(plan, wires, frames):
    from scaletor_live.window.app import App

    def show(app, show=App.show):
        show(app)
        frames.value += 1

    App.show = show
    child.main("window", plan, wires)


def seconds_to_a_stray_note(board, wires):
    """From the moment that β falls to 0, with the scale held."""
    for step in (Step("advance.rule", "stay"), Step("advance.follow", False), Step("selected", "D Bayati")):
        wires.from_window.put(step)
    board.run(2 * BAR_SECONDS)
    moved, bayati = wires.now(), Tonality.read("D Bayati")
    wires.from_window.put(Step("beta", 0))
    board.run(2 * BAR_SECONDS)
    strays = (when - moved for when, pitch in board.played if when > moved and bayati.note_at(pitch) is None)
    return min(strays, default=np.inf)


def timing(rig):
    rig.plug("synth")
    context, ports = multiprocessing.get_context("spawn"), Ports("jack")
    frames, rates = context.RawValue("i"), []
    with processes(["instrument", "sound"], {"midi.out": "synth", "clock.out": "synth"}) as (plan, wires):
        (window := context.Process(target=counted_window, args=(plan, wires, frames))).start()
        board = Board(ports, wires)
        until(lambda: board.run(1) or (len(board.played) > 20 and frames.value), seconds=120)
        for figure, steps in TASKS.items():
            board.margins, before, start = [], frames.value, time.perf_counter()
            for step in steps:
                wires.from_window.put(Step(*step))
                board.run(PAUSE_SECONDS)
            rates.append((frames.value - before) / (time.perf_counter() - start))
            yield figure, 1000 * min(board.margins)
        yield FRAMES, rates
        wires.from_window.put(Step("recall.beats", 0))
        wires.from_window.put(Step("recall", "maqam"))
        board.run(PAUSE_SECONDS)
        yield STRAY_NOTE, seconds_to_a_stray_note(board, wires)
    window.join()
    ports.close()


def memory(rig):
    show, readings = rig.start("--stands", "0").wait_for_start(), []
    family = until(lambda: show.role("stands") and show.everyone())
    with repeating(lambda _: readings.append(megabytes(family)), 0.25):
        for address, value in (step for steps in TASKS.values() for step in steps):
            show.send(address, *[value] * (value is not None))
            time.sleep(PAUSE_SECONDS)
        for _ in range(64):  # all the steps of undo, each with a hot field
            show.send("reset")
            time.sleep(0.3)
    assert not show.errors, show.errors
    yield MEMORY, max(readings)


def measure():
    with stage() as rig:
        yield from timing(rig)
        yield from memory(rig)
