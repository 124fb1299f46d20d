"""A MIDI device on a JACK server, for tests and benchmarks."""

import ctypes
import sys
import threading
from functools import cache

from scaletor_controllers.systems.rtmidi_binding import RtMidiLibrary


@cache
def _rtmidi():
    if sys.version_info >= (3, 13):
        # The libjack in supriya-midi's wheel cannot reach the system's server.
        ctypes.CDLL("libjack.so.0", ctypes.RTLD_GLOBAL)
    return RtMidiLibrary()


class Device:
    """A MIDI device, as far as the instrument can tell. The environment must name the JACK server."""

    def __init__(self, name):
        self._in = _rtmidi().midi_in("jack", name, 1 << 16)
        self._in.open_virtual_port("in")
        self._out = _rtmidi().midi_out("jack", name)
        self._out.open_virtual_port("out")
        self._heard = []

    def send(self, *messages):
        for message in messages:
            self._out.send_message(message)

    def heard(self):
        while self._in and (message := self._in.get_message()):
            self._heard.append(bytes(message[0]))
        return self._heard

    def sounding(self):
        notes = set()
        for status, *data in self.heard():
            if status & 0xF0 in (0x80, 0x90):
                (notes.add if status & 0x10 and data[1] else notes.discard)((status & 15, data[0]))
        return notes

    def unplug(self):
        for port in filter(None, (self._in, self._out)):
            port.close_port()
            port.delete()
        self._in = self._out = None


class Bus:
    """Hands all that one device hears to another to send, as an IAC bus or loopMIDI does."""

    def __init__(self, way_in, way_out):
        self.carried, self._done = [], threading.Event()
        self._thread = threading.Thread(target=self._forward, args=(way_in, way_out))

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._done.set()
        self._thread.join()

    def _forward(self, way_in, way_out):
        while not self._done.wait(0.002):
            messages = way_in.heard()[len(self.carried) :]
            way_out.send(*messages)
            self.carried += messages
