"""The listener process: reads the input, and tells the instrument which notes it hears. It stores nothing."""

import os
import sys
import time

import numpy as np

from ..controls.declared.rig import LISTEN_DEVICE
from ..hearing.ear import Ear
from ..library.wav import STEREO
from ..sound.input import Input, open_input
from ..sound.output import NoDeviceError
from .child import DONE, LOST_DEVICE, NO_DEVICE, Child
from .launch import device_asked
from .messages import InputReport

_POLL_SECONDS = 0.025
_SILENT_POLLS = 60  # without one sample, after which the device has gone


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
    ear, wires, silent_polls = Ear(device.rate), child.wires, 0
    while child.rig[LISTEN_DEVICE] == asked and not child.ending:
        time.sleep(_POLL_SECONDS)
        child.beat()
        if blocks := [*wires.own_sound.take()]:
            ear.hear_own(
                np.frombuffer(b"".join(b.frames for b in blocks), np.float32).reshape(-1, STEREO),
                blocks[-1].rate,
            )
        samples = device.read()
        silent_polls = 0 if len(samples) else silent_polls + 1
        if silent_polls > _SILENT_POLLS:
            raise NoDeviceError
        for frame in ear.hear(samples):
            wires.heard.put(InputReport(device.title, frame.notes, frame.level))
