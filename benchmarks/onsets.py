"""Onsets in audio recorded from JACK, under load, beside a bare pyo sine in the same recording."""

import socket
import subprocess
import sys
from contextlib import ExitStack
from typing import NamedTuple

import numpy as np
import soundfile

from tests.rig import QUIET, TETHER, free_port, until

from .figure import NONE, Figure
from .footprint import megabytes
from .timing import repeating, stage

SECONDS, RATE, BLOCK, HERTZ = 30, 48_000, 256, 441
SPACING = RATE * 60 / 97 / 2
SINE = f"""
import pyo, time
server = pyo.Server(duplex=0, audio="jack", jackname="bare")
server.deactivateMidi()
server.boot().start()
sine = pyo.Sine({HERTZ}, mul=0.5).out()
time.sleep(600)
"""
BARE_ARP = {
    "field.level": 0,
    "pad.level": 0,
    "bass.level": 0,
    "advance.follow": False,
    "reverb.mix": 0,
    "delay.mix": 0,
    "arp.timbre": "wood",
    "arp.gate": 0.1,
    "tempo": 97,
    "takeover": "jump",
}

EXACT = Figure(
    "Notes that start within one sample of their time, over 30 s with the window, 5,000 fader messages a "
    "second and 20 stands",
    "%",
)
OURS = Figure("Those that miss although JACK had no dropout since the note before", "", NONE)
GROWTH = Figure("Growth of memory over those 30 s", "MB", digits=1)


class Onsets(NamedTuple):
    exact: float  # per cent
    note: str
    ours: int  # the misses that the server does not explain
    grown: float  # megabytes


def dropouts(sine):
    """The samples at which they begin."""
    kinks = np.flatnonzero(
        np.abs(sine[2:] + sine[:-2] - 2 * np.cos(2 * np.pi * HERTZ / RATE) * sine[1:-1]) > 0.003
    )
    return kinks[np.diff(kinks, prepend=-RATE) > 2 * BLOCK]


def record_under_load(rig, flags=()):
    with ExitStack() as stack:
        surface, port = rig.plug("nanoKONTROL2"), free_port()
        show = rig.start("--stands", port, *flags).wait_for_start()
        sine = stack.enter_context(subprocess.Popen([*TETHER, sys.executable, "-c", SINE], **QUIET))
        stack.callback(sine.kill)
        for step in BARE_ARP.items():
            show.send(*step)
        show.send("panic")
        until(lambda: "The stands are at" in show.said and "bare:output_1" in rig.jack.ports())
        if "--listen" in flags:
            until(lambda: "Listening to" in show.said)
            rig.jack.run("jack_connect", "bare:output_1", "scaletor-listen:input")
        for _ in range(20):
            stand = stack.enter_context(socket.create_connection(("127.0.0.1", port)))
            stand.sendall(b"GET /events HTTP/1.1\r\nHost: stand\r\n\r\n")
        with repeating(lambda n: surface.send(*([0xB0, 7, 64 + (n + k) % 64] for k in range(25))), 0.005):
            show.wait_beats(6)
            before, path = megabytes(show.everyone()), rig.folder / "live.wav"
            rig.jack.run(
                "jack_rec",
                "-f",
                path,
                "-d",
                str(SECONDS),
                "-b",
                "32",
                "-B",
                "1048576",
                "scaletor:output_1",
                "bare:output_1",
            )
            grown = megabytes(show.everyone()) - before
        show.quit()
        surface.unplug()
        ours, bare = soundfile.read(path)[0].T
    loud = np.flatnonzero(np.abs(ours) > 1e-4)
    onsets = loud[np.diff(loud, prepend=loud[0]) > 3000]
    beats = np.round(np.diff(onsets) / SPACING)
    slips = np.abs(np.diff(onsets) - beats * SPACING) > 1
    exact, lost = np.sum(~slips), int(np.sum(np.maximum(beats - 1, 0)))
    kinks = dropouts(bare)
    has_dropout = np.searchsorted(kinks, onsets[1:] + BLOCK) > np.searchsorted(kinks, onsets[:-1] - BLOCK)
    note = f"{exact} of {len(slips) + lost}, with {lost} lost; a bare sine had {len(kinks)} dropouts"
    unexplained = np.sum(slips & ~has_dropout) + np.sum(np.maximum(beats - 1, 0) * ~has_dropout)
    return Onsets(100 * exact / (len(slips) + lost), note, int(unexplained), grown)


def measure():
    with stage() as rig:
        onsets = record_under_load(rig)
    yield EXACT, onsets.exact, onsets.note
    yield OURS, onsets.ours
    yield GROWTH, onsets.grown
