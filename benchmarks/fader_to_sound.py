"""From a fader's message to the first sample that it changes, both at the ports of one JACK client.

One key is held, in a timbre that repeats exactly, so a change is where the sound leaves its last period.
"""

import threading
from typing import NamedTuple

import numpy as np

from tests.rig import until

from .figure import Figure, at_most
from .timing import stage

RATE, KEY = 48_000, 69
PERIOD = 1200  # samples, for eleven cycles of that key
STEADY, CHANGED = 0.002, 0.005  # of the peak
ONE_NOTE = {
    **{f"{voice}.level": 0 for voice in ("field", "arp", "pad", "bass")},
    "reverb.mix": 0,
    "delay.mix": 0,
    "keys.timbre": "reed",
    "keys.snap": "off",
    "takeover": "jump",
}


class Fader(NamedTuple):
    target: str
    rest: int  # the position from which it is moved
    moved: int
    trials: int


FADERS = {
    "level": Fader("keys.level", 90, 70, 40),
    "filter": Fader("filter", 20, 30, 40),
    "heat": Fader("beta", 127, 64, 20),
}

FADER = Figure(
    "From a fader's message to the first sound that it changes, at the JACK port, 99 times in 100",
    "ms",
    at_most(15),
    1,
)


class Trials:
    """Whenever the sound has been steady for a while, moves the fader, and then moves it back."""

    def __init__(self, client):
        self._client = client
        self._faders, self._keys = (client.midi_outports.register(name) for name in ("desk", "piano"))
        self.ear = client.inports.register("in")
        self._heard, self._steady_blocks, self._sent_at = np.zeros(PERIOD, np.float32), 0, None
        self._to_send, self._fader, self._delays, self._done = [], None, [], threading.Event()
        client.set_process_callback(self._process)

    def run(self, number, fader):
        """In milliseconds."""
        self._done.clear()
        self._to_send += [(self._faders, (0xB0, number, fader.rest)), (self._keys, (0x90, KEY, 100))]
        self._delays, self._steady_blocks, self._fader = [], 0, (number, fader)
        assert self._done.wait(180), f"{fader.target}: the sound never stood still, or never changed"
        return 1000 * np.array(self._delays) / RATE

    def _process(self, frames):
        self._faders.clear_buffer()
        self._keys.clear_buffer()
        self._heard = heard = np.concatenate([self._heard[-PERIOD:], self.ear.get_array()])
        if self._fader and (peak := np.abs(heard).max()) > 0.001:
            self._judge(np.abs(heard[PERIOD:] - heard[:frames]) / peak, *self._fader)
        while self._to_send:
            port, message = self._to_send.pop(0)
            port.write_midi_event(0, message)

    def _judge(self, change, number, fader):
        now = self._client.last_frame_time
        if self._sent_at is None:
            self._steady_blocks = (self._steady_blocks + 1) * (change.max() < STEADY)
            if self._steady_blocks > 30 + len(self._delays) % 7:  # so that it keeps step with nothing of ours
                self._sent_at, self._steady_blocks = now, 0
                self._to_send.append((self._faders, (0xB0, number, fader.moved)))
        elif change.max() > CHANGED:
            self._delays.append(now + int(np.argmax(change > CHANGED)) - self._sent_at)
            self._sent_at = None
            self._to_send.append((self._faders, (0xB0, number, fader.rest)))
            if len(self._delays) == fader.trials:
                self._fader = None
                self._done.set()


def fader_to_sound(rig):
    """The delays of each kind of fader."""
    import jack  # tests read the figure above where there is no JACK

    (profile := rig.folder / "desk.toml").write_text(
        'version = 1\nname = "Desk"\n'
        f'[hardware]\nfader = {{ kind = "fader", cc = {[*range(len(FADERS))]} }}\n'
        f"[always]\nfader = {[fader.target for fader in FADERS.values()]}\n"
    )
    trials = Trials(client := jack.Client("player"))
    with client:
        show = rig.start("--keys", "piano", "--controller", f"{profile}=desk").wait_for_start()
        for step in (*ONE_NOTE.items(), ("panic",)):
            show.send(*step)
        show.wait_beats(2)
        until(lambda: "scaletor:output_1" in rig.jack.ports())
        client.connect("scaletor:output_1", trials.ear)
        delays = {kind: trials.run(number, FADERS[kind]) for number, kind in enumerate(FADERS)}
        show.quit()
    return delays


def summary(delays):
    """The 99th percentile of all, and each kind's median in words."""
    medians = ", ".join(f"{np.median(each):.1f} ms for {kind}" for kind, each in delays.items())
    return np.percentile(np.concatenate([*delays.values()]), 99), f"the medians are {medians}"


def measure():
    with stage() as rig:
        yield FADER, *summary(fader_to_sound(rig))
