"""Shared memory between the processes of a performance.

Nothing here takes a lock or waits, so a process that freezes or dies in mid-write holds up no other.

Python has no memory barriers, and on ARM one process can see another's writes in any order. So a reader
trusts nothing but a frame itself. Each carries a serial number that is never used twice, under the same
checksum as its body: old bytes have the wrong number, and a mixture of old and new has the wrong checksum.
"""

import ctypes
import pickle
import struct
import time
import zlib
from collections.abc import Callable, Iterator
from multiprocessing.sharedctypes import RawArray, RawValue
from typing import Any

ROLES = "instrument", "sound", "ports", "window", "stands", "listener"

_HEADER = struct.Struct("<QII")  # serial number, length and checksum


def _checksum(serial: int, body: bytes) -> int:
    return zlib.crc32(body, zlib.crc32(struct.pack("<QI", serial, len(body))))


def _framed(serial: int, message: object) -> bytes:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return _HEADER.pack(serial, len(body), _checksum(serial, body)) + body


class _Wire:
    """Bytes that wrap round, with one writing process at a time."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._bytes = RawArray(ctypes.c_ubyte, size)

    def _write(self, start: int, frame: bytes) -> None:
        view, place = memoryview(self._bytes).cast("B"), start % self._size
        first = min(len(frame), self._size - place)
        view[place : place + first], view[: len(frame) - first] = frame[:first], frame[first:]

    def _slice(self, start: int, length: int) -> bytes:
        view, place = memoryview(self._bytes).cast("B"), start % self._size
        return bytes(view[place : place + length]) + bytes(view[: max(0, place + length - self._size)])

    def _frame_at(self, start: int, is_wanted: Callable[[int], bool]) -> tuple[int, bytes] | None:
        """The serial number and the body, if all of a wanted frame has arrived."""
        serial, length, checksum = _HEADER.unpack(self._slice(start, _HEADER.size))
        if not is_wanted(serial) or not 0 < length < self._size:
            return None
        body = self._slice(start + _HEADER.size, length)
        return (serial, body) if _checksum(serial, body) == checksum else None


class Ring(_Wire):
    """Messages in order, to one reader. A frame's serial number is the count of the bytes before it.

    When the ring is full new messages are dropped, and both ends are told.
    """

    def __init__(self, size: int) -> None:
        super().__init__(size)
        self._written, self._read = RawValue(ctypes.c_uint64), RawValue(ctypes.c_uint64)
        self._dropped, self._dropped_and_told = RawValue(ctypes.c_uint64), RawValue(ctypes.c_uint64)

    def put(self, message: object) -> bool:
        """Says whether there was room."""
        # A writer that died just before counting its frame has used that serial number up.
        if left := self._body_at(self._written.value):
            self._written.value += _HEADER.size + len(left)
        start = self._written.value
        frame = _framed(start, message)
        if start + len(frame) - self._read.value > self._size:
            self._dropped.value += 1
            return False
        self._write(start, frame)
        self._written.value = start + len(frame)
        return True

    @property
    def has_news(self) -> bool:
        return bool(self._read.value < self._written.value)

    def take(self) -> Iterator[Any]:
        while (start := self._read.value) < self._written.value and (body := self._body_at(start)):
            self._read.value = start + _HEADER.size + len(body)
            yield pickle.loads(body)

    def lost(self) -> int:
        """For the reader: how many were dropped since it last asked. None, until it has caught up."""
        dropped, told = self._dropped.value, self._dropped_and_told.value
        if dropped == told or self._read.value < self._written.value:
            return 0
        self._dropped_and_told.value = dropped
        return int(dropped - told)

    def clear(self) -> None:
        """For the reader: skip what was meant for one that has died."""
        self._read.value = self._written.value
        self._dropped_and_told.value = self._dropped.value

    def _body_at(self, start: int) -> bytes | None:
        frame = self._frame_at(start, start.__eq__)
        return frame and frame[1]


class Latest(_Wire):
    """The newest message, for any number of readers."""

    def __init__(self, size: int) -> None:
        super().__init__(size)
        self._serial = RawValue(ctypes.c_uint64)
        self._seen = 0

    def __getstate__(self) -> dict[str, Any]:
        """A new process has seen nothing, whatever the one that starts it has."""
        return vars(self) | {"_seen": 0}

    def put(self, message: object) -> None:
        self._serial.value += 1
        frame = _framed(self._serial.value, message)
        if len(frame) > self._size:
            raise OverflowError(f"a message of {len(frame)} bytes does not fit a wire of {self._size}")
        self._write(0, frame)

    def fresh(self) -> Any:
        """The message, or None if this process has had it already or it is being written."""
        if not (frame := self._frame_at(0, self._seen.__lt__)):
            return None
        self._seen, body = frame
        return pickle.loads(body)


class Flags(ctypes.Structure):
    _fields_ = (
        ("drift", ctypes.c_double),  # how far the audio clock has fallen behind the computer's
        ("restarts", ctypes.c_int),  # of the instrument
        ("dropouts", ctypes.c_uint32),  # of JACK, in which MIDI that we sent may have been lost
        ("missed_inputs", ctypes.c_uint32),  # the times that MIDI which was sent to us may have been
        ("stopping", ctypes.c_bool),  # the instrument is to end
        ("closing", ctypes.c_bool),  # it has, and now the rest are to
        ("state_is_saved", ctypes.c_bool),  # by this performance, so a restart can take it up
        ("taping", ctypes.c_bool),
        ("listening", ctypes.c_bool),
        ("mts_is_taken", ctypes.c_bool),  # by another source, living or dead
        ("may_sound", ctypes.c_bool * (16 * 128)),  # notes on MIDI out, to be ended after a crash
        # What else has been done to the synths on MIDI out, and must be undone.
        ("is_in_mpe_zone", ctypes.c_bool),
        ("is_mts_source", ctypes.c_bool),
        ("retuned", ctypes.c_bool * 128),
        ("bent", ctypes.c_bool * 16),
        ("meters", ctypes.c_float * 16),  # the peak of each voice, where 1 is full scale
        ("heartbeats", ctypes.c_uint32 * 8),
    )


class Wires:
    def __init__(self) -> None:
        self.flags: Any = RawValue(Flags)
        self.to_sound, self.tape = Ring(1 << 19), Ring(1 << 21)
        self.to_ports, self.from_ports = Ring(1 << 19), Ring(1 << 20)
        self.from_window = Ring(1 << 17)
        self.to_launcher = {role: Ring(1 << 16) for role in ROLES}
        self.from_launcher = Ring(1 << 16)
        self.snapshot, self.for_stands = Latest(1 << 21), Latest(1 << 17)
        self.field, self.values = Latest(1 << 22), Latest(1 << 21)
        self.sound_report, self.port_report, self.stands_report = (Latest(1 << 16) for _ in range(3))
        self.own_sound, self.heard = Ring(1 << 19), Latest(1 << 14)
        self.rig = Latest(1 << 17)
        self.standing = Latest(1 << 15)  # for an instrument that takes over from one that has died
        self.outputs = Latest(1 << 16)  # the sound outputs that are there now, while they are watched
        self.output_watch = Latest(1 << 14)
        self.notes_port = Latest(1 << 14)  # its name, for a ports process that outlasts the instrument

    def now(self) -> float:
        """Stage time, in seconds. It keeps step with the audio device, so notes fall on exact samples."""
        return time.perf_counter() - float(self.flags.drift)
