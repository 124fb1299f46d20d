"""A MIDI device on ALSA's sequencer, shaped as a USB one is: one client, with one port for both ways.

It speaks to libasound itself, so that a fault in the instrument's MIDI library cannot hide behind its twin.
"""

import ctypes
import errno

from tests import rig

_alsa = ctypes.CDLL("libasound.so.2")
_DUPLEX, _NONBLOCKING = 3, 1
_READ_WRITE_AND_SUBSCRIBE = 0b1100011
_GENERIC_MIDI = 2
_DIRECT, _SUBSCRIBERS = 253, 254
_MOST_WAITING = 2000
_LONGEST_MESSAGE = 1024


class _SequencerEvent(ctypes.Structure):
    _fields_ = (
        ("type_flags_and_tag", ctypes.c_ubyte * 3),
        ("queue", ctypes.c_ubyte),
        ("time", ctypes.c_uint * 2),
        ("source", ctypes.c_ubyte * 2),
        ("destination", ctypes.c_ubyte * 2),
        ("data", ctypes.c_uint * 3),
    )


class AlsaDevice(rig.Device):
    def __init__(self, name: str) -> None:
        self._client, self._coder = ctypes.c_void_p(), ctypes.c_void_p()
        self._heard: list[bytes] = []
        _checked(_alsa.snd_seq_open(ctypes.byref(self._client), b"default", _DUPLEX, _NONBLOCKING))
        _checked(_alsa.snd_seq_set_client_name(self._client, name.encode()))
        _checked(_alsa.snd_seq_set_client_pool_input(self._client, ctypes.c_size_t(_MOST_WAITING)))
        _checked(_alsa.snd_midi_event_new(ctypes.c_size_t(_LONGEST_MESSAGE), ctypes.byref(self._coder)))
        _alsa.snd_midi_event_no_status(self._coder, 1)
        port = f"{name} MIDI 1".encode()
        _checked(
            _alsa.snd_seq_create_simple_port(self._client, port, _READ_WRITE_AND_SUBSCRIBE, _GENERIC_MIDI)
        )
        self.address = f"{_alsa.snd_seq_client_id(self._client)}:0"

    def send(self, *messages: list[int]) -> None:
        for message in messages:
            event = ctypes.byref(_SequencerEvent(queue=_DIRECT, destination=(_SUBSCRIBERS, 0)))
            _checked(
                _alsa.snd_midi_event_encode(self._coder, bytes(message), ctypes.c_long(len(message)), event)
            )
            _checked(_alsa.snd_seq_event_output_direct(self._client, event))

    def heard(self) -> list[bytes]:
        event, buffer = ctypes.c_void_p(), ctypes.create_string_buffer(_LONGEST_MESSAGE)
        while (result := _alsa.snd_seq_event_input(self._client, ctypes.byref(event))) != -errno.EAGAIN:
            _checked(result)
            length = _alsa.snd_midi_event_decode(self._coder, buffer, ctypes.c_long(len(buffer)), event)
            if length > 0:  # the rest is the sequencer's own news
                self._heard.append(buffer.raw[:length])
        return self._heard

    def unplug(self) -> None:
        if self._client:
            _alsa.snd_seq_close(self._client)
            _alsa.snd_midi_event_free(self._coder)
            self._client = ctypes.c_void_p()


def _checked(result: int) -> None:
    if result < 0:
        raise OSError(-result, f"ALSA's sequencer: {errno.errorcode.get(-result)}")
