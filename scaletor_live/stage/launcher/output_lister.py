"""Lists the sound outputs for the sound process, whose own list froze when it opened one.

It runs on a thread of the launcher, and only while the sound process asks for it.
"""

import threading

from ...sound import pipewire
from ...wires import Wires
from ..messages import Watch
from ..probes import apart, every_output

_SECONDS = 1.0


class OutputLister:
    def __init__(self, wires: Wires) -> None:
        self._wires = wires
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._list, daemon=True)

    def __enter__(self) -> None:
        self._thread.start()

    def __exit__(self, *_: object) -> None:
        self._ended.set()
        self._thread.join(2 * _SECONDS)

    def _list(self) -> None:
        watch: Watch | None = None
        while not self._ended.wait(_SECONDS):
            watch = self._wires.output_watch.fresh() or watch
            if watch and watch.is_needed:
                outputs = pipewire.outputs() if watch.only_pipewire else apart(every_output)
                if outputs is not None:
                    self._wires.outputs.put(outputs)
