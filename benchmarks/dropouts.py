"""Notes left on by a JACK server that keeps dropping out, with and without repeating their endings."""

import multiprocessing
import os
import subprocess
import sys
import time
from contextlib import ExitStack

from scaletor_controllers.ports import Ports
from scaletor_live.music.events import NoteOff, NoteOn
from scaletor_live.stage.ports.note_port import NotePort
from scaletor_live.wires import Wires
from tests.rig import TETHER

from .figure import NONE, Figure
from .timing import stage

VOICES, KEYS, ROUNDS = ("field", "arp", "pad", "keys"), range(128), 4
SECONDS = 0.005

STUCK = Figure("Notes left on by a JACK server that is overloaded on purpose", "", NONE)


def play_every_note_once(repeats):
    """No key is struck twice, so no later ending hides one that was lost."""
    ports = Ports("jack")
    ports.keep_open((), ["synth:in"])
    notes = NotePort(ports, Wires())
    notes.move_to("synth:in")
    time.sleep(0.3)
    pairs = [(NoteOn(0, 0, voice, key, 64), NoteOff(0, 0, voice, key)) for voice in VOICES for key in KEYS]
    for event in [*(event for pair in pairs for event in pair), *[None] * 100]:
        if event:
            notes.play(event)
        time.sleep(SECONDS)
        if repeats:
            notes.see_to_endings()
    ports.close()


def measure():
    with stage(period=64) as rig, ExitStack() as stack:
        synth, stuck = rig.plug("synth"), {False: 0, True: 0}
        for _ in range(3 * os.cpu_count()):
            stack.callback(
                stack.enter_context(
                    subprocess.Popen([*TETHER, sys.executable, "-c", "while True: pass"])
                ).kill
            )
        for repeats in [False, True] * ROUNDS:
            player = multiprocessing.get_context("spawn").Process(
                target=play_every_note_once, args=(repeats,)
            )
            player.start()
            player.join()
            stuck[repeats] += len(synth.sounding())
            synth.heard().clear()
    notes = ROUNDS * len(VOICES) * len(KEYS)
    yield STUCK, stuck[True], f"of {notes:,}; {stuck[False]} without the repeats"
