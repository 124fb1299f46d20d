"""An hour of playing with all that the instrument has, while devices come and go.

The night is a row of sets. In each, every feature is played and checked, and the rest is improvised. Then the
band stops and its notes are counted, and memory is read after the same round of recalls. The first reading
follows a soundcheck, which plays each feature once. Progress goes to stderr.

SOAK_MINUTES gives another length, and SOAK_SETS another number of sets, of which each needs three minutes.
"""

import faulthandler
import json
import os
import re
import sys
import time
import traceback
from collections import Counter
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from types import SimpleNamespace

from scaletor_live.sound.bank.program import MOST_SAMPLE_BYTES
from scaletor_live.wires import ROLES
from tests.own_network import bring_loopback_up, run_apart
from tests.rig import Display, Show, free_port, until

from .figure import ALL, NONE, Figure, at_least, at_most, under
from .soak_features import DRUMS_CHANNEL, OWN_OUTPUTS, Features
from .soak_memory import loaded_programs, megabytes_by_role
from .soak_phone import Phone
from .soak_player import Player
from .soak_window import SoakWindow
from .timing import stage

MINUTES = float(os.environ.get("SOAK_MINUTES", 60))
SETS = int(os.environ.get("SOAK_SETS", max(2, round(MINUTES / 6))))
CHANGE_SECONDS, SETTLING_SECONDS, BASS_CHANNEL = 2.5, 3, 5
FOLLOWED_SHARE = 1 / 3  # of the improvising, in which the drummer leads in place of Link

LENGTH = Figure("Time played", "minutes", at_least(60))
CRASHES = Figure("Crashes", "", NONE)
FAULTS = Figure("Faults in the logs", "", NONE)
BROKEN_OFF = Figure("Parts of a set that were broken off", "", NONE)
LOST_RECALLS = Figure("Recalls that never arrived", "", NONE)
STUCK = Figure("Notes left on", "", NONE)
SILENT = Figure("Breaks in which the sound died away", "%", ALL)
TUNES = Figure("Count-ins, jumps, loops, sections and endings that the stands showed", "%", ALL)
SET_LISTS = Figure("Set lists that ran to their end", "%", ALL)
STYLES = Figure("Styles whose drums were heard", "%", ALL)
BANKS = Figure("Changes of bank and of program that were loaded", "%", ALL)
TAKES = Figure("Takes, and their exported stems, that have sound", "%", ALL)
OWN = Figure("Voices that were heard on outputs of their own", "%", ALL)
FOLLOWED = Figure("Checks at which the band took the drummer's tempo", "%", ALL)
HEARD = Figure("Checks at which the input was heard", "%", ALL)
LINKED = Figure("Checks at which the peer on Link led the tempo", "%", ALL)
FREED = Figure("Banks whose samples were all freed when they were put away", "%", ALL)
SAMPLES = Figure("The most that a bank's samples took after a set", "MB", at_most(MOST_SAMPLE_BYTES / 1e6))
GROWTH = Figure("Growth of memory once every preset and feature has been played", "%", under(5), 1)
FIGURES = {each.title: each for each in globals().values() if isinstance(each, Figure)}
CHECKS = {
    SILENT: ["silence"],
    TUNES: ["count-in", "jump", "loop", "section", "ending"],
    SET_LISTS: ["set list"],
    STYLES: ["style"],
    BANKS: ["bank", "program"],
    TAKES: ["take", "stems"],
    OWN: ["own outputs"],
    FOLLOWED: ["drummer"],
    HEARD: ["heard"],
    LINKED: ["link"],
    FREED: ["freed"],
}


class Soak:
    def __init__(self, show, rig, devices):
        self._show, self._devices, self._start = show, devices, time.monotonic()
        self.player = Player(show, devices)
        self._features = Features(show, rig, self.player, devices)
        self.megabytes, self.sample_megabytes = [], []
        self.counts, self.tried, self.passed = Counter(), Counter(), Counter()

    @property
    def minutes(self):
        return (time.monotonic() - self._start) / 60

    def play(self):
        features = self._features
        for number in range(SETS + 1):  # the first is the soundcheck
            self._check(
                features.banks, features.tune, features.set_list, features.styles, features.own_outputs
            )
            if number:
                # A change of audio device starts its process afresh, which would hide a leak there.
                self._change_devices(with_audio=number <= SETS / 3 or number == SETS)
            spare = 60 * (MINUTES * number / SETS - self.minutes)
            self._check(features.drummer)
            self._improvise(FOLLOWED_SHARE * spare)
            self._check(features.link)
            self._improvise(60 * (MINUTES * number / SETS - self.minutes))
            self._check(features.stems)
            for part in self._take_a_break, self._read_memory:
                with self._going_on():
                    part()
            # On a busy machine the sets take longer, and fewer fit.
            if self._show.process.poll() is not None or (number and self.minutes >= MINUTES):
                return

    @contextmanager
    def _going_on(self):
        """An hour is too long to lose to one part."""
        try:
            yield
        except Exception:
            self.counts["broken off"] += 1
            self._say(f"BROKEN OFF by {traceback.format_exc()[-3000:]}")

    def _check(self, *features):
        for feature in features:
            with self._going_on():
                for name, is_true in feature():
                    self.tried[name] += 1
                    self.passed[name] += bool(is_true)
                    if not is_true:
                        self._say(f"FAILED: {name}")
                self._say(f"played {feature.__name__}")

    def _improvise(self, seconds):
        with self._going_on():
            self.player.improvise(seconds)

    def _change_devices(self, with_audio):
        for change in self._devices.changes(with_audio):
            with self._going_on():
                for _ in change(self._show):
                    self._improvise(CHANGE_SECONDS)
                self.counts["changes"] += 1

    def _take_a_break(self):
        """Notes are counted at each, since a later note on the same key would end one that was stuck."""
        show, devices = self._show, self._devices
        self.sample_megabytes.append(sum(loaded_programs(show.role("sound")).values()))
        devices.keyboards[0].let_go()
        show.send("playing", False)
        time.sleep(SETTLING_SECONDS)
        # A key whose release JACK has lost is let go only after a while.
        self.player.wait(lambda: not any(synth.sounding for synth in devices.synths), plays=False)
        for synth in devices.synths:
            if synth.sounding:
                self._say(f"LEFT ON, on {synth.name}, by channel from 0 and key: {sorted(synth.sounding)}")
            self.counts["stuck"] += len(synth.sounding)
            synth.sounding.clear()
        self._check(self._features.silence, self._features.no_bank)
        show.send("playing", True)

    def _read_memory(self):
        """Always with no bank, no open sheet, Link leading, the hymn playing and the same undo history."""
        self.player.play_the_round()
        self._check(self._features.pianist)
        time.sleep(SETTLING_SECONDS)
        by_role = megabytes_by_role(self._show)
        assert by_role.keys() >= set(ROLES), f"only {[*by_role]} are running"
        self.megabytes.append(by_role.total())
        each = ", ".join(f"{role} {size:.1f}" for role, size in sorted(by_role.items()))
        self._say(
            f"{by_role.total():.1f} MB, {by_role.total() / self.megabytes[0] - 1:+.1%} ({each}); "
            f"{self.passed.total()} of {self.tried.total()} checks; {self.player.recalls} recalls; "
            f"{dict(self.counts)}; {len(stops(self._show))} crashes"
        )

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


def rows(soak, notes, crashes, faults):
    counts, player = soak.counts, soak.player
    yield LENGTH, soak.minutes
    yield CRASHES, crashes, f"in {player.recalls:,} recalls and {counts['changes']} changes of device"
    yield FAULTS, faults
    yield BROKEN_OFF, counts["broken off"]
    yield LOST_RECALLS, player.lost_recalls
    yield STUCK, counts["stuck"], f"of {notes.total():,}, with {notes[BASS_CHANNEL]:,} on the bass's channel"
    for figure, names in CHECKS.items():
        passed, tried = (sum(tally[name] for name in names) for tally in (soak.passed, soak.tried))
        yield figure, 100 * passed / max(1, tried), f"{passed} of {tried}"
    yield SAMPLES, [max(soak.sample_megabytes)] if soak.sample_megabytes else []
    if len(soak.megabytes) > 1:
        first, *later = soak.megabytes
        note = f"at worst; from {first:.0f} to {later[-1]:.0f} MB at the end"
        yield GROWTH, 100 * (max(later) / first - 1), note
    else:
        yield GROWTH, []


def put_before_other_work(pid):
    """Where that is allowed. Linux shares the cores among sessions, so a process's niceness would not do."""
    with suppress(OSError):
        Path(f"/proc/{pid}/autogroup").write_text("-10")


def main(display_name):
    from .soak_devices import PERIOD, Devices  # tests read the figures above where there is no JACK

    bring_loopback_up()
    os.setsid()
    put_before_other_work(os.getpid())
    faulthandler.enable()
    sys.setswitchinterval(0.0002)  # the devices need the GIL in every block
    display = SimpleNamespace(env={"DISPLAY": display_name})
    window, port = SoakWindow(display_name), free_port()
    with ExitStack() as stack:
        rig = stack.enter_context(stage(PERIOD, real_time=True, server="scaletor-soak", display=display))
        (elsewhere := rig.folder / "peer").mkdir()
        quiet = "paper-startup", "--headless", "--audio", "none", "--link"
        peer = stack.enter_context(closing(Show(elsewhere, *quiet))).wait_for_start()
        peer.send("running", False)
        show = rig.start(
            "--keys", "piano", "--midi-out", "synth", "--listen", "jack", "--link", "--stands", port
        )
        put_before_other_work(show.process.pid)
        stack.callback(show_logs, show, rig.folder)
        show.wait_for_start()
        show.send("drums.channel", DRUMS_CHANNEL)
        show.send("click.output", OWN_OUTPUTS)  # or the sound would start afresh when a voice moves there
        until(lambda: "Listening to" in show.said and "scaletor:output_4" in rig.jack.ports(), 300, 0.5)
        devices = stack.enter_context(closing(Devices(rig.jack, peer, Phone(port), window)))
        soak = Soak(show, rig, devices)
        soak.play()
        faults = sum(map(count_faults, (rig.folder / "home" / "logs").glob("*.log")))
        found = rows(soak, devices.notes_by_channel, len(stops(show)), faults)
        text = json.dumps([(figure.title, *rest) for figure, *rest in found])
        for stream in sys.stderr, sys.stdout:  # the first, in case taking the rig down fails
            print(text, file=stream, flush=True)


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
