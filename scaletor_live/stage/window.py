"""The window process: shows snapshots, and sends steps back."""

from functools import partial

from ..controls.control import Step
from ..window.app import run_window
from ..window.display import NoDisplayError
from . import memory
from .child import DONE, NO_DEVICE, Child
from .probes import apart, every_device
from .snapshots import Snapshots


def run(child: Child) -> int:
    def goes_on() -> bool:
        child.beat()
        return not child.ending

    def send(step: Step) -> None:
        child.wires.from_window.put(step)  # if there is no room, the instrument says so

    child.set_up_done()
    memory.return_gaps_now_and_then()
    try:
        run_window(Snapshots(child.wires).fresh, send, goes_on, partial(apart, every_device))
    except NoDisplayError:
        return NO_DEVICE
    return DONE
