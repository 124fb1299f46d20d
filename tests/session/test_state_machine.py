"""Recalls, morphs, edits, operations, saves, undo, a set list and restarts, in any order.

Two sessions are given the same steps, each with a data folder of its own. Only one of them ever restarts.
"""

import json
import os
import shutil
import tempfile
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from scaletor_live.controls.control import Step
from scaletor_live.errors import UserError
from scaletor_live.library import presets, shelf
from scaletor_live.library.captures import store_capture
from scaletor_live.library.set_lists import load_set_list
from scaletor_live.music.events import TICKS
from scaletor_live.music.instrument import Instrument
from scaletor_live.session.session import Session
from tests.support import opened, restarted

SET_LIST = """
[[entry]]
preset = "first-light"
bars = 1
[[entry]]
preset = "thue-morse"
bars = 1
morph_beats = 2
[[entry]]
preset = "blue-hour"
bars = 2
[[entry]]
preset = "paper-4-subspace"
"""
NAMES = st.sampled_from(["Aardvark", "Blue hour", "Thue-Morse", "Zebra"])
RECALLS = (
    st.builds(
        Step, st.just("recall"), NAMES | st.sampled_from(["slow-thaw", "paper-5-freeze", "paper-startup"])
    )
    | st.builds(Step, st.sampled_from(["entry", "slot"]), st.integers(1, 4))
    | st.sampled_from([Step("next_preset"), Step("previous_preset")])
)
EDITS = (
    st.builds(
        Step, st.sampled_from(["pad.level", "reverb.mix", "field.density"]), st.sampled_from([0, 0.25, 1])
    )
    | st.builds(Step, st.sampled_from(["beta", "track.interval1.volume"]), st.sampled_from([-1, 0.5, 3]))
    | st.builds(Step, st.just("beats_per_bar"), st.integers(1, 5))
)
OPERATIONS = "freeze subspace release_freeze release_subspace reset freeze_selected delete_selected"
SETTINGS = "recall.beats=0 recall.beats=1 recall.beats=3 recall.quantize=now recall.quantize=bar running=true"
OTHERS = "anneal rewind next_scale first_symbol_rule=fibonacci divisions=7 divisions=12 undo undo redo"
STEPS = st.sampled_from(f"{OPERATIONS} {SETTINGS} {OTHERS}".split()).map(Step.read)


def whole(session):
    """All but the notes in the air, which a restart ends."""
    stored = json.loads(json.dumps(store_capture(session.editor.capture())))
    return {key: value for key, value in stored.items() if key not in ("sounding", "voices")}


class Performance(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        (self.folder / "set.toml").write_text(SET_LIST)
        self.sessions, self.saved, self.slots, self.edits = {}, {}, {}, {}
        for name in ("steady", "restarting"):
            with self.at_home(name):
                self.sessions[name] = opened(set_list=self.set_list(), entry=0)[0]
        self.at_launch = self.set_list()

    def teardown(self):
        shutil.rmtree(self.folder)

    @property
    def steady(self):
        return self.sessions["steady"]

    def set_list(self):
        return load_set_list(str(self.folder / "set.toml"))

    @contextmanager
    def at_home(self, name):
        before, os.environ["SCALETOR_HOME"] = os.environ["SCALETOR_HOME"], str(self.folder / name)
        try:
            yield
        finally:
            os.environ["SCALETOR_HOME"] = before

    def on_both(self, act):
        """Edits count until the scene is replaced, or an anneal takes β."""
        console = self.steady.instrument.console
        for name, session in self.sessions.items():
            with self.at_home(name), suppress(UserError):
                act(session)
        if self.steady.instrument.console is not console:
            self.edits.clear()
        if self.steady.status.annealing:
            self.edits.pop("beta", None)

    @rule(step=RECALLS | STEPS)
    def take(self, step):
        self.on_both(lambda session: session.do(step))

    @rule(step=EDITS)
    def edit(self, step):
        self.on_both(lambda session: session.do(step))
        self.edits[step.address] = step.value

    @rule(ticks=st.sampled_from([1, 7, TICKS // 2, TICKS, 3 * TICKS]))
    def play(self, ticks):
        self.on_both(lambda session: [session.tick() for _ in range(ticks)])

    @rule(name=NAMES)
    def save(self, name):
        scene = self.steady.instrument.scene
        self.on_both(lambda session: session.do(Step("save", name)))
        self.saved[name] = replace(scene, name=name)

    @precondition(lambda self: self.saved)
    @rule(data=st.data())
    def a_save_recalls_as_it_was_saved(self, data):
        name, other = data.draw(st.sampled_from(sorted(self.saved))), Session(Instrument(2))
        with self.at_home("steady"):
            other.begin(presets.load("night-caravan"))
            other.do(Step("recall", name))
        assert other.instrument.scene == replace(self.saved[name], about="")  # a new name has no description

    @precondition(lambda self: self.steady.status.can_undo)
    @rule()
    def undo_then_redo_changes_nothing(self):
        before, edits = whole(self.steady), dict(self.edits)
        self.on_both(lambda session: [session.do(Step(way)) for way in ("undo", "redo")])
        after, self.edits = whole(self.steady), edits
        for stored in (before, after):  # seconds are reckoned afresh from each change of tempo
            del stored["transport"]["tempo_tick"], stored["transport"]["tempo_seconds"]
            del stored["place"]["is_edited"]  # an undo counts as a change, even if it is redone
        assert after == before

    @rule()
    def restart(self):
        launched = replace(self.at_launch, entries=list(self.at_launch.entries))
        with self.at_home("restarting"):
            self.sessions["restarting"] = restarted(self.sessions["restarting"], set_list=launched)[0]

    @invariant()
    def a_restart_equals_no_restart(self):
        steady, restarting = self.sessions.values()
        assert whole(restarting) == whole(steady)
        assert restarting.status.can_undo == steady.status.can_undo

    @invariant()
    def the_last_edit_wins(self):
        assert {address: self.steady.instrument.read(address) for address in self.edits} == self.edits

    @invariant()
    def slots_never_move(self):
        with self.at_home("steady"):
            slots = {item.slot: item.file for item in shelf.listings()}
        assert slots.items() >= self.slots.items()
        self.slots = slots


TestPerformance = Performance.TestCase
# Shrinking a failure takes minutes, and the steps that led to it are printed anyway.
TestPerformance.settings = settings(max_examples=25, stateful_step_count=40, phases=[Phase.generate])
