"""The sound process: opens the best output, and ends when that is lost or a better one is back."""

import os
import sys
import time

from ...controls.declared.rig import BANK
from ...sound.choice import OutputChoice
from ...sound.device import Device, boot
from ...sound.output import PIPEWIRE, NoDeviceError, Output
from ...sound.synth import compile_sources
from ..child import DONE, LOST_DEVICE, MOVED, NO_DEVICE, Child
from ..launch import SoundChoice, own_outputs, sound_choice
from ..messages import SoundReport, Watch
from .feeder import Feeder

_WATCH_SECONDS = 0.05
_STALLED_WATCHES = 14
# A Bluetooth output takes seconds to wake, and may fill its buffer first.
_WAKING_WATCHES, _SETTLING_BLOCKS = 160, 64


class Supervisor:
    """Watches the device and the other outputs, and says where the sound is."""

    def __init__(self, child: Child, device: Device, choice: OutputChoice, feeder: Feeder) -> None:
        self._child, self._wires = child, child.wires
        self._device, self._choice, self._feeder = device, choice, feeder
        self._heard_on: Output | None = device.output
        self._report: SoundReport | None = None
        self._watch: Watch | None = None
        self._routes: object = None

    def watch(self, wanted: SoundChoice | None) -> int:
        """Until the rig wants something else, or the device is lost. Returns the exit code."""
        synth, seen, stalled = self._feeder.synth, 0, 0
        while not self._child.ending:
            if patchbay := self._device.patchbay:
                if patchbay.has_lost_server:  # which, unlike a silent output, will not wake
                    return LOST_DEVICE
                patchbay.connect()
            time.sleep(_WATCH_SECONDS)
            if sound_choice(self._child.rig) != wanted:
                return MOVED
            self.follow_routes()
            self._feeder.bank.want(self._child.rig[BANK], synth.tone)
            stalled, seen = stalled + 1 if synth.now == seen else 0, synth.now
            if stalled >= (_STALLED_WATCHES if seen > _SETTLING_BLOCKS * synth.block else _WAKING_WATCHES):
                return LOST_DEVICE
            if seen:
                self._child.beat()
                must_move = self._follow_outputs()
                self._tell()
                if must_move:
                    return MOVED
        return DONE

    def follow_routes(self) -> None:
        device = self._device
        routes = own_outputs(self._child.rig), device.server.getNchnls()
        if routes != self._routes:
            self._routes = routes
            self._feeder.synth.mixer.route(*routes)

    def _follow_outputs(self) -> bool:
        """Says whether the sound belongs on another output."""
        outputs = self._wires.outputs.fresh()
        if outputs is None or self._watch is None or self._choice.asked != "auto":
            return False
        self._heard_on = self._device.heard_on(outputs)
        return self._choice.see(outputs) and not (
            self._heard_on and self._heard_on.is_same(self._choice.first)
        )

    def _tell(self) -> None:
        choice, output, wires = self._choice, self._heard_on, self._wires
        choice.first = first = choice.first or self._device.output
        is_needed = choice.asked == "auto" and (first.host == PIPEWIRE or not first.is_same(output))
        watch = Watch(
            choice.asked, first, is_needed, only_pipewire=first.host == self._device.output.host == PIPEWIRE
        )
        if watch != self._watch:
            self._watch = watch
            wires.output_watch.put(watch)
        title = output.title if output else ""
        report = SoundReport(
            os.getpid(),
            title,
            self._device.latency,
            losses=self._feeder.losses,
            channels=self._device.channels,
            bank_problems=self._feeder.bank.problems,
            block_seconds=self._feeder.synth.block / self._feeder.synth.rate,
        )
        if report != self._report:
            self._report = report
            wires.sound_report.put(report)


def run(child: Child) -> int:
    wires = child.wires
    earlier: Watch | None = wires.output_watch.fresh()
    if not (wanted := sound_choice(child.rig)):
        return DONE
    asked, block, width = wanted
    choice = OutputChoice(asked, earlier.first if earlier and earlier.asked == asked else None)
    try:
        device = boot(choice, block, width)
    except NoDeviceError as error:
        wires.sound_report.put(SoundReport(0, problem=str(error)))
        return NO_DEVICE
    wires.outputs.fresh()  # older than the list that was just read
    compile_sources()
    feeder = Feeder(device.server, wires)
    supervisor = Supervisor(child, device, choice, feeder)
    supervisor.follow_routes()  # before the first block, or the click would start in the main mix

    def leave_if_changed(block: int) -> None:
        """pyo would take a new block size from JACK without resizing its buffers, and overrun them."""
        if block != feeder.synth.block:
            os._exit(MOVED)

    def before_each_block() -> None:
        leave_if_changed(device.server.getBufferSize())  # PipeWire may tell pyo first
        feeder.feed()

    if device.patchbay:
        device.patchbay.watch_server(leave_if_changed)
    device.server.setCallback(before_each_block)
    wires.to_sound.clear()
    sys.setswitchinterval(0.001)
    child.set_up_done()
    device.server.start()
    feeder.bank.start()
    code = supervisor.watch(wanted)
    if device.patchbay and code != LOST_DEVICE:
        device.server.stop()  # or JACK would wait for a client that has gone
    # No more than that. Stopping can hang on PortAudio or on a lost device, and freeing the graph can crash.
    os._exit(code)
