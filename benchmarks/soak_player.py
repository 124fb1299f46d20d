"""The soak's player: random faders, keys, operations and recalls, and one round that is always the same."""

import random
import time
from contextlib import suppress

import psutil

from scaletor_live.library.preset import shelf
from scaletor_live.session.history import DEPTH

HOME = "first-light"
ACTIONS = "freeze", "subspace", "release_freeze", "release_subspace", "reset", "anneal", "undo", "next_scale"
_SHARE_OF_REWINDS = 0.005  # on Link, each is followed by silence until the peer's bar line
_GESTURE_SECONDS, _GESTURES_TO_A_RECALL, _LONGEST_RECALL_SECONDS = 0.1, 6, 60
_PATIENCE_SECONDS = 90
# No preset has this value, so it is gone once a recall has arrived.
_MARK = "anneal.from", 0.015625


class Player:
    def __init__(self, show, devices):
        self._show, self._devices, self._luck = show, devices, random.Random(1)
        self._names = [item.key for item in shelf.listings()]
        self.recalls = self.lost_recalls = 0

    def improvise(self, seconds):
        luck, end = self._luck, time.monotonic() + seconds
        while time.monotonic() < end:
            self._show.send("playing", True)  # a tune may have ended
            self._show.send("recall.beats", luck.choice([0, 1, 4]))
            self.recall(luck.choice(self._names))
            for _ in range(_GESTURES_TO_A_RECALL):
                self._move_hands()
                self._show.send("rewind" if luck.random() < _SHARE_OF_REWINDS else luck.choice(ACTIONS))
                time.sleep(_GESTURE_SECONDS)

    def wait(self, condition, seconds=_PATIENCE_SECONDS, plays=True):
        """Plays the keyboard until the condition comes true, and says whether it did."""
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            self._devices.listen()
            with suppress(TimeoutError, psutil.Error):  # an answer was late, or a process has just ended
                if condition():
                    return True
            if plays:
                self._devices.keyboards[0].play(self._luck)
            time.sleep(_GESTURE_SECONDS)
        return False

    def play_the_round(self):
        """Every preset, and then enough of one that the undo history is the same after each round."""
        self._show.send("recall.beats", 0)
        for name in self._names:
            self.recall(name)
            time.sleep(_GESTURE_SECONDS)  # for the window to draw it
        for _ in range(DEPTH + 1):
            self.recall(HOME)

    def recall(self, name):
        show, deadline = self._show, time.monotonic() + _LONGEST_RECALL_SECONDS
        show.send(*_MARK)
        show.send("recall", name)
        while (is_waiting := show.get(_MARK[0]) == _MARK[1]) and time.monotonic() < deadline:
            time.sleep(0.02)
        self.recalls, self.lost_recalls = self.recalls + 1, self.lost_recalls + is_waiting
        show.send("bass.level", 0.7)
        self._devices.listen()

    def _move_hands(self):
        luck, devices = self._luck, self._devices
        control, start = luck.choice([*range(8), *range(16, 24)]), luck.randrange(100)
        if devices.surface:
            devices.surface.send(*([0xB0, control, start + step] for step in range(luck.randrange(28))))
        devices.keyboards[0].play(luck)
