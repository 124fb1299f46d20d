"""MIDI clock out, timed at the send, beside a loop that does nothing but send."""

import time

import numpy as np

from scaletor_controllers.ports import Ports
from scaletor_live.stage.ports.process import Switchboard

from .figure import NONE, Figure, at_most
from .timing import processes, stage

SECONDS, PERIOD = 30, 60 / 96 / 24

JITTER = Figure("How far the pulses of MIDI clock scatter, timed as they are sent", "ms", at_most(1), 2)
DRIFT = Figure("How far they drift, in whole parts in a million", "", NONE)


class TimedPorts(Ports):
    def __init__(self):
        super().__init__("jack")
        self.times = []

    def send(self, output, message):
        super().send(output, message)
        if message == b"\xf8":
            self.times.append(time.perf_counter())


def jitter_and_drift(times):
    """The deviation from a straight line in ms, and how far that line is off, in parts a million."""
    pulses = np.arange(len(times))
    slope, start = np.polyfit(pulses, times, 1)
    return 1000 * np.std(times - start - slope * pulses), 1e6 * (slope / PERIOD - 1)


def measure():
    with stage() as rig:
        rig.plug("synth")
        ports = TimedPorts()
        with processes(
            ["instrument", "window"], {"audio.device": "none", "midi.out": "synth", "clock.out": "synth"}
        ) as (
            _,
            wires,
        ):
            board = Switchboard(ports, wires)
            while len(ports.times) < SECONDS / PERIOD:
                time.sleep(board.turn())
            ours, ports.times, start = ports.times[48:], [], time.perf_counter()
            for pulse in range(len(ours)):
                time.sleep(max(0, start + pulse * PERIOD - time.perf_counter()))
                ports.send("synth:in", b"\xf8")
        ports.close()
    (jitter, drift), (bare, _) = jitter_and_drift(np.array(ours)), jitter_and_drift(np.array(ports.times))
    yield JITTER, jitter, f"{bare:.2f} ms in a bare loop"
    yield DRIFT, round(abs(drift))
