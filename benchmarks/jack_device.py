"""A MIDI device on JACK without RtMidi, which can crash in a dropout and so cannot be trusted for an hour."""

from collections import deque
from contextlib import suppress

import jack


class JackDevice:
    def __init__(self, name):
        self._client = client = jack.Client(name, no_start_server=True)
        self._in, self._out = client.midi_inports.register("in"), client.midi_outports.register("out")
        self._heard, self._to_send = deque(), deque()
        client.set_process_callback(self._exchange)
        client.activate()

    def send(self, *messages):
        self._to_send.extend(messages)

    def take_heard(self):
        return [self._heard.popleft() for _ in range(len(self._heard))]

    def unplug(self):
        self._client.deactivate()
        self._client.close()

    def _exchange(self, _):
        with suppress(AssertionError, jack.JackError):  # a dropout can take the buffers away in mid-use
            self._out.clear_buffer()
            while self._to_send:
                self._out.write_midi_event(0, self._to_send[0])
                self._to_send.popleft()
            for _, data in self._in.incoming_midi_events():
                self._heard.append(bytes(data))
