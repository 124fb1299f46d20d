"""Eight hours of musical time through a session, offline. NIGHT_HOURS gives another length.

A player recalls, morphs, undoes, plays keys and changes tempo and metre. For the last eighth of the night one
scene is left alone, since a recall would clear away whatever grows within a scene.
"""

import gc
import json
import os
import random
import sys
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

import psutil

from scaletor_engine.warm_up import warm_up
from scaletor_live.controls.control import Step
from scaletor_live.library.preset import presets, shelf
from scaletor_live.music.cues import Key
from scaletor_live.music.events import TICKS
from scaletor_live.music.moments import capture
from scaletor_live.session.history import DEPTH
from tests.support import begun

from .figure import NONE, Figure, at_least
from .timing import own_megabytes

HOURS = float(os.environ.get("NIGHT_HOURS", 8))
STRETCHES, MOST_DIVISIONS, HOME = 8, 19, "first-light"
ACTIONS = "undo", "undo", "redo", "freeze", "release_freeze", "reset", "anneal", "next_scale", "next_mode"

LENGTH = Figure("Musical time played", "hours", at_least(8), 2)
MEMORY = Figure("Growth of memory while it is played", "MB", NONE)
OBJECTS = Figure("Growth of the number of Python objects while it is played", "%", NONE, 1)
CAPTURE = Figure("Growth of a capture as it is stored, while it is played", "%", NONE, 1)
MEMORY_ALONE = Figure("Growth of memory in the scene left alone", "MB", NONE)
OBJECTS_ALONE = Figure("Growth of the number of Python objects in that scene", "%", NONE, 1)
CAPTURE_ALONE = Figure("Growth of a capture in that scene", "%", NONE, 1)
DRIFT = Figure("How far the last beat lies from its exact time, in whole nanoseconds", "", NONE)


class Sizes(NamedTuple):
    megabytes: float
    objects: int
    capture_bytes: int


class Night:
    def __init__(self):
        self.session, self._luck = begun(HOME), random.Random(1)
        self._names = [
            item.key for item in shelf.listings() if max(presets.load(item.key).tunings) <= MOST_DIVISIONS
        ]
        self.exact_seconds, self.steps, self._first_kinds = Fraction(0), Counter(), None

    def play(self, beats):
        """Time is added up exactly, from the tempo that the console shows in each tick."""
        session, ticks_at = self.session, Counter()
        for _ in range(beats * TICKS):
            session.tick()
            ticks_at[session.values["tempo"]] += 1
        self.exact_seconds += sum(Fraction(60 * n, TICKS) / Fraction(tempo) for tempo, n in ticks_at.items())

    def perform_until(self, seconds):
        luck = self._luck
        while self.session.now < seconds:
            for step in self._gesture():
                self._do(step)
            keys = luck.sample(range(48, 84), luck.randrange(4))
            for velocity in (90, 0):
                for key in keys:
                    self.session.play_key(Key(key, velocity))
                self.session.hear({key % 12 for key in keys})
                self.play(luck.randint(1, 8))

    def leave_alone_until(self, seconds):
        while self.session.now < seconds:
            self.play(1)

    def come_home(self):
        """The same recalls fill the undo history each time, so that readings compare like with like."""
        self._do(Step("recall.beats", 0))
        self._do(Step("recall.quantize", "now"))
        for number in range(DEPTH):
            self._do(Step("recall", self._names[number % len(self._names)]))
            self.play(1)
        self._do(Step("recall", HOME))
        self.play(16)

    def reading(self):
        capture_bytes = len(json.dumps(capture.CAPTURE.store(self.session.edits.capture())))
        gc.collect()
        kinds = Counter(type(each).__name__ for each in gc.get_objects())
        self._first_kinds = self._first_kinds or kinds
        reading = Sizes(own_megabytes(psutil.Process()), kinds.total(), capture_bytes)
        grown = dict((kinds - self._first_kinds).most_common(6))
        print(f"Hour {self.session.now / 3600:.2f}: {reading}, more of {grown}", file=sys.stderr, flush=True)
        return reading

    def _gesture(self):
        luck = self._luck
        recall = [
            Step("recall.beats", luck.choice([0, 4, 32])),
            Step("recall.quantize", luck.choice(["now", "beat", "bar"])),
            Step("recall", luck.choice(self._names)),
        ]
        tempo = [Step("tempo", luck.uniform(50, 150))]
        metre = [Step("beats_per_bar", luck.randint(2, 9)), Step("beat_unit", luck.choice([4, 8]))]
        return luck.choice(
            [recall, tempo, metre, [Step("beta", luck.uniform(0, 5))], [Step(luck.choice(ACTIONS))]]
        )

    def _do(self, step):
        status = self.session.status
        if {"undo": status.can_undo, "redo": status.can_redo}.get(step.address, True):
            self.session.do(step)
            self.steps[step.address] += 1


def growths(readings, *figures):
    """At worst, from the first reading."""
    for figure, (first, *later) in zip(figures, zip(*readings, strict=True), strict=True):
        grown = max(later) - first
        note = f"from {first:,.0f} to {later[-1]:,.0f} at the end"
        yield figure, 100 * grown / first if figure.unit == "%" else grown, note


def measure():
    warm_up()  # as a performance does, or loading a sweep at its first use would count as growth
    night, played, left_alone, stretch = Night(), [], [], 3600 * HOURS / STRETCHES
    for number in range(STRETCHES):
        night.perform_until(number * stretch)
        night.come_home()
        played.append(night.reading())
    start = night.session.now
    for number in range(1, STRETCHES + 1):
        night.leave_alone_until(start + stretch * number / STRETCHES)
        left_alone.append(night.reading())
    steps, drift = night.steps, abs(Fraction(night.session.now) - night.exact_seconds)
    counts = (
        f"{steps[address]:,} of `{address}`" for address in ("recall", "tempo", "beats_per_bar", "undo")
    )
    yield LENGTH, night.session.now / 3600, ", ".join(counts)
    yield from growths(played, MEMORY, OBJECTS, CAPTURE)
    yield from growths(left_alone, MEMORY_ALONE, OBJECTS_ALONE, CAPTURE_ALONE)
    yield DRIFT, int(drift * 10**9), f"{float(drift):.1e} s"
