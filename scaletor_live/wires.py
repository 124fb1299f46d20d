"""Shared memory between the processes of a performance.

Nothing here takes a lock or waits, so a process that freezes or dies in mid-write holds up no other.
"""

import ctypes
import pickle
import struct
import time
import zlib
from collections.abc import Iterator
from multiprocessing.sharedctypes import RawArray, RawValue
from typing import Any

_HEADER = struct.Struct("II")  # length and checksum


def _framed(message: object) -> bytes:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return _HEADER.pack(len(body), zlib.crc32(body)) + body


class Ring:
    """Messages in order, from one writer to one reader. When it is full, new ones are dropped."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._bytes = RawArray(ctypes.c_ubyte, size)
        self._written, self._read = RawValue(ctypes.c_uint64), RawValue(ctypes.c_uint64)

    def put(self, message: object) -> None:
        frame, start = _framed(message), self._written.value
        if start + len(frame) - self._read.value <= self._size:
            view, place = memoryview(self._bytes).cast("B"), start % self._size
            first = min(len(frame), self._size - place)
            view[place : place + first], view[: len(frame) - first] = frame[:first], frame[first:]
            self._written.value = start + len(frame)

    def take(self) -> Iterator[Any]:
        while (start := self._read.value) < self._written.value:
            length, checksum = _HEADER.unpack(self._slice(start, _HEADER.size))
            body = self._slice(start + _HEADER.size, min(length, self._size))
            if zlib.crc32(body) != checksum or not length:
                return  # on some processors the count can arrive before the bytes
            self._read.value = start + _HEADER.size + length
            yield pickle.loads(body)

    def clear(self) -> None:
        """For the reader: skip what was meant for one that has died."""
        self._read.value = self._written.value

    def _slice(self, start: int, length: int) -> bytes:
        view, place = memoryview(self._bytes).cast("B"), start % self._size
        return bytes(view[place : place + length]) + bytes(view[: max(0, place + length - self._size)])


class Latest:
    """The newest message of one writer, for any number of readers."""

    def __init__(self, size: int) -> None:
        self._bytes = RawArray(ctypes.c_ubyte, size)
        self._count = RawValue(ctypes.c_uint64)
        self._seen = 0

    def put(self, message: object) -> None:
        frame = _framed(message)
        if len(frame) <= len(self._bytes):
            memoryview(self._bytes).cast("B")[: len(frame)] = frame
            self._count.value += 1

    def fresh(self) -> Any:
        """The message, or None if this process has had it already or it is being written."""
        count = self._count.value
        if count == self._seen:
            return None
        view = memoryview(self._bytes).cast("B")
        length, checksum = _HEADER.unpack(view[: _HEADER.size])
        body = bytes(view[_HEADER.size : _HEADER.size + length])
        if zlib.crc32(body) != checksum or not length:
            return None
        self._seen = count
        return pickle.loads(body)


class Flags(ctypes.Structure):
    _fields_ = (
        ("drift", ctypes.c_double),  # how far the audio clock has fallen behind the computer's
        ("restarts", ctypes.c_int),  # of the instrument
        ("stopping", ctypes.c_bool),  # the instrument is to end
        ("closing", ctypes.c_bool),  # it has, and now the rest are to
        ("state_is_saved", ctypes.c_bool),  # by this performance, so a restart can take it up
        ("taping", ctypes.c_bool),
        ("wants_stands", ctypes.c_bool),
        ("may_sound", ctypes.c_bool * (16 * 128)),  # notes on MIDI out, to be ended after a crash
        ("heartbeats", ctypes.c_uint32 * 8),
    )


class Wires:
    def __init__(self) -> None:
        self.flags: Any = RawValue(Flags)
        self.to_sound, self.tape = Ring(1 << 19), Ring(1 << 21)
        self.to_ports, self.from_ports = Ring(1 << 19), Ring(1 << 20)
        self.from_window = Ring(1 << 17)
        self.to_launcher, self.from_launcher = Ring(1 << 16), Ring(1 << 16)
        self.snapshot, self.for_stands = Latest(1 << 21), Latest(1 << 15)
        self.sound_report, self.port_report, self.stands_report = (Latest(1 << 16) for _ in range(3))
        self.notes_port = Latest(1 << 12)  # its name, for a ports process that outlasts the instrument

    def now(self) -> float:
        """Stage time, in seconds. It keeps step with the audio device, so notes fall on exact samples."""
        return time.perf_counter() - float(self.flags.drift)
