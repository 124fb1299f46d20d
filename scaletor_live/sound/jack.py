"""Connects pyo's JACK ports to the loudspeakers, and reads their latency. pyo can do neither reliably."""

import ctypes
import errno
import sys
from collections.abc import Callable
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_int, c_uint32, c_uint64, c_ulong, c_void_p
from typing import Self

from . import pyo_api
from .output import JACK, Output

CLIENT = "scaletor"
SERVER = Output(JACK, JACK, is_default=True)

_NO_START_SERVER, _PHYSICAL_INPUT, _PLAYBACK = 1, 1 | 4, 1
_LOOKS_TO_A_CLIENT = 100
_BlockCallback = CFUNCTYPE(c_int, c_uint32, c_void_p)
_FUNCTIONS = {
    "jack_activate": (c_int, c_void_p),
    "jack_client_open": (c_void_p, c_char_p, c_int, c_void_p),
    "jack_client_close": (c_int, c_void_p),
    "jack_connect": (c_int, c_void_p, c_char_p, c_char_p),
    "jack_disconnect": (c_int, c_void_p, c_char_p, c_char_p),
    "jack_free": (None, c_void_p),
    "jack_get_ports": (POINTER(c_char_p), c_void_p, c_char_p, c_char_p, c_ulong),
    "jack_port_by_name": (c_void_p, c_void_p, c_char_p),
    "jack_port_get_latency_range": (None, c_void_p, c_int, c_void_p),
    "jack_port_uuid": (c_uint64, c_void_p),
    "jack_set_buffer_size_callback": (c_int, c_void_p, _BlockCallback, c_void_p),
}


class Patchbay:
    """A client with no ports and no work in any period, which so costs the server nothing."""

    def __init__(self, library: ctypes.CDLL, client: int) -> None:
        self._jack, self._client = library, client
        self._speakers: list[tuple[bytes, int]] = []
        self._is_pipewire, self._looks = hasattr(library, "pw_get_library_version"), 0
        self.client_name = CLIENT

    @classmethod
    def join(cls) -> Self | None:
        """None if no JACK server is running."""
        if sys.platform == "win32":
            return None
        library = pyo_api.library("jack")
        if not hasattr(library, "jack_client_open"):
            return None
        for name, (result, *arguments) in _FUNCTIONS.items():
            function = getattr(library, name)
            function.restype, function.argtypes = result, arguments
        client = library.jack_client_open(f"{CLIENT}-patchbay".encode(), _NO_START_SERVER, None)
        return cls(library, client) if client else None

    def leave(self) -> None:
        self._jack.jack_client_close(self._client)

    def on_block_size(self, hear: Callable[[int], None]) -> None:
        """JACK tells its clients in the order in which they joined, so this hears before pyo does."""
        if self._is_pipewire:  # PipeWire keeps no such order
            return

        def callback(frames: int, _: object) -> int:
            hear(frames)
            return 0

        self._callback = _BlockCallback(callback)
        self._jack.jack_set_buffer_size_callback(self._client, self._callback, None)
        self._jack.jack_activate(self._client)

    def free_name(self) -> str:
        """A name for pyo's client. JACK would rename a second one, and not tell us."""
        names = (CLIENT, *(f"{CLIENT}-{number:02}" for number in range(1, 100)))
        self.client_name = next(name for name in names if not self._port(f"{name}:output_1".encode()))
        return self.client_name

    def connect(self) -> None:
        """Follow the loudspeakers when they change. Otherwise the player's own patching is left alone."""
        self._looks += 1
        # A client of PipeWire can miss a change of the default output, and a new one is told it afresh.
        if self._is_pipewire and self._looks % _LOOKS_TO_A_CLIENT == 0 and (fresh := self.join()):
            self.leave()
            self._client = fresh._client
        speakers = self._find_speakers()
        if speakers == self._speakers:
            return
        ours = [f"{self.client_name}:output_{channel}".encode() for channel in (1, 2)]
        for source, (old, _) in zip(ours, self._speakers, strict=False):
            self._jack.jack_disconnect(self._client, source, old)
        results = {
            self._jack.jack_connect(self._client, source, new)
            for source, (new, _) in zip(ours, speakers, strict=False)
        }
        # PipeWire can list a port before it will connect it, so a refusal is tried again next time.
        self._speakers = speakers if results <= {0, errno.EEXIST} else [(name, -1) for name, _ in speakers]

    def latency_frames(self) -> int:
        span = (c_uint32 * 2)()
        if self._speakers and (port := self._port(self._speakers[0][0])):
            self._jack.jack_port_get_latency_range(port, _PLAYBACK, span)
        return int(span[1])

    def _find_speakers(self) -> list[tuple[bytes, int]]:
        """The name and identity of a left and a right port. PipeWire lists its default output first."""
        names = self._physical()
        of_first = [name for name in names if name.split(b":")[0] == names[0].split(b":")[0]]
        ports = [(name, port) for name in (of_first * 2)[:2] if (port := self._port(name))]
        return [(name, self._jack.jack_port_uuid(port)) for name, port in ports]

    def _physical(self) -> list[bytes]:
        names: list[bytes] = []
        listed = self._jack.jack_get_ports(self._client, None, b"audio", _PHYSICAL_INPUT)
        if listed:
            while name := listed[len(names)]:
                names.append(name)
            self._jack.jack_free(listed)
        return names

    def _port(self, name: bytes) -> int | None:
        port: int | None = self._jack.jack_port_by_name(self._client, name)
        return port


def servers() -> list[Output]:
    """The one that is running, if one is."""
    if patchbay := Patchbay.join():
        patchbay.leave()
    return [SERVER] * bool(patchbay)
