"""A MIDI device on PipeWire. It is a process of its own, since it needs PipeWire's libjack."""

import os
import subprocess
import sys
import threading
import time
from collections import deque


class PipeWireDevice:
    def __init__(self, pipewire, name):
        self._process = subprocess.Popen(
            ["pw-jack", sys.executable, __file__, name],
            env={key: value for key, value in os.environ.items() if "JACK" not in key} | pipewire.env,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        assert self._process.stdout.readline() == "ready\n"
        self._heard = []
        threading.Thread(target=self._listen, daemon=True).start()

    def send(self, *messages):
        print(*(bytes(message).hex() for message in messages), file=self._process.stdin, flush=True)

    def heard(self):
        return self._heard

    def unplug(self):
        self._process.kill()
        self._process.wait()

    def _listen(self):
        for line in self._process.stdout:
            self._heard.append(bytes.fromhex(line))


def serve(name):
    """Messages go in and out as hex, until the input ends."""
    import jack

    client, to_send, heard = jack.Client(name), deque(), deque()
    source, sink = client.midi_outports.register("out"), client.midi_inports.register("in")

    @client.set_process_callback
    def process(_):
        heard.extend(bytes(data) for _, data in sink.incoming_midi_events())
        source.clear_buffer()
        while to_send:
            source.write_midi_event(0, to_send.popleft())

    def report():
        while True:
            while heard:
                print(heard.popleft().hex(), flush=True)
            time.sleep(0.005)

    client.activate()
    print("ready", flush=True)
    threading.Thread(target=report, daemon=True).start()
    for line in sys.stdin:
        to_send.extend(map(bytes.fromhex, line.split()))
    os._exit(0)


if __name__ == "__main__":
    serve(sys.argv[1])
