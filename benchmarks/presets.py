"""The factory presets: how loud each is, hot and cold, and how much of the β fader can be played."""

import tempfile
from pathlib import Path

import numpy as np
import soundfile

from scaletor_live.controls.control import Step
from scaletor_live.controls.declared.ranges import GAIN
from scaletor_live.library.preset import shelf
from scaletor_live.offline.render import Outputs, render
from tests.support import begun

from .figure import NONE, Figure, at_least, at_most, between

SECONDS = 16

RMS = Figure("RMS", "dBFS", between(-30, -12), 1)
SPREAD = Figure("From the quietest to the loudest", "dB", at_most(6), 1)
PEAK = Figure("Highest peak", "dBFS", at_most(-1), 1)
OFFSET = Figure("Largest DC offset", "of full scale", NONE, 4)
HOT_AND_COLD = Figure("Largest difference between hot and cold", "dB", at_most(6), 1)
PLAYABLE = Figure(
    "Least share of the β fader's upper half where a performance preset flips at 1% to 90% of the rate of "
    "noise",
    "%",
    at_least(100 / 3),
)


def levels(name, *steps):
    """RMS and peak in dBFS, and the DC offset."""
    session = begun(name, *steps)
    transport = session.instrument.transport
    bars = max(2, round(SECONDS * transport.tempo / 60 / transport.beats_per_bar))
    with tempfile.TemporaryDirectory() as folder:
        seconds = render(session, Outputs(wav=Path(folder, "a.wav")), bars)
        audio, rate = soundfile.read(Path(folder, "a.wav"))
    played = audio[: int(seconds * rate)]
    return 10 * np.log10(np.mean(played**2)), 20 * np.log10(np.abs(audio).max()), abs(audio.mean())


def playable_share(name):
    """The share of the fader's upper half where the chain flips at 1% to 90% of the rate of noise."""
    instrument = begun(name, "running=true").instrument
    chain, between = instrument.field.chain, 0
    sweeps = max(2, 40_000 // chain.space.size)
    for position in range(64, 128):
        instrument.apply(Step("beta", GAIN.at(position / 127, instrument.read("beta_limit"))))
        chain.sweep(instrument.field.mix, sweeps)
        updates, flips = chain.visit(instrument.field.mix, sweeps * chain.space.size)
        between += 0.01 < 2 * flips / updates < 0.9
    return between / 64


def measure():
    rows = {}
    for item in shelf.listings():
        hot, cold = (levels(item.key, f"beta={beta}")[0] for beta in (0, 5))
        rows[item.key] = (*levels(item.key), hot, cold, playable_share(item.key))
    loudness, peak, offset, hot, cold, _ = np.array(list(rows.values())).T
    shares = {key: row[-1] for key, row in rows.items() if not key.startswith(("paper-", "ising-", "five-"))}
    yield RMS, [loudness.min(), loudness.max()]
    yield SPREAD, np.ptp(loudness)
    yield PEAK, peak.max()
    yield OFFSET, offset.max()
    yield HOT_AND_COLD, np.abs(hot - cold).max()
    least, second, *_ = sorted(shares, key=shares.get)
    yield PLAYABLE, 100 * shares[least], f"in `{least}`, and {shares[second]:.0%} or more in the others"
