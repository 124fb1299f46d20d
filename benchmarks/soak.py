"""An hour of playing with window, sound, bass, an input and Link, while devices come and go.

SOAK_MINUTES gives another length. The night is a row of sets. After each, the band stops and its notes are
counted, and memory is read after the same round of recalls. Each reading goes to stderr.
"""

import faulthandler
import json
import os
import re
import sys
import time
from collections import Counter
from contextlib import ExitStack, closing, suppress
from types import SimpleNamespace

from scaletor_live.wires import ROLES
from tests.own_network import bring_loopback_up, run_apart
from tests.rig import Display, Show, until

from .figure import ALL, NONE, Figure, at_least, under
from .soak_player import Player
from .timing import own_megabytes, stage

MINUTES = float(os.environ.get("SOAK_MINUTES", 60))
SETS = max(3, round(MINUTES / 5))
CHANGE_SECONDS, SETTLING_SECONDS, BASS_CHANNEL = 2.5, 2, 5
A_MAJOR = {9, 11, 1, 2, 4, 6, 8}  # the key of the hymn that is played into the input

LENGTH = Figure("Time played", "minutes", at_least(60))
CRASHES = Figure("Crashes", "", NONE)
FAULTS = Figure("Faults in the logs", "", NONE)
LOST_RECALLS = Figure("Recalls that never arrived", "", NONE)
STUCK = Figure("Notes left on", "", NONE)
HEARD = Figure("Checks at which the input was heard", "%", ALL)
LINKED = Figure("Checks at which the peer on Link led the tempo", "%", ALL)
GROWTH = Figure("Growth of memory once every preset has been recalled", "%", under(5), 1)
FIGURES = {each.title: each for each in (LENGTH, CRASHES, FAULTS, LOST_RECALLS, STUCK, HEARD, LINKED, GROWTH)}


def comes_true(condition):
    with suppress(AssertionError):
        return bool(until(condition, 20, 0.1))
    return False


class Soak:
    def __init__(self, show, peer, devices):
        self._show, self._peer, self._devices = show, peer, devices
        self.player, self._start = Player(show, devices), time.monotonic()
        self.megabytes, self.counts = [], Counter()

    @property
    def minutes(self):
        return (time.monotonic() - self._start) / 60

    def play(self):
        self._read_memory()
        for number in range(1, SETS + 1):
            # A change of audio device starts its process afresh, which would hide a leak there.
            self._play_set(MINUTES * number / SETS, with_audio=number <= SETS / 3 or number == SETS)
            self._take_a_break()
            self._read_memory()

    def _play_set(self, last_minute, with_audio):
        for change in self._devices.changes(with_audio):
            for _ in change(self._show):
                self.player.improvise(CHANGE_SECONDS)
            self.counts["changes"] += 1
        self.player.improvise(60 * (last_minute - self.minutes))

    def _take_a_break(self):
        """Notes are counted at each, since a later note on the same key would end one that was stuck."""
        show, devices = self._show, self._devices
        devices.keyboards[0].let_go()
        show.send("playing", False)
        time.sleep(SETTLING_SECONDS)
        # A key whose release JACK has lost is let go after ten seconds.
        comes_true(lambda: devices.listen() or not any(synth.sounding for synth in devices.synths))
        for synth in devices.synths:
            if synth.sounding:
                self._say(f"left on, on {synth.name}, by channel from 0 and key: {sorted(synth.sounding)}")
            self.counts["stuck"] += len(synth.sounding)
            synth.sounding.clear()
        show.send("playing", True)

    def _read_memory(self):
        self.player.play_the_round()
        self._check_input_and_link()
        time.sleep(SETTLING_SECONDS)
        show = self._show
        roles = {show.role(role): role for role in ROLES}
        by_role = Counter()
        for process in show.everyone():
            by_role[roles.get(process, "launcher")] += own_megabytes(process)
        self.megabytes.append(by_role.total())
        each = ", ".join(f"{role} {size:.1f}" for role, size in sorted(by_role.items()))
        self._say(f"{by_role.total():.1f} MB ({each}); {dict(self.counts)}; {len(stops(show))} crashes")

    def _check_input_and_link(self):
        show, tempo = self._show, 101 + len(self.megabytes) % 50
        self._devices.patch_room()
        show.send("listen.tonic", True)  # or what is heard is not remembered
        show.send("playing", False)  # notes that the band plays on MIDI out are ignored at the input
        if comes_true(self._hears_the_hymn):
            self.counts["heard"] += 1
        else:
            self._say(f"the notes heard are {show.get('heard.notes')}, and not the hymn's")
        show.send("playing", True)
        self.counts["linked"] += comes_true(
            lambda: self._peer.send("tempo", tempo) or abs(show.get("tempo") - tempo) < 0.01
        )

    def _hears_the_hymn(self):
        heard = {int(note) for note in re.findall(r"\d+", self._show.get("heard.notes"))}
        return len(heard) >= 3 and heard <= A_MAJOR

    def _say(self, text):
        print(f"Minute {self.minutes:.1f}: {text}", file=sys.stderr, flush=True)


def stops(show):
    return re.findall(r"The (\w+) process (?:stopped|keeps failing)", show.said)


def show_logs(show, folder):
    """They go with the rig's folder, and a crash may take an hour to see again."""
    for log in sorted((folder / "home" / "logs").glob("*.log")):
        if log.stem in stops(show) or count_faults(log):
            print(f"The end of {log.name}:\n{log.read_text()[-4000:]}", file=sys.stderr)
    notices = Counter([*show.said.splitlines(), *show.errors]).most_common(30)
    print(*(f"{count} times: {text}" for text, count in notices), sep="\n", file=sys.stderr)


def count_faults(log):
    """The launcher says nothing of a step that fails, or of a listener or a sound that dies as it starts."""
    return len(re.findall("^(?:Traceback|Fatal Python error)", log.read_text(), re.MULTILINE))


def rows(soak, devices, crashes, faults):
    counts, player, (first, *later) = soak.counts, soak.player, soak.megabytes
    notes = sum((synth.notes_by_channel for synth in devices.synths), Counter())
    yield LENGTH, soak.minutes
    yield CRASHES, crashes, f"in {player.recalls:,} recalls and {counts['changes']} changes of device"
    yield FAULTS, faults
    yield LOST_RECALLS, player.lost_recalls
    yield STUCK, counts["stuck"], f"of {notes.total():,}, with {notes[BASS_CHANNEL]:,} on the bass's channel"
    yield HEARD, 100 * counts["heard"] / len(soak.megabytes)
    yield LINKED, 100 * counts["linked"] / len(soak.megabytes)
    yield GROWTH, 100 * (max(later) / first - 1), f"from {first:.0f} to {later[-1]:.0f} MB at the end"


def main(display):
    from .soak_devices import PERIOD, Devices, room  # tests read the figures above where there is no JACK

    bring_loopback_up()
    faulthandler.enable()
    sys.setswitchinterval(0.0002)  # the devices need the GIL in every block
    with ExitStack() as stack:
        screen = SimpleNamespace(env={"DISPLAY": display})
        rig = stack.enter_context(stage(PERIOD, server="scaletor-soak", display=screen))
        devices = stack.enter_context(closing(Devices(rig.jack)))
        (elsewhere := rig.folder / "peer").mkdir()
        quiet = "paper-startup", "--headless", "--audio", "none", "--link"
        peer = stack.enter_context(closing(Show(elsewhere, *quiet))).wait_for_start()
        peer.send("running", False)
        show = rig.start("--keys", "piano", "--midi-out", "synth", "--listen", "jack", "--link")
        stack.callback(show_logs, show, rig.folder)
        until(lambda: "Listening to" in show.said, 90)
        stack.enter_context(room())
        soak = Soak(show.wait_for_start(), peer, devices)
        soak.play()
        faults = sum(map(count_faults, (rig.folder / "home" / "logs").glob("*.log")))
        found = rows(soak, devices, len(stops(show)), faults)
        print(json.dumps([(figure.title, *rest) for figure, *rest in found]), flush=True)


def measure():
    # Started inside the namespace, Xvfb would not see the other displays, and would take one's socket.
    display = Display()
    try:
        for title, *rest in run_apart("benchmarks.soak", display.env["DISPLAY"]):
            yield FIGURES[title], *rest
    finally:
        display.stop()


if __name__ == "__main__":
    main(sys.argv[1])
