"""The sound process: puts timed events on exact samples, and keeps stage time in step with the device."""

import os
import sys
import time
import traceback

from ..music.events import Hush
from ..sound.device import NoDeviceError, boot
from ..sound.pyo_api import Node
from ..sound.synth import Synth
from ..wires import Wires
from .child import DONE, LOST_DEVICE, NO_DEVICE, Child
from .messages import Cut, SoundReport, TapeBlock

_WATCH_SECONDS = 0.05
_STALLED_WATCHES = 14
_WINDOW_SECONDS = 0.25
_SLEW = 0.01  # of the time that passes
_LEAP_SECONDS = 0.15


class Feeder:
    """Runs in the audio thread, before each block."""

    def __init__(self, server: Node, wires: Wires) -> None:
        self.synth = Synth(server)
        self._wires, self._flags = wires, wires.flags
        self._restarts = wires.flags.restarts
        self._zero: float | None = None  # the stage time of sample 0
        self._least_lateness = float("inf")
        self._window_end = 0
        self._to_slew = 0.0

    def feed(self) -> None:
        try:
            self._feed()
        except Exception:  # pyo would only print it, block after block
            traceback.print_exc()
            os._exit(1)

    def _feed(self) -> None:
        synth, zero = self.synth, self._keep_time()
        if self._flags.taping and synth.now:
            began = zero + (synth.now - synth.block) / synth.rate
            self._wires.tape.put(TapeBlock(began, synth.rate, synth.last_block().tobytes()))
        if self._restarts != self._flags.restarts:
            self._restarts = self._flags.restarts
            synth.drop_notes_to_come()
            synth.schedule(synth.now, Hush(0, 0))
        for message in self._wires.to_sound.take():
            if isinstance(message, Cut):
                synth.drop_notes_to_come()
                continue
            for when, event in message.events:
                synth.schedule(max(synth.now, round((when - zero) * synth.rate)), event)
        synth.prepare()

    def _keep_time(self) -> float:
        """Stage time is bent towards the device's, never the other way, so the grid of samples is exact."""
        synth, now = self.synth, self._wires.now()
        if self._zero is None:
            self._zero = now
        # A block can only be late, so the earliest of a few tells the truth.
        self._least_lateness = min(self._least_lateness, now - self._zero - synth.now / synth.rate)
        if synth.now >= self._window_end:
            self._to_slew, self._least_lateness = self._least_lateness, float("inf")
            self._window_end = synth.now + round(_WINDOW_SECONDS * synth.rate)
            if abs(self._to_slew) > _LEAP_SECONDS:  # a long dropout: catch up with the band
                self._zero, self._to_slew = self._zero + self._to_slew, 0.0
        most = _SLEW * synth.block / synth.rate
        slew = min(most, max(-most, self._to_slew / 32))
        self._flags.drift += slew
        self._to_slew -= slew
        return self._zero


def run(child: Child) -> int:
    wires = child.wires
    try:
        server, device = boot(child.plan.audio)
    except NoDeviceError as error:
        wires.sound_report.put(SoundReport(0, problem=str(error)))
        return NO_DEVICE
    feeder = Feeder(server, wires)
    synth = feeder.synth
    server.setCallback(feeder.feed)
    wires.to_sound.clear()
    sys.setswitchinterval(0.001)
    child.set_up_done()
    server.start()
    seen = stalled = 0
    # pyo takes a new block size from JACK without resizing its buffers, so that calls for a restart.
    while not child.ending and stalled < _STALLED_WATCHES and server.getBufferSize() == synth.block:
        time.sleep(_WATCH_SECONDS)
        if synth.now and not seen:
            wires.sound_report.put(SoundReport(os.getpid(), device, synth.block / synth.rate))
        stalled, seen = stalled + 1 if synth.now == seen else 0, synth.now
        if seen:
            child.beat()
    if child.ending:
        server.stop()  # or JACK would wait for a client that has gone
    # No more than that: stopping a server whose device has gone can hang, and freeing the graph can crash.
    os._exit(DONE if child.ending else LOST_DEVICE)
