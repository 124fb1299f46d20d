"""Real MIDI ports, through RtMidi. They are polled, since a callback would run on the driver's thread."""

import ctypes
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from .rtmidi_binding import Binding

CLIENT = "scaletor"
_OWN = re.compile(rf"{CLIENT}-(in|out|live)(-[0-9]+)?:")
if sys.platform == "linux" and sys.version_info >= (3, 13):
    with suppress(OSError):  # the libjack in supriya-midi's wheel cannot reach the system's server
        ctypes.CDLL("libjack.so.0", ctypes.RTLD_GLOBAL)
_RTMIDI = Binding()
_FAILURES = _RTMIDI.failures
_NO_START_SERVER = 1


class NoMidiError(Exception):
    """There is no MIDI system of the kind asked for."""


class Ports:
    def __init__(self, api: str = "auto") -> None:
        self._jack: _JackWatch | None = None
        self._inputs: dict[str, Any] = {}
        self._outputs: dict[str, Any] = {}
        for self.api in ("native", "jack") if api == "auto" else (api,):
            with suppress(*_FAILURES, NoMidiError):
                self._listers = (
                    self._client(_RTMIDI.midi_in, "ports"),
                    self._client(_RTMIDI.midi_out, "ports"),
                )
                return
        raise NoMidiError

    @property
    def alive(self) -> bool:
        """Once JACK's server has gone, its clients cannot safely be used or even closed."""
        return self._jack is None or self._jack.alive

    def dropped_out(self) -> bool:
        """Whether JACK has missed a period since we last asked. The MIDI of that period may be lost."""
        return self._jack is not None and self._jack.dropped_out()

    def names(self) -> tuple[list[str], list[str]]:
        """Inputs and outputs, without our own."""
        inputs, outputs = ([n for n in _names(lister) if not _OWN.match(n)] for lister in self._listers)
        return inputs, outputs

    def keep_open(self, inputs: Iterable[str], outputs: Iterable[str]) -> list[str]:
        """Open these and close the rest. Returns those that would not open."""
        failed = []
        for held, wanted, kind in (
            (self._inputs, inputs, _RTMIDI.midi_in),
            (self._outputs, outputs, _RTMIDI.midi_out),
        ):
            for name in held.keys() - set(wanted):
                _close(held.pop(name))
            for name in sorted(set(wanted) - held.keys()):
                try:
                    held[name] = self._open(kind, name)
                except _FAILURES:
                    failed.append(name)
        return failed

    def is_open(self, output: str) -> bool:
        return output in self._outputs

    def receive(self) -> Iterator[tuple[str, bytes]]:
        for name, port in self._inputs.items():
            while message := port.get_message():
                if message[0]:
                    yield name, bytes(message[0])

    def send(self, output: str, message: bytes) -> None:
        if port := self._outputs.get(output):
            with suppress(*_FAILURES):  # unplugged since the list was last read
                port.send_message(message)

    def close(self) -> None:
        self.keep_open((), ())
        for lister in self._listers:
            lister.delete()
        if self._jack:
            self._jack.close()

    def _client(self, kind: Any, role: str) -> Any:
        if self.api == "jack":
            self._jack = self._jack or _JackWatch()
        native = {"darwin": "coremidi", "win32": "winmm"}.get(sys.platform, "alsa")
        api = native if self.api == "native" else self.api
        if not _RTMIDI.has(api):
            raise NoMidiError
        return kind(api, f"{CLIENT}-{role}")

    def _open(self, kind: Any, name: str) -> Any:
        """A name made by `virtual` is a port of our own, for other programs to find."""
        is_input = kind == _RTMIDI.midi_in
        port = self._client(kind, "live" if is_virtual(name) else "in" if is_input else "out")
        try:
            if is_virtual(name):
                port.open_virtual_port(name.partition(":")[2])
            else:
                port.open_port(_names(port).index(name), "in" if is_input else "out")
        except _FAILURES:
            port.delete()
            raise
        return port


def virtual(name: str) -> str:
    return f"{CLIENT}:{name}"


def is_virtual(name: str) -> bool:
    return name.startswith(virtual(""))


def _names(client: Any) -> list[str]:
    try:
        return [name or "" for name in client.get_ports()]
    except _FAILURES:  # a port went away while the list was being read
        return [name or "" for name in client.get_ports()]


def _close(port: Any) -> None:
    with suppress(*_FAILURES):
        port.close_port()
    port.delete()


class _JackWatch:
    """RtMidi does not say whether a JACK server is there, goes or drops out, so we ask its own libjack."""

    def __init__(self) -> None:
        extension = sys.modules.get("rtmidi._rtmidi")
        try:
            self._library = jack = ctypes.CDLL(extension.__file__ if extension else None)
            jack.jack_client_open.restype = ctypes.c_void_p
        except AttributeError:
            raise NoMidiError from None
        # A process that joins while the server is clearing away a dead one's clients can have its own
        # never woken. The server answers a leaving client after that work, and libjack then starts afresh.
        jack.jack_client_close(self._join())
        self._client = self._join()
        self.alive = True
        self._callback = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(lambda _: setattr(self, "alive", False))
        jack.jack_on_shutdown(self._client, self._callback, None)
        # C's time() leaves a mark where it is pointed. A callback in Python would wait for the GIL,
        # which RtMidi holds while it waits for JACK.
        self._dropout = ctypes.c_int64()
        jack.jack_set_xrun_callback(self._client, ctypes.CDLL(None).time, ctypes.byref(self._dropout))
        jack.jack_activate(self._client)

    def dropped_out(self) -> bool:
        if marked := bool(self._dropout.value):
            self._dropout.value = 0
        return marked

    def close(self) -> None:
        self._library.jack_client_close(self._client)

    def _join(self) -> ctypes.c_void_p:
        client = self._library.jack_client_open(f"{CLIENT}-watch".encode(), _NO_START_SERVER, None)
        if not client:
            raise NoMidiError
        return ctypes.c_void_p(client)
