"""JACK MIDI, on a JACK server or on PipeWire.

RtMidi is not used here. It reads an event without asking whether JACK still has it, which crashes in a
dropout, and it takes a client for each port, which a server is slow to clear away when their process dies.
"""

import ctypes
import os
import threading
import time
from collections import deque
from collections.abc import Iterator
from itertools import count

from .. import libjack
from ..libjack import IS_INPUT, IS_OUTPUT, MIDI_TYPE, LibJack, MidiEvent
from ..port_names import CLIENT, is_own, is_virtual, virtual_label
from .system import NoMidiError, PortError

_QUEUE = 16384
_FRAME_TIMES = 1 << 32
_ACTIVE_SENSING = b"\xfe"
_LONGEST_FLUSH_SECONDS = 0.25


class JackPort:
    """Messages cross between JACK's thread and ours in a queue."""

    def __init__(self, system: "JackSystem", handle: int, direction: int) -> None:
        self._system, self.handle, self.direction = system, handle, direction
        self.queue: deque[bytes] = deque(maxlen=_QUEUE)

    def read(self) -> Iterator[bytes]:
        while self.queue:
            yield self.queue.popleft()

    def send(self, message: bytes) -> None:
        self.queue.append(bytes(message))

    def close(self) -> None:
        self._system.remove(self)


class JackSystem:
    api = "jack"

    def __init__(self, library: str) -> None:
        try:
            self._jack = jack = LibJack(library)
        except (OSError, AttributeError):
            raise NoMidiError from None
        self.alive = True
        self._active = False
        self._ports: list[JackPort] = []
        self._ports_lock = threading.Lock()
        self._numbers = count(1)
        self._periods = 0
        self._next_frame: int | None = None
        self._misses = self._misses_told = 0
        # A process that joins while the server is clearing away a dead one can have its client renamed, or
        # never woken. The server answers a leaving client after that work, and libjack then starts afresh.
        jack.client_close(self._join("watch"))
        self._client = self._join("live")
        self._callbacks = process, shutdown = (
            libjack.FramesCallback(self._process),
            libjack.ShutdownCallback(self._note_shutdown),
        )
        jack.set_process_callback(self._client, process, None)
        # C's time() leaves a mark where it is pointed. A callback in Python would not do: on closing,
        # libjack cancels the thread that tells of dropouts, which might then be holding the GIL.
        self._dropout = ctypes.c_int64()
        jack.set_xrun_callback(self._client, ctypes.CDLL(None).time, ctypes.byref(self._dropout))
        jack.on_shutdown(self._client, shutdown, None)

    def names(self) -> tuple[list[str], list[str]]:
        return self._list(IS_OUTPUT), self._list(IS_INPUT)

    def open_input(self, name: str) -> JackPort:
        return self._open(name, IS_INPUT)

    def open_output(self, name: str) -> JackPort:
        return self._open(name, IS_OUTPUT)

    def doubtful(self) -> set[str]:
        return set()

    def dropped_out(self) -> bool:
        if marked := bool(self._dropout.value):
            self._dropout.value = 0
        return marked

    def missed_input(self) -> bool:
        before, self._misses_told = self._misses_told, self._misses
        return self._misses_told != before

    def remove(self, port: JackPort) -> None:
        if port.direction == IS_OUTPUT and port.queue:
            # One period writes what is left, and it has been read by the end of the next.
            period, deadline = self._periods + 2, time.monotonic() + _LONGEST_FLUSH_SECONDS
            while self._periods < period and time.monotonic() < deadline:
                time.sleep(0.001)
        with self._ports_lock:
            self._ports.remove(port)
        if self.alive:
            self._jack.port_unregister(self._client, port.handle)

    def close(self) -> None:
        self._jack.client_close(self._client)

    def _join(self, role: str) -> int:
        client = self._jack.join(f"{CLIENT}-{role}")
        if not client:
            raise NoMidiError
        return client

    def _list(self, direction: int) -> list[str]:
        names = map(os.fsdecode, self._jack.port_names(self._client, MIDI_TYPE, direction))
        return [name for name in names if not is_own(name)]

    def _open(self, name: str, direction: int) -> JackPort:
        jack, reads = self._jack, direction == IS_INPUT
        # Until there is a port, the sound need not wait for us in every period.
        self._active = self._active or jack.activate(self._client) == 0
        label = (
            virtual_label(name) if is_virtual(name) else f"{'in' if reads else 'out'} {next(self._numbers)}"
        )
        handle = self._active and jack.port_register(
            self._client, os.fsencode(label), MIDI_TYPE, direction, 0
        )
        if not handle:
            raise PortError
        port = JackPort(self, handle, direction)
        with self._ports_lock:
            # Inputs come first, since one may be patched to an output of ours and share its buffer.
            self._ports.insert(0 if reads else len(self._ports), port)
        ours, theirs = jack.port_name(handle), os.fsencode(name)
        if not is_virtual(name) and jack.connect(
            self._client, *((theirs, ours) if reads else (ours, theirs))
        ):
            port.close()
            raise PortError
        return port

    def _process(self, frames: int, _: object) -> int:
        frame = self._jack.last_frame_time(self._client)
        with self._ports_lock:
            for port in self._ports:
                if buffer := self._jack.port_get_buffer(port.handle, frames):
                    (self._read if port.direction == IS_INPUT else self._write)(buffer, port.queue)
        # Nothing has passed us by if we run in every period, and are done before the next begins.
        if self._next_frame not in (None, frame) or self._jack.last_frame_time(self._client) != frame:
            self._misses += 1
        self._next_frame = (frame + frames) % _FRAME_TIMES
        self._periods += 1
        return 0

    def _read(self, buffer: int, queue: deque[bytes]) -> None:
        for index in range(self._jack.midi_get_event_count(buffer)):
            event = MidiEvent()
            if self._jack.midi_event_get(event, buffer, index) or not event.buffer:
                return  # we are late, and the sender has cleared the buffer for the next period
            if (message := ctypes.string_at(event.buffer, event.size)) and message != _ACTIVE_SENSING:
                queue.append(message)

    def _write(self, buffer: int, queue: deque[bytes]) -> None:
        self._jack.midi_clear_buffer(buffer)
        for written in range(len(queue)):
            # What does not fit waits for the next period, unless it would fit none.
            if self._jack.midi_event_write(buffer, 0, queue[0], len(queue[0])) and written:
                return
            queue.popleft()

    def _note_shutdown(self, _: object) -> None:
        self.alive = False
