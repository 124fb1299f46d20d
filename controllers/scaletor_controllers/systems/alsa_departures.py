"""Hears ALSA's sequencer announce the ports that go away.

A device that is back before the list is next read gets its old name again, but not our connection to it.
"""

import ctypes
from collections.abc import Iterator

from ..port_names import CLIENT

_INPUT, _NONBLOCKING = 2, 1
_WRITABLE_AND_UNLISTED, _APPLICATION = 1 << 1 | 1 << 7, 1 << 20
_ANNOUNCER = 0, 1
_PORT_EXIT = 64


class _Event(ctypes.Structure):
    _fields_ = (
        ("type", ctypes.c_ubyte),
        ("header", ctypes.c_ubyte * 15),
        ("client", ctypes.c_ubyte),
        ("port", ctypes.c_ubyte),
    )


class Departures:
    def __init__(self) -> None:
        self._alsa = alsa = ctypes.CDLL("libasound.so.2")
        self._client = client = ctypes.c_void_p()
        if alsa.snd_seq_open(ctypes.byref(client), b"default", _INPUT, _NONBLOCKING) >= 0:
            alsa.snd_seq_set_client_name(client, f"{CLIENT}-ports".encode())
            port = alsa.snd_seq_create_simple_port(
                client, b"departures", _WRITABLE_AND_UNLISTED, _APPLICATION
            )
            alsa.snd_seq_connect_from(client, port, *_ANNOUNCER)

    def since_last_asked(self) -> Iterator[str]:
        """Each as its name ends, such as " 24:0"."""
        event = ctypes.POINTER(_Event)()
        while self._client and self._alsa.snd_seq_event_input(self._client, ctypes.byref(event)) >= 0:
            if event.contents.type == _PORT_EXIT:
                yield f" {event.contents.client}:{event.contents.port}"

    def close(self) -> None:
        if self._client:
            self._alsa.snd_seq_close(self._client)
