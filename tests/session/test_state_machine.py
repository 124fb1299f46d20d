"""Recalls, morphs, edits, saves, undo, a set list, changes to files, takes and restarts, in any order.

Two shows are given the same steps, each with a data folder of its own. Only one of them ever restarts.
"""

import json
import os
import shutil
import tempfile
from contextlib import contextmanager, suppress
from copy import deepcopy
from dataclasses import replace
from pathlib import Path

from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from scaletor_live.controls.control import Step
from scaletor_live.errors import UserError
from scaletor_live.library import deleted
from scaletor_live.library.preset import preset_edits, presets, shelf
from scaletor_live.library.set_list import set_file, set_list_edits
from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.library.take import takes
from scaletor_live.music.events import TICKS
from scaletor_live.music.instrument import Instrument
from scaletor_live.music.moments.capture import CAPTURE
from scaletor_live.session.edits import TempoOwner
from scaletor_live.session.session import Session
from tests.support import begun, do, opened_show, record, restarted_show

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
preset = "Aardvark"
bars = 1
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
TUNE = (
    "chart=[A] |: Cm7 F7 :| [B] 3/4 G7b9/B | N.C. |",
    "sections=a: arp.mute=true; b: beta=1 to 3, pad.level=1",
)
FORM_STEPS = st.sampled_from(
    [
        *TUNE,
        "chart=[A] 1 bar [B] 2 bars",
        "chart=none",
        "chart.choruses=1",
        "chart.transpose=2",
        "section=B",
        "jump=2",
        "end",
        "end=bar",
        "loop.on=true",
        "loop.to_bar=2",
        "bass.solo=true",
        "mute.quantize=bar",
        "count_in=1",
    ]
).map(Step.read)


TAKE_STEPS = st.sampled_from(["take=one", "take=one", "take", "playing=false", "playing=true", "stop"]).map(
    Step.read
)


def whole(session):
    """All but the notes in the air, which a restart ends."""
    assert session.status  # which takes up a new name
    stored = json.loads(json.dumps(CAPTURE.store(session.edits.capture())))
    pieces = stored.pop("pieces")
    return stored | {key: kept for key, kept in pieces.items() if not key.startswith(("sounding", "voice."))}


class Evening(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        self.shows, self.saved, self.slots, self.edits = {}, {}, {}, {}
        for name in ("steady", "restarting"):
            with self.at_home(name):
                band = begun("night-caravan", *TUNE, "save=Aardvark")
                record(band, takes.folder() / "one", {}, 2)
                (self.folder / name / "set.toml").write_text(SET_LIST)
                self.at_launch = load_set_list("yours/set.toml")
                self.exported = set_file.export(set_list_edits.Draft.read(self.at_launch.path))
                self.shows[name] = opened_show(
                    set_list=deepcopy(self.at_launch), entry=3, preset=presets.load("Aardvark")
                )[0]
                do(self.shows[name], "take.loop=true")
        self.meant = [entry.preset.identity for entry in self.at_launch.entries]

    def teardown(self):
        shutil.rmtree(self.folder)

    @property
    def steady(self):
        return self.shows["steady"].live

    @contextmanager
    def at_home(self, name):
        before, os.environ["SCALETOR_HOME"] = os.environ["SCALETOR_HOME"], str(self.folder / name)
        try:
            yield
        finally:
            os.environ["SCALETOR_HOME"] = before

    def on_both(self, act):
        """Edits count until the scene is replaced, or a section or an anneal takes the control."""
        script = self.steady.instrument.script
        for name, show in self.shows.items():
            with self.at_home(name), suppress(UserError):
                act(show)
        if self.steady.instrument.script is not script:
            self.edits.clear()
        for address in self.steady.instrument.arranger.beneath:
            self.edits.pop(address, None)
        if self.steady.status.field.annealing:
            self.edits.pop("beta", None)

    @rule(step=RECALLS | STEPS | FORM_STEPS)
    def take(self, step):
        self.on_both(lambda show: show.do(step))

    @precondition(lambda self: not self.shows["steady"].take)
    @rule(step=EDITS)
    def edit(self, step):
        self.on_both(lambda show: show.do(step))
        self.edits[step.address] = step.value

    @rule(ticks=st.sampled_from([1, 7, TICKS // 2, TICKS, 3 * TICKS]))
    def play(self, ticks):
        self.on_both(lambda show: [show.tick() for _ in range(ticks)])

    @precondition(lambda self: not self.shows["steady"].take)
    @rule(beat=st.sampled_from([0, 3, 9.5, 40]), tempo=st.sampled_from([70, 140]))
    def follow_an_outside_clock(self, beat, tempo):
        """As a MIDI clock does at Song Position and Continue."""

        def act(show):
            show.live.edits.tempo_owner = TempoOwner.CLOCK
            show.live.instrument.apply(Step("tempo", tempo))
            do(show, f"locate={beat}", "playing=true")
            show.tick()
            show.live.edits.tempo_owner = TempoOwner.PIECE

        self.on_both(act)

    @invariant()
    def the_chord_is_the_charts(self):
        instrument = self.steady.instrument
        if instrument.chart.is_leading and instrument.read("chart").text == TUNE[0].partition("=")[2]:
            assert instrument.tonality.chord

    @rule(name=NAMES)
    def save(self, name):
        scene = self.shows["steady"].heard.instrument.scene
        self.on_both(lambda show: show.do(Step("save", name)))
        self.saved[name] = replace(scene, name=name)

    @rule(step=TAKE_STEPS)
    def rehearse(self, step):
        before, was_live = whole(self.steady), not self.shows["steady"].take
        self.on_both(lambda show: show.do(step))
        if not was_live:
            assert whole(self.steady)["scene"] == before["scene"]

    @rule(name=NAMES, other=NAMES, change=st.sampled_from(["rename", "delete", "bring back", "import"]))
    def change_files(self, name, other, change):
        def act(show):
            own = [item.path for item in shelf.listings() if item.is_users and item.name == name]
            gone = [item.path for item in shelf.deleted_listings() if item.name == name]
            if change == "import":
                set_file.take_in(self.exported)
            for path in gone[:1] if change == "bring back" else own[:1]:
                if change == "rename":
                    preset_edits.rename(path, other)
                elif change != "import":
                    (preset_edits.delete if change == "delete" else deleted.bring_back)(path)
            show.do(Step("reread"))

        self.on_both(act)
        self.saved.clear()

    @precondition(lambda self: self.saved)
    @rule(data=st.data())
    def a_save_recalls_as_it_was_saved(self, data):
        name, other = data.draw(st.sampled_from(sorted(self.saved))), Session(Instrument(2))
        with self.at_home("steady"):
            other.begin(presets.load("night-caravan"))
            other.do(Step("recall", name))
        assert other.instrument.scene == replace(self.saved[name], about="")  # a new name has no description

    @precondition(lambda self: self.shows["steady"].heard.status.can_undo)
    @rule()
    def undo_then_redo_changes_nothing(self):
        before, edits = whole(self.steady), dict(self.edits)
        self.on_both(lambda show: [show.do(Step(way)) for way in ("undo", "redo")])
        after, self.edits = whole(self.steady), edits
        for stored in (before, after):  # seconds are reckoned afresh from each change of tempo
            del stored["transport"]["tempo_tick"], stored["transport"]["tempo_seconds"]
            del stored["place"]["is_edited"]  # an undo counts as a change, even if it is redone
        assert after == before

    @rule()
    def restart(self):
        with self.at_home("restarting"):
            self.shows["restarting"] = restarted_show(
                self.shows["restarting"], set_list=deepcopy(self.at_launch)
            )[0]

    @invariant()
    def a_restart_equals_no_restart(self):
        steady, restarting = self.shows.values()
        assert whole(restarting.live) == whole(steady.live)
        assert replace(restarting.heard.status, set_list_file="") == replace(
            steady.heard.status, set_list_file=""
        )

    @invariant()
    def entries_keep_the_presets_that_they_meant(self):
        for show in self.shows.values():
            assert [entry.preset.identity for entry in show.live.recalls.set_list.entries] == self.meant

    @invariant()
    def the_last_edit_wins(self):
        assert {address: self.steady.instrument.read(address) for address in self.edits} == self.edits

    @invariant()
    def slots_never_move(self):
        with self.at_home("steady"):
            slots = {item.slot: item.identity for item in shelf.listings()}
        assert all(self.slots.setdefault(slot, identity) == identity for slot, identity in slots.items())
        assert len(set(self.slots.values())) == len(self.slots)


TestEvening = Evening.TestCase
# Shrinking a failure takes minutes, and the steps that led to it are printed anyway.
TestEvening.settings = settings(max_examples=8, stateful_step_count=40, phases=[Phase.generate])
