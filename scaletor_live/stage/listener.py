"""The listener process: reads the input, and tells the instrument its notes and onsets. It stores nothing."""

import os
import sys
import time
from collections import deque

import numpy as np

from ..controls.declared.rig import LISTEN_BEAT, LISTEN_DEVICE
from ..hearing.beat import HeardOnset
from ..hearing.ear import Ear
from ..hearing.onsets import OnsetEar
from ..hearing.sample_times import SampleTimes
from ..library.wav import STEREO
from ..sound.input import Input, open_input
from ..sound.output import NoDeviceError
from ..sound.permission import REFUSED, PermissionWatch
from .child import DONE, LOST_DEVICE, NO_DEVICE, Child
from .launch import device_asked
from .messages import InputReport

_POLL_SECONDS = 0.025
_SILENT_POLLS = 60  # without one sample, after which the device has gone
_REPORTED_ONSETS = 12


def run(child: Child) -> int:
    asked = child.rig[LISTEN_DEVICE]
    os.environ["JACK_NO_START_SERVER"] = "1"
    try:
        device = open_input(device_asked(asked))
    except NoDeviceError as error:
        child.wires.heard.put(InputReport(problem=str(error)))
        return NO_DEVICE
    sys.setswitchinterval(0.0002)  # JACK's thread needs the GIL, and the whole graph waits for it
    child.set_up_done()
    child.wires.own_sound.clear()
    child.wires.flags.listening = True
    try:
        _listen(child, device, asked)
    except NoDeviceError:
        return LOST_DEVICE
    finally:
        child.wires.flags.listening = False
    return DONE


def _listen(child: Child, device: Input, asked: str) -> None:
    ear, onset_ear, times = Ear(device.rate), OnsetEar(device.rate), SampleTimes(device.rate)
    wires, silent_polls, latency, permission = child.wires, 0, 0.0, PermissionWatch(device.rate)
    report, onsets = InputReport(device.title), deque[HeardOnset](maxlen=_REPORTED_ONSETS)
    while (rig := child.rig)[LISTEN_DEVICE] == asked and not child.ending:
        time.sleep(_POLL_SECONDS)
        child.beat()
        samples = device.read()
        began = times.first_of(len(samples), wires.now())
        silent_polls = 0 if len(samples) else silent_polls + 1
        if silent_polls > _SILENT_POLLS:
            raise NoDeviceError
        if sound := wires.sound_report.fresh():
            latency = sound.latency
        if blocks := [*wires.own_sound.take()]:
            own = np.frombuffer(b"".join(b.frames for b in blocks), np.float32).reshape(-1, STEREO)
            ear.hear_own(own, blocks[-1].rate)
            if rig[LISTEN_BEAT]:
                onset_ear.hear_own(own, blocks[-1].rate, blocks[0].time, latency)
        permission.hear(samples)
        before, problem = report, REFUSED if permission.seems_refused else ""
        for frame in ear.hear(samples):
            report = report._replace(notes=frame.notes, level=frame.level, problem=problem)
        if rig[LISTEN_BEAT] and (found := onset_ear.hear(samples, began)):
            onsets += found
            report = report._replace(onsets=tuple(onsets))
        if report is not before:
            wires.heard.put(report)
