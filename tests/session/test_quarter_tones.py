"""A performance in the largest fields."""

import numpy as np
import pytest

from scaletor_engine import Scale
from scaletor_live.music.fields.field_state import FieldState
from scaletor_live.music.fields.on_scales import candidates, next_on
from scaletor_live.session.rig_state import RigState
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.stage.instrument.timing.budget import TimeBudget
from scaletor_live.stage.snapshots import Snapshots, SnapshotSender
from scaletor_live.theory.catalogue import has_common_name
from scaletor_live.wires import Wires
from tests.rig import until
from tests.support import begun, do, left_on, notes, play


def test_the_maqam_preset_settles_on_named_scales_and_plays_quarter_tones():
    session = begun("maqam")
    events, on = play(session, 8) + session.end(), session.instrument.field.chain.on_scales()
    assert 20 < sum(map(has_common_name, on)) > 0.75 * len(on)
    assert any(note.pitch % 1 == 0.5 for note in notes(events)) and not left_on(events)


def test_a_hot_field_that_is_saved_crosses_back_evenly_and_whole():
    session = begun(None, "divisions=20", "running=false", "reset", "save=Hot")
    chain, saved = session.instrument.field.chain, FieldState.of(session.instrument.field.chain)
    goal = chain.on.copy()
    do(session, "reset", "recall.beats=2", "recall.quantize=now", "recall=Hot")
    play(session, 1)
    assert np.mean(chain.on != goal) == pytest.approx(0.25, abs=0.03)
    play(session, 1.1)
    assert FieldState.of(chain) == saved


def test_of_very_many_on_scales_the_candidates_are_few_and_hold_the_nearest():
    on, near = np.random.default_rng(1).random(1 << 19) < 0.5, Scale.diatonic(20)
    found, everyone = candidates(on, near), np.flatnonzero(on)
    assert on[found].all() and 1000 < len(found) < 5000
    assert set(everyone[np.bitwise_count(everyone ^ near.index) <= 2]) <= set(found)


def test_the_next_on_scale_is_found_round_the_end():
    on = np.isin(np.arange(16), [3, 9])
    assert [next_on(on, *ask) for ask in ((3, 1), (9, 1), (3, -1), (5, -1))] == [9, 3, 9, 3]
    assert next_on(np.zeros(16, dtype=bool), 3, 1) is None


def test_the_chain_waits_for_the_tables_of_a_new_condition_and_then_runs():
    said, session = [], begun(None, "divisions=22", "track.interval7.on=true", "track.interval7.value=2")
    budget = TimeBudget(said.append)
    assert budget.visits(session.instrument.field, 0, 100) == 0
    until(lambda: budget.visits(session.instrument.field, 0, 100) == 100)
    assert not said


def test_the_window_never_gets_a_snapshot_with_the_field_of_another_tuning():
    snapshots, sender, session = Snapshots(wires := Wires()), SnapshotSender(wires), begun()

    def shown():
        sender.send(take_snapshot(session, RigState(), 0, with_field=False))
        return snapshots.fresh()

    for divisions in (12, 19):
        do(session, f"divisions={divisions}")
        assert shown() is None
        sender.show_field(session.instrument.field, 0.0)
        assert shown().field == shown().field == FieldState.of(session.instrument.field.chain)
        do(session, "beta=2")
        assert shown().values == shown().values == session.values
