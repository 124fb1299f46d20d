"""The few calls of libjack that MIDI and sound need.

The JACK-Client package cannot be told which libjack to load, and lets go of the GIL at every call, so its
process callback would have to win that back many times in each period.
"""

import ctypes
import os
import sys
from collections.abc import Callable
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_int, c_size_t, c_uint32, c_uint64, c_ulong, c_void_p
from itertools import takewhile
from pathlib import Path
from typing import Any

MIDI_TYPE, AUDIO_TYPE = b"8 bit raw midi", b"32 bit float mono audio"
IS_INPUT, IS_OUTPUT, IS_PHYSICAL = 1, 2, 4
PLAYBACK_LATENCY = 1

FramesCallback = CFUNCTYPE(c_int, c_uint32, c_void_p)
ShutdownCallback = CFUNCTYPE(None, c_void_p)

_NO_START_SERVER = 1
_PIPEWIRE_FOLDERS = ("lib*/pipewire-0.3/jack", "lib/*-linux-*/pipewire-0.3/jack")


class MidiEvent(ctypes.Structure):
    _fields_ = (("time", c_uint32), ("size", c_size_t), ("buffer", c_void_p))


def of_the_system() -> list[str]:
    """Under `pw-jack`, this is PipeWire's."""
    return ["libjack.so.0"] if sys.platform == "linux" else []


def of_pipewire() -> list[str]:
    found = (path for folder in _PIPEWIRE_FOLDERS for path in Path("/usr").glob(f"{folder}/libjack.so.0"))
    return sorted(map(str, found))


class LibJack:
    """Raises OSError if there is no such library, and AttributeError if it does not hold JACK."""

    def __init__(self, path: str) -> None:
        # It keeps to its own symbols, whichever other libjack a wheel has brought into the process.
        mode = ctypes.RTLD_LOCAL | getattr(os, "RTLD_DEEPBIND", 0)
        # A call that may wait for the server lets go of the GIL. Those of the process callback keep it.
        library = ctypes.CDLL(path, mode)
        waits, quick = _declarer(library), _declarer(ctypes.PyDLL(path, mode))
        self.is_pipewire = hasattr(library, "pw_get_library_version")
        self._client_open = waits("client_open", c_void_p, c_char_p, c_int, c_void_p)
        self.client_close = waits("client_close", c_int, c_void_p)
        self.activate = waits("activate", c_int, c_void_p)
        self.on_shutdown = waits("on_shutdown", None, c_void_p, ShutdownCallback, c_void_p)
        self.set_xrun_callback = waits("set_xrun_callback", c_int, c_void_p, c_void_p, c_void_p)
        self.set_process_callback = waits("set_process_callback", c_int, c_void_p, FramesCallback, c_void_p)
        self._get_ports = waits("get_ports", POINTER(c_char_p), c_void_p, c_char_p, c_char_p, c_ulong)
        self._free = waits("free", None, c_void_p)
        self.port_register = waits("port_register", c_void_p, c_void_p, c_char_p, c_char_p, c_ulong, c_ulong)
        self.port_unregister = waits("port_unregister", c_int, c_void_p, c_void_p)
        self.port_name = waits("port_name", c_char_p, c_void_p)
        self.connect = waits("connect", c_int, c_void_p, c_char_p, c_char_p)
        self.disconnect = waits("disconnect", c_int, c_void_p, c_char_p, c_char_p)
        self.port_by_name = waits("port_by_name", c_void_p, c_void_p, c_char_p)
        self.port_uuid = waits("port_uuid", c_uint64, c_void_p)
        self.port_get_latency_range = waits("port_get_latency_range", None, c_void_p, c_int, c_void_p)
        self.get_sample_rate = waits("get_sample_rate", c_uint32, c_void_p)
        self.set_buffer_size_callback = waits(
            "set_buffer_size_callback", c_int, c_void_p, FramesCallback, c_void_p
        )
        self.last_frame_time = quick("last_frame_time", c_uint32, c_void_p)
        self.port_get_buffer = quick("port_get_buffer", c_void_p, c_void_p, c_uint32)
        self.midi_get_event_count = quick("midi_get_event_count", c_uint32, c_void_p)
        self.midi_event_get = quick("midi_event_get", c_int, POINTER(MidiEvent), c_void_p, c_uint32)
        self.midi_clear_buffer = quick("midi_clear_buffer", None, c_void_p)
        self.midi_event_write = quick("midi_event_write", c_int, c_void_p, c_uint32, c_char_p, c_size_t)

    def join(self, name: str) -> int | None:
        """A new client, or None if no server is running."""
        client: int | None = self._client_open(name.encode(), _NO_START_SERVER, None)
        return client

    def port_names(self, client: int, kind: bytes, flags: int) -> list[bytes]:
        if not (listed := self._get_ports(client, None, kind, flags)):
            return []
        names = list(takewhile(bool, listed))
        self._free(listed)
        return names


def _declarer(library: ctypes.CDLL) -> Callable[..., Any]:
    def declare(name: str, result: Any, *arguments: Any) -> Any:
        function = library[f"jack_{name}"]
        function.restype, function.argtypes = result, arguments
        return function

    return declare
