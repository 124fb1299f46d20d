"""How well notes are heard, how soon the band follows a real input, and what listening costs."""

import time

import numpy as np
import soxr

from scaletor_live.hearing.ear import DELAY_SECONDS
from scaletor_live.theory.tonality import Tonality
from tests.chorales import HELD_OUT, TUNED_ON, chorale, f_score, heard, noises
from tests.rig import until

from .figure import Figure, at_least, at_most, under
from .footprint import cpu_seconds
from .timing import stage

TUNED_SCORE = Figure("F-score on the chorale that the settings were tuned on", digits=3)
HELD_OUT_SCORE = Figure("F-score on the other chorale", "", at_least(0.85), 3)
DELAY = Figure(
    "From the moment that a frame describes to the last sample that it needs", "s", at_most(0.3), 2
)
FALSE_NOTES = Figure(
    "Frames with notes, in the worst of silence, three kinds of hiss, synthetic drums and two kinds of hum",
    "%",
    under(5),
    1,
)
HELD = Figure(
    "Share of the last two bars' notes that the scale holds, after each of four bars of that chorale at a "
    "JACK input, starting from D♭ major",
    "%",
    is_series=True,
)
HELD_WITH_SPILL = Figure("The same with the instrument's own sound mixed in, 6 dB lower", "%", is_series=True)
LOAD = Figure("The share of a core that the listening process takes", "%", at_most(15))


def scores():
    for name, figure in ((TUNED_ON, TUNED_SCORE), (HELD_OUT, HELD_OUT_SCORE)):
        samples, rate, labels = chorale(name)
        yield figure, f_score(heard(samples, rate), labels)
    yield DELAY, DELAY_SECONDS
    worst = max(np.mean([bool(notes) for notes in heard(noise)]) for noise in noises(30).values())
    yield FALSE_NOTES, 100 * worst


def following(rig, own_level):
    """The share of the labelled notes of the last two bars that the scale holds, after each of four bars."""
    from tests.jack_room import Room  # tests read the figures above where there is no JACK

    samples, rate, labels = chorale(HELD_OUT)
    show = rig.start("listening-in", "--headless", "--listen", "jack").wait_for_start()
    until(lambda: "Listening to" in show.said)
    show.send("tonic", "Db")  # far from the chorale's key
    own = rig.jack.record(rig.folder / "own.wav", 2)[:, 0]
    listener, shares = [show.role("listener")], []
    with Room(own_level * samples.std() / own.std()) as room:
        room.play(soxr.resample(samples, rate, 48_000))
        began, before = time.perf_counter(), cpu_seconds(listener)
        for _ in range(4):
            show.wait_beats(4)
            tonality, seconds = (
                Tonality.read(f"{show.get('tonic')} {show.get('selected')}"),
                time.perf_counter() - began,
            )
            lately = [note for frame in labels[: round(10 * seconds)][-57:] for note in frame]
            shares.append(100 * np.mean([tonality.note_at(60 + note) is not None for note in lately]))
        cost = (cpu_seconds(listener) - before) / seconds
    show.quit()
    return shares, f"it ends on {tonality.title}", 100 * cost


def measure():
    yield from scores()
    with stage(real_time=True) as rig:
        costs = []
        for figure, own_level in ((HELD, 0.0), (HELD_WITH_SPILL, 0.5)):
            shares, note, cost = following(rig, own_level)
            costs.append(cost)
            yield figure, shares, note
        yield LOAD, costs
