"""A room on JACK, whose microphone hears a player and, a block later, the instrument's own loudspeakers."""

from contextlib import suppress

import numpy as np

from tests.rig import until


class Room:
    def __init__(self, own_gain):
        import jack

        self._client, self._own_gain = jack.Client("room", no_start_server=True), own_gain
        self._samples, self._place = np.zeros(1, np.float32), 0
        self._speaker, self._microphone = (
            self._client.inports.register("in"),
            self._client.outports.register("out"),
        )
        self._client.set_process_callback(self._mix)

    def __enter__(self):
        self._client.activate()
        until(lambda: self._connects("scaletor:output_1", self._speaker))
        until(lambda: self._connects(self._microphone, "scaletor-listen:input"))
        return self

    def _connects(self, source, destination):
        """A port is listed before its client is active, and cannot be connected until then."""
        import jack

        with suppress(jack.JackError):
            self._client.connect(source, destination)
            return True
        return False

    def __exit__(self, *_):
        self._client.deactivate()
        self._client.close()

    def play(self, samples):
        """Round and round, at 48 kHz."""
        self._samples, self._place = samples, 0

    def _mix(self, frames):
        player = self._samples[(self._place + np.arange(frames)) % len(self._samples)]
        self._microphone.get_array()[:] = player + self._own_gain * self._speaker.get_array()
        self._place += frames
