"""How well notes are heard, how soon the band follows a real input, and what listening costs."""

import time
from collections import defaultdict

import numpy as np
import soxr

from scaletor_live.hearing.ear import DELAY_SECONDS
from scaletor_live.theory.tonality import Tonality
from tests.chorales import HELD_OUT, TUNED_ON, chorale, f_score, heard, noises, scales_played, singer, speech
from tests.rig import until

from .figure import NONE, Figure, at_least, at_most, under
from .footprint import cpu_seconds
from .rehearsal import HELD_OUT_BANK, clips, talk
from .timing import stage

TUNED_SCORE = Figure("F-score on the chorale that the settings were tuned on", digits=3)
HELD_OUT_SCORE = Figure("F-score on the other chorale", "", at_least(0.9), 3)
VIBRATO = Figure(
    "F-score on six soloists of the other bank, with ±70 cents of vibrato", "", at_least(0.85), 3
)
REEDS = Figure("The same on seven reeds, with no added vibrato", "", at_least(0.85), 3)
STRINGS = Figure("The same on six strings", "", at_least(0.85), 3)
OTHERS = Figure("The same on seven others, from bass guitar to piccolo", digits=3)
RUNS = Figure("The same on four soloists who play up to eight notes a second", digits=3)
QUARTETS = Figure("The same on six pieces in four parts", digits=3)
SINGER = Figure("F-score on the real singer", "", at_least(0.75), 3)
REAL_TALK = Figure("Frames with notes while a real person reads aloud", "%", under(10), 1)
SYNTHETIC_TALK = Figure("The same for each of four voices of eSpeak NG, in the room", "%", under(10), 1)
TALK_AFTER = Figure(
    "Frames with notes when the real person begins a second after a chorale is cut off", "%", under(10), 1
)
TALK_MOVES = Figure(
    "Of the five speakers, how many make *Listening in* play another scale than silence does", "", NONE
)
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
    "Share of the last two bars' notes that the scale holds, after each of four bars of the second chorale "
    "at a JACK input, starting from D♭ major",
    "%",
    is_series=True,
)
HELD_WITH_SPILL = Figure("The same with the instrument's own sound mixed in, 6 dB lower", "%", is_series=True)
LOAD = Figure("The share of a core that the listening process takes", "%", at_most(15))

_BY_KIND = {
    "vibrato": VIBRATO,
    "reeds": REEDS,
    "strings": STRINGS,
    "others": OTHERS,
    "runs": RUNS,
    "quartets": QUARTETS,
}
_SEED, _VOICES = 7, ("en-gb", "en-gb-scotland+m3", "en-us+f2", "de+f4")  # none of which was used in tuning


def scores():
    for name, figure in ((TUNED_ON, TUNED_SCORE), (HELD_OUT, HELD_OUT_SCORE)):
        samples, rate, labels = chorale(name)
        yield figure, f_score(heard(samples, rate), labels)
    samples, rate, labels = singer()
    yield SINGER, f_score(heard(samples, rate), labels)
    yield DELAY, DELAY_SECONDS
    worst = max(np.mean([bool(notes) for notes in heard(noise)]) for noise in noises(30).values())
    yield FALSE_NOTES, 100 * worst


def scores_on_the_other_bank():
    found, labels = defaultdict(list), defaultdict(list)
    for clip in clips(HELD_OUT_BANK, _SEED):
        found[clip.kind] += heard(clip.samples)[: len(clip.labels)]
        labels[clip.kind] += clip.labels
    for kind, figure in _BY_KIND.items():
        yield figure, f_score(found[kind], labels[kind])


def talking():
    speakers = [heard(*speech()), *map(heard, talk(_VOICES, _SEED))]
    shares = [100 * np.mean([bool(notes) for notes in frames]) for frames in speakers]
    yield REAL_TALK, shares[0]
    yield SYNTHETIC_TALK, shares[1:]
    words, rate = speech()
    samples, chorale_rate, _ = chorale(TUNED_ON)
    music = soxr.resample(samples[: 5 * chorale_rate], chorale_rate, rate)
    frames = heard(np.concatenate([music, np.zeros(rate), words]), rate)[60:]
    yield TALK_AFTER, 100 * np.mean([bool(notes) for notes in frames])
    in_silence = scales_played([()] * max(map(len, speakers)))
    yield TALK_MOVES, sum(scales_played(frames) != in_silence[: len(frames)] for frames in speakers)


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
    yield from scores_on_the_other_bank()
    yield from talking()
    with stage(real_time=True) as rig:
        costs = []
        for figure, own_level in ((HELD, 0.0), (HELD_WITH_SPILL, 0.5)):
            shares, note, cost = following(rig, own_level)
            costs.append(cost)
            yield figure, shares, note
        yield LOAD, costs
