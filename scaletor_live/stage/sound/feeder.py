"""Puts timed events on exact samples, and keeps stage time in step with the sound device."""

import os
import traceback
from functools import partial

from ...music.events import Hush
from ...music.fader_move import FaderMove
from ...sound.bank.live_bank import LiveBank
from ...sound.bank.sampler import SampleSource
from ...sound.pyo_api import Node
from ...sound.synth import Synth
from ...wires import Wires
from ..messages import Cut, TapeBlock, Timed

_WINDOW_SECONDS = 0.25
_METER_SAMPLES = 1024
_SLEW = 0.01  # of the time that passes
_LEAP_SECONDS = 0.15


class Feeder:
    """Runs in the audio thread, before each block."""

    def __init__(self, server: Node, wires: Wires) -> None:
        self.bank = LiveBank()
        self.synth = Synth(server, [partial(SampleSource, self.bank.find)])
        self.losses = 0  # times that events did not fit the wire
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
        if (self._flags.taping or self._flags.listening) and synth.now:
            began = zero + (synth.now - synth.block) / synth.rate
            block = TapeBlock(began, synth.rate, synth.last_block().tobytes())
            if self._flags.taping:
                self._wires.tape.put(block)
            if self._flags.listening:
                self._wires.own_sound.put(block)
        if self._restarts != self._flags.restarts:
            self._restarts = self._flags.restarts
            self._hush()
        for message in self._wires.to_sound.take():
            match message:
                case Timed(events):
                    for when, event in events:
                        synth.schedule(max(synth.now, round((when - zero) * synth.rate)), event)
                case FaderMove():
                    synth.move(message)
                case Cut():
                    synth.drop_notes_to_come()
        if self._wires.to_sound.lost():  # a note-off may be among them
            self._hush()
            self.losses += 1
        synth.prepare()
        if synth.now % _METER_SAMPLES < synth.block:
            meters = [channel.meter * synth.mixer.volume for channel in synth.channels.values()]
            self._flags.meters[: len(meters)] = meters

    def _hush(self) -> None:
        self.synth.drop_notes_to_come()
        self.synth.schedule(self.synth.now, Hush(0, 0))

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
