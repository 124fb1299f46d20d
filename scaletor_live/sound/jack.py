"""Connects pyo's JACK ports to the loudspeakers, and reads their latency. pyo can do neither reliably."""

import errno
import sys
from collections.abc import Callable
from ctypes import c_uint32
from typing import Self

from scaletor_controllers.libjack import (
    AUDIO_TYPE,
    IS_INPUT,
    IS_PHYSICAL,
    PLAYBACK_LATENCY,
    FramesCallback,
    LibJack,
    ShutdownCallback,
)

from ..library.wav import STEREO
from . import pyo_api
from .output import JACK, Output

CLIENT = "scaletor"
SERVER = Output(JACK, JACK, is_default=True)

_LOOKS_TO_A_CLIENT = 100


def join_server(role: str) -> tuple[LibJack, int] | None:
    """The libjack that pyo calls and a new client of it, if a server is running."""
    if sys.platform == "win32":
        return None
    try:
        library = LibJack(pyo_api.library_file("jack"))
    except AttributeError:  # pyo was built without JACK
        return None
    client = library.join(f"{CLIENT}-{role}")
    return (library, client) if client else None


class Patchbay:
    """A client with no ports and no work in any period, which so costs the server nothing."""

    def __init__(self, library: LibJack, client: int) -> None:
        self._jack, self._client = library, client
        self._speakers: list[tuple[bytes, int]] = []
        self._looks = 0
        self.client_name, self.width = CLIENT, STEREO  # of pyo's client
        self.speaker_count = STEREO
        self.has_lost_server = False

    @classmethod
    def join(cls) -> Self | None:
        """None if no JACK server is running."""
        joined = join_server("patchbay")
        return cls(*joined) if joined else None

    def leave(self) -> None:
        self._jack.client_close(self._client)

    def watch_server(self, on_block_size: Callable[[int], None]) -> None:
        """JACK tells its clients in the order in which they joined, so this hears before pyo does."""
        if self._jack.is_pipewire:  # PipeWire keeps no such order
            return

        def resized(frames: int, _: object) -> int:
            on_block_size(frames)
            return 0

        def ended(_: object) -> None:
            self.has_lost_server = True

        self._callbacks = FramesCallback(resized), ShutdownCallback(ended)
        self._jack.set_buffer_size_callback(self._client, self._callbacks[0], None)
        self._jack.on_shutdown(self._client, self._callbacks[1], None)
        self._jack.activate(self._client)

    def free_name(self) -> str:
        """A name for pyo's client. JACK would rename a second one, and not tell us."""
        names = (CLIENT, *(f"{CLIENT}-{number:02}" for number in range(1, 100)))
        self.client_name = next(name for name in names if not self._port(f"{name}:output_1".encode()))
        return self.client_name

    def connect(self) -> None:
        """Follow the loudspeakers when they change. Otherwise the player's own patching is left alone."""
        self._looks += 1
        # A client of PipeWire can miss a change of the default output, and a new one is told it afresh.
        if self._jack.is_pipewire and self._looks % _LOOKS_TO_A_CLIENT == 0 and (fresh := self.join()):
            self.leave()
            self._client = fresh._client
        speakers = self._find_speakers()
        if speakers == self._speakers:
            return
        ours = [f"{self.client_name}:output_{channel}".encode() for channel in range(1, self.width + 1)]
        for source, (old, _) in zip(ours, self._speakers, strict=False):
            self._jack.disconnect(self._client, source, old)
        results = {
            self._jack.connect(self._client, source, new)
            for source, (new, _) in zip(ours, speakers, strict=False)
        }
        # PipeWire can list a port before it will connect it, so a refusal is tried again next time.
        self._speakers = speakers if results <= {0, errno.EEXIST} else [(name, -1) for name, _ in speakers]

    def latency_frames(self) -> int:
        span = (c_uint32 * 2)()
        if self._speakers and (port := self._port(self._speakers[0][0])):
            self._jack.port_get_latency_range(port, PLAYBACK_LATENCY, span)
        return int(span[1])

    def _find_speakers(self) -> list[tuple[bytes, int]]:
        """The name and identity of a port for each of ours. PipeWire lists its default output first."""
        names = self._jack.port_names(self._client, AUDIO_TYPE, IS_INPUT | IS_PHYSICAL)
        of_first = [name for name in names if name.split(b":")[0] == names[0].split(b":")[0]]
        self.speaker_count = max(STEREO, len(of_first))
        chosen = of_first * STEREO if len(of_first) == 1 else of_first[: self.width]
        ports = [(name, port) for name in chosen if (port := self._port(name))]
        return [(name, self._jack.port_uuid(port)) for name, port in ports]

    def _port(self, name: bytes) -> int | None:
        port: int | None = self._jack.port_by_name(self._client, name)
        return port


def servers() -> list[Output]:
    """The one that is running, if one is."""
    if patchbay := Patchbay.join():
        patchbay.leave()
    return [SERVER] * bool(patchbay)
