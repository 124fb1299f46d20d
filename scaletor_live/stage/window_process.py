"""The window process: shows snapshots, and sends steps back."""

from ..window.app import NoDisplayError, run_window
from .child import DONE, NO_DEVICE, Child


def run(child: Child) -> int:
    def goes_on() -> bool:
        child.beat()
        return not child.ending

    try:
        run_window(child.wires.snapshot.fresh, child.wires.from_window.put, goes_on)
    except NoDisplayError:
        return NO_DEVICE
    return DONE
