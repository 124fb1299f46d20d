"""How closely the band plays with a drummer at a JACK input, with its own drums coming back."""

import re
import time

import numpy as np

from scaletor_live.hearing.recorded_beats import onsets_in
from scaletor_live.music.voices import VOICES
from tests.beats import SETTLING_SECONDS, bent_beats, drummed, misses
from tests.jack_room import Room
from tests.rig import until

from .figure import Figure, at_most
from .footprint import cpu_seconds
from .timing import stage

RATE, SECONDS, OWN_LEVEL = 48_000, 30, 0.5
TEMPO, HINT, DRIFT = 120, 117, 0.08
# House has a kick on every beat.
BAND = {f"{voice.name}.level": 0 for voice in VOICES} | {"drums.level": 0.8, "style": "house"}
KICK_SECONDS, KICK_BINS = 0.05, 7  # up to 120 Hz

APART = Figure("Live, from each of the drummer's beats to our nearest kick, in the median", "ms", at_most(30))
LOAD = Figure("The share of a core that the listening process then takes", "%", at_most(15))


class RecordingRoom(Room):
    """It keeps what our loudspeakers are given, from the player's first sample on."""

    heard = _to_play = None

    def play(self, samples):
        self._to_play = samples

    def _mix(self, frames):
        if self.heard is None and self._to_play is not None:
            super().play(self._to_play)
            self.heard = []
        if self.heard is not None:
            self.heard.append(self._speaker.get_array().copy())
        super()._mix(frames)


def kicks_in(samples):
    """The onsets that have most of the bass."""
    times = np.array([onset.time for onset in onsets_in([(samples, RATE)])])
    starts, length = (times.clip(0) * RATE).astype(int), round(KICK_SECONDS * RATE)
    bass = [
        np.linalg.norm(np.fft.rfft(samples[start : start + length], length)[:KICK_BINS]) for start in starts
    ]
    return times[bass > np.quantile(bass, 0.9) / 2]


def round_trip(jack):
    """In seconds, as JACK reports it: from a microphone to a port, and from a port to a loudspeaker."""
    ways = ("capture", "playback")
    reports = [jack.run("jack_lsp", "-l", f"system:{way}_1") for way in ways]
    frames = (
        re.search(rf"{way} latency = \[ \d+ (\d+)", text)[1] for way, text in zip(ways, reports, strict=True)
    )
    return sum(map(int, frames)) / RATE


def measure():
    drummer = drummed(beats := bent_beats(TEMPO, SECONDS, DRIFT), rate=RATE)
    with stage(real_time=True) as rig:
        show = rig.start("listening-in", "--headless", "--listen", "jack", "--follow-beat").wait_for_start()
        until(lambda: "Listening to" in show.said)
        for address, value in (BAND | {"tempo": HINT}).items():
            show.send(address, value)
        show.wait_beats(2)
        own = rig.jack.record(rig.folder / "own.wav", 2)[:, 0]
        listener, latency = [show.role("listener")], round_trip(rig.jack)
        with RecordingRoom(OWN_LEVEL * drummer.std() / own.std()) as room:
            show.wait_beats(8)  # in which the microphone hears only us
            room.play(drummer)
            before = cpu_seconds(listener)
            time.sleep(SECONDS)
            load = (cpu_seconds(listener) - before) / SECONDS
        show.quit()
    kicks = kicks_in(np.concatenate(room.heard)) + latency
    late = -1000 * misses(beats[(beats > SETTLING_SECONDS) & (beats < SECONDS - 1)], kicks)
    yield APART, np.median(np.abs(late)), f"nine in ten within {np.quantile(np.abs(late), 0.9):.0f} ms"
    yield LOAD, 100 * load
