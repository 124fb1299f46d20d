"""How well notes are heard, how soon the band follows a real input, and what listening costs."""

import time

import numpy as np
import soxr

from scaletor_live.hearing.ear import DELAY_SECONDS
from scaletor_live.theory.tonality import Tonality
from tests.chorales import HELD_OUT, TUNED_ON, chorale, f_score, heard, noises
from tests.jack_room import Room
from tests.rig import until

from .footprint import cpu_seconds
from .timing import stage


def scores():
    for name, use, target in (
        (TUNED_ON, "that it was tuned on", ""),
        (HELD_OUT, "that was held out", "0.85"),
    ):
        samples, rate, labels = chorale(name)
        yield f"F-score on the chorale {use}", target, f"{f_score(heard(samples, rate), labels):.3f}"
    yield "From a moment to the last sample that its frame needs", "0.3 s", f"{DELAY_SECONDS:.2f} s"
    worst = max(np.mean([bool(notes) for notes in heard(noise)]) for noise in noises(30).values())
    yield "Frames with notes, in the worst kind of noise", "Under 5%", f"{worst:.1%}"


def following(rig, own_level):
    """The share of the labelled notes of the last two bars that the scale holds, after each of four bars."""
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
            shares.append(f"{np.mean([tonality.note_at(60 + note) is not None for note in lately]):.0%}")
        cost = (cpu_seconds(listener) - before) / seconds
    show.quit()
    return f"{', '.join(shares)}; on {tonality.title}; {cost:.0%} of a core"


def measure():
    yield from scores()
    with stage(real_time=True) as rig:
        yield (
            "Notes held after each bar of a chorale, and the listener's cost",
            "Held within four bars; 15% of a core",
            following(rig, 0.0),
        )
        yield "The same with our own sound 6 dB under it", "Held within four bars", following(rig, 0.5)
