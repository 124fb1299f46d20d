"""How well the beat is found in real drummers' playing, and what that costs."""

import time

import numpy as np

from scaletor_live.hearing.beat import BeatTracker
from scaletor_live.hearing.onsets import OnsetEar
from scaletor_live.hearing.recorded_beats import beats_in
from tests.beats import beat_score, through_a_room

from .bank import BANKS
from .bent_drummers import RATE, bent_takes, recordings
from .figure import Figure, at_least, at_most

TUNED_ON, (HELD_OUT_BANK, TUNED_BANK) = "d1_", BANKS
HINT_ERRORS = -0.03, 0.0, 0.03
LATE_SECONDS, POLL_SECONDS = 4.3, 0.025

HELD_OUT = Figure(
    "The beat's F-score with the hint, on the other drummers and the other bank", "", at_least(0.9), 3
)
MIDWAY = Figure("The same when it starts to listen in the middle of their playing", digits=3)
UNHINTED = Figure("The same from the start, with no hint", digits=3)
TUNED = Figure("With the hint, on the drummer and the bank that the settings were tuned on", digits=3)
LOAD = Figure(
    "The share of a core for following the beat, with our own sound to leave out", "%", at_most(3), 1
)


def score(take, samples, hint, since=0.0):
    return beat_score([*beats_in([(samples[round(since * RATE) :], RATE)], hint)], take.beats - since)


def hinted(takes, bank):
    for number, (take, samples) in enumerate(zip(takes, recordings(takes, bank), strict=True)):
        yield take, samples, take.tempo * (1 + HINT_ERRORS[number % len(HINT_ERRORS)])


def summary(scores):
    return np.mean(scores), f"{np.sum(np.array(scores) >= 0.9)} of {len(scores)} takes reach 0.9"


def share_of_a_core(samples, own, tempo):
    """In blocks as short as they are live."""
    ear, tracker, block = OnsetEar(RATE), BeatTracker(tempo), round(POLL_SECONDS * RATE)
    heard, began = samples + 0.3 * through_a_room(own, RATE), time.process_time()
    for start in range(0, len(heard), block):
        ear.hear_own(own[start : start + block], RATE, start / RATE)
        for onset in ear.hear(heard[start : start + block], start / RATE):
            tracker.hear(onset)
    return 100 * (time.process_time() - began) * RATE / len(heard)


def measure():
    takes, scores, loads, before = bent_takes(), [], [], None
    for take, samples, hint in hinted([t for t in takes if not t.name.startswith(TUNED_ON)], HELD_OUT_BANK):
        scores.append([score(take, samples, *how) for how in ((hint,), (hint, LATE_SECONDS), (None,))])
        if before is not None and len(loads) < 3:
            loads.append(share_of_a_core(samples, before, hint))
        before = samples
    for figure, each in zip((HELD_OUT, MIDWAY, UNHINTED), np.transpose(scores), strict=True):
        yield figure, *summary(each)
    tuned = hinted([take for take in takes if take.name.startswith(TUNED_ON)], TUNED_BANK)
    yield TUNED, *summary([score(*each) for each in tuned])
    yield LOAD, loads
