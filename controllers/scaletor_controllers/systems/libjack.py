"""The few calls of libjack that MIDI needs.

The JACK-Client package cannot be told which libjack to load, and lets go of the GIL at every call, so its
process callback would have to win that back many times in each period.
"""

import ctypes
import os
import sys
from collections.abc import Callable
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_int, c_size_t, c_uint32, c_ulong, c_void_p
from pathlib import Path
from typing import Any

MIDI_TYPE = b"8 bit raw midi"
NO_START_SERVER = 1
IS_INPUT, IS_OUTPUT = 1, 2

ProcessCallback = CFUNCTYPE(c_int, c_uint32, c_void_p)
ShutdownCallback = CFUNCTYPE(None, c_void_p)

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
    def __init__(self, path: str) -> None:
        # It keeps to its own symbols, whichever other libjack a wheel has brought into the process.
        mode = ctypes.RTLD_LOCAL | getattr(os, "RTLD_DEEPBIND", 0)
        # A call that may wait for the server lets go of the GIL. Those of the process callback keep it.
        waits, quick = _declarer(ctypes.CDLL(path, mode)), _declarer(ctypes.PyDLL(path, mode))
        self.client_open = waits("client_open", c_void_p, c_char_p, c_int, c_void_p)
        self.client_close = waits("client_close", c_int, c_void_p)
        self.activate = waits("activate", c_int, c_void_p)
        self.on_shutdown = waits("on_shutdown", None, c_void_p, ShutdownCallback, c_void_p)
        self.set_xrun_callback = waits("set_xrun_callback", c_int, c_void_p, c_void_p, c_void_p)
        self.set_process_callback = waits("set_process_callback", c_int, c_void_p, ProcessCallback, c_void_p)
        self.get_ports = waits("get_ports", POINTER(c_char_p), c_void_p, c_char_p, c_char_p, c_ulong)
        self.free = waits("free", None, c_void_p)
        self.port_register = waits("port_register", c_void_p, c_void_p, c_char_p, c_char_p, c_ulong, c_ulong)
        self.port_unregister = waits("port_unregister", c_int, c_void_p, c_void_p)
        self.port_name = waits("port_name", c_char_p, c_void_p)
        self.connect = waits("connect", c_int, c_void_p, c_char_p, c_char_p)
        self.port_get_buffer = quick("port_get_buffer", c_void_p, c_void_p, c_uint32)
        self.midi_get_event_count = quick("midi_get_event_count", c_uint32, c_void_p)
        self.midi_event_get = quick("midi_event_get", c_int, POINTER(MidiEvent), c_void_p, c_uint32)
        self.midi_clear_buffer = quick("midi_clear_buffer", None, c_void_p)
        self.midi_event_write = quick("midi_event_write", c_int, c_void_p, c_uint32, c_char_p, c_size_t)


def _declarer(library: ctypes.CDLL) -> Callable[..., Any]:
    def declare(name: str, result: Any, *arguments: Any) -> Any:
        function = library[f"jack_{name}"]
        function.restype, function.argtypes = result, arguments
        return function

    return declare
