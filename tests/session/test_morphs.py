"""A recall settles its whole scene first, and a morph is only a fade towards it."""

from dataclasses import replace

import numpy as np
import pytest

from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.music.events import TICKS
from scaletor_live.music.fields.field_state import FieldState
from scaletor_live.theory.catalogue import find_scale
from tests.support import begun, do, play

HOLDING = ["paper-4-subspace", "paper-5-freeze", "paper-6-modes", "thue-morse", "paper-startup"]


def on_counts(session, beats):
    """At each quarter of a beat, from now."""
    counts = [session.instrument.field.chain.on_count]
    for _ in range(4 * beats):
        play(session, 0.25)
        counts.append(session.instrument.field.chain.on_count)
    return np.array(counts)


@pytest.mark.parametrize("towards", [False, True])
@pytest.mark.parametrize("holding", HOLDING)
def test_a_morph_leaps_neither_at_its_start_nor_at_its_end(holding, towards):
    first, second = ("first-light", holding) if towards else (holding, "first-light")
    session = begun(first, "recall.beats=64", "field.level=0")
    before = session.instrument.field.chain.on_count
    do(session, f"recall={second}")
    assert session.instrument.field.chain.on_count == before
    leaps = np.abs(np.diff(on_counts(session, 66)))
    assert max(leaps[:2].max(), leaps[254:].max()) < 40
    arrived, direct = (FieldState.of(each.instrument.field.chain) for each in (session, begun(second)))
    if holding != "paper-6-modes":  # which of each class's modes is frozen is a matter of luck
        assert (arrived.frozen, arrived.subspace) == (direct.frozen, direct.subspace)


def test_frozen_scales_cross_over_one_by_one_in_an_order_that_the_seed_gives():
    def half_way(seed):
        session = begun("paper-5-freeze", "recall.beats=8", "recall=first-light", seed=seed)
        play(session, 4)
        assert session.instrument.read("frozen_count") == pytest.approx(2027 / 2, abs=15)
        return FieldState.of(session.instrument.field.chain).frozen

    assert half_way(1) == half_way(1) != half_way(2)


def test_a_morph_to_a_stopped_chain_arrives_at_its_scales():
    session = begun("first-light", "recall.beats=4", "recall=paper-startup")
    counts = on_counts(session, 4)
    assert (np.diff(counts) > 0).all() and counts[-1] == 2048


@pytest.mark.parametrize("target", ["Kept", "thue-morse", "blue-hour"])
def test_what_a_hand_does_in_mid_morph_stands(target):
    session = begun("paper-6-modes", "save=Kept", "recall=first-light", "recall.beats=16", f"recall={target}")
    play(session, 2)
    do(session, "selected=1 1 10", "freeze_selected", "selected=dorian", "delete_selected", "pad.level=0.33")
    do(session, "release_freeze=6", "running=false", "freeze=5")
    chain = session.instrument.field.chain
    caught = chain.on & (chain.space.lengths == 5)
    play(session, 16)
    assert not session.status.field.morphing
    assert chain.frozen[caught].all() and chain.frozen[0b11000000000]
    assert np.flatnonzero(~chain.subspace).tolist() == [find_scale("dorian").index]
    assert 6 not in session.status.field.frozen_lengths
    assert session.instrument.read("pad.level") == 0.33


@pytest.mark.parametrize(("target", "on", "frozen"), [("thue-morse", 18, 18), ("paper-4-subspace", 21, 0)])
def test_a_save_in_mid_morph_holds_where_the_morph_was_going(target, on, frozen):
    session = begun("first-light", "recall.beats=32", f"recall={target}")
    play(session, 3)
    do(session, "save=Half way", "recall.beats=0", "recall=blue-hour", "recall=Half way")
    assert [session.instrument.read(a) for a in ("on_count", "frozen_count", "pad.level")] == [on, frozen, 0]


def test_an_anneal_among_the_steps_takes_its_beats_and_the_steps_after_it_wait(tmp_path):
    (tmp_path / "a.toml").write_text('anneal.beats = 8\nsteps = ["reset", "anneal", "freeze_selected"]')
    session = begun("first-light", "recall.beats=2", f"recall={tmp_path / 'a.toml'}")
    play(session, 4)
    assert (session.instrument.read("beta"), session.instrument.read("frozen_count")) == (
        pytest.approx(2.5, 0.01),
        0,
    )
    play(session, 4.1)
    assert (session.instrument.read("beta"), session.instrument.read("frozen_count")) == (5, 1)


def test_undoing_a_recall_lets_the_anneal_that_it_cut_off_go_on():
    session = begun("first-light", "anneal.beats=8", "anneal")
    play(session, 4)
    do(session, "recall=blue-hour")
    play(session, 10)
    do(session, "undo")
    assert session.instrument.read("beta") == pytest.approx(2.5, abs=0.01)
    play(session, 4.1)
    assert session.instrument.read("beta") == 5


def test_undoing_an_operation_after_the_morph_has_ended_restores_the_scenes_field():
    session = begun("first-light", "recall.beats=4", "recall=thue-morse")
    play(session, 1)
    do(session, "release_freeze")
    play(session, 4)
    do(session, "undo")
    assert session.instrument.read("frozen_count") == 18


@pytest.fixture
def on_list(tmp_path):
    (tmp_path / "set.toml").write_text(
        '[[entry]]\npreset = "first-light"\nbars = 4\n[[entry]]\npreset = "thue-morse"'
    )
    session = begun()
    session.recalls.open(load_set_list(str(tmp_path / "set.toml")))
    do(session, "entry=1")
    play(session, 6)
    return session


def test_undo_off_the_set_list_restores_what_was_and_nothing_else(on_list):
    assert on_list.status.plays_entry(1)
    before = on_list.status
    do(on_list, "recall=blue-hour", "recall=pentatonic-garden", "undo")
    play(on_list, 32)
    assert (on_list.status.name, on_list.status.plays_entry(1)) == ("Blue hour", False)
    do(on_list, "undo")
    assert replace(on_list.status, bar=2, can_redo=False) == before


def test_the_next_entry_comes_on_its_bar_line_even_if_jobs_are_slow_and_undo_stays_a_while(on_list):
    waiting = []
    on_list.around.jobs.run = lambda work, then, sender: waiting.append(lambda: then(work()))
    play(on_list, 8)
    waiting.pop()()
    play(on_list, 2 + 1 / TICKS)
    assert (on_list.status.entry, on_list.instrument.read("frozen_count")) == (1, 18)
    do(on_list, "undo")
    play(on_list, 8)
    assert on_list.status.entry == 0


@pytest.mark.parametrize("divisions", [12, 19, 22])
def test_a_stopped_field_of_any_size_holds_still_until_each_scale_crosses(divisions):
    session = begun(None, f"divisions={divisions}", "master=false", "speed=16", "save=Noise", "running=false")
    field = session.instrument.field
    field.chain.turn_on_only([])
    do(session, "recall.beats=1", "recall=Noise")
    play(session, 1 / 8)
    assert 0.02 < field.on_count / field.size < 0.14
