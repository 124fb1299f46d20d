"""How a performance opens after another, and after a crash in mid-show."""

import os

import pytest

from scaletor_live.library.last_state import load_last_state
from scaletor_live.library.preset import presets, shelf
from scaletor_live.library.preset.preset_file import read_preset
from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.session.show import Show
from scaletor_live.stage.instrument.storage.opening import catch_up
from tests.support import do, notes, opened, play, read, restarted, save_state


@pytest.fixture
def set_list(tmp_path):
    entries = '[[entry]]\npreset = "first-light"\nbars = 3\n[[entry]]\npreset = "blue-hour"\nbars = 2'
    (tmp_path / "set.toml").write_text(f'version = 1\n{entries}\n[[entry]]\npreset = "slow-thaw"')
    return lambda: load_set_list(str(tmp_path / "set.toml"))


def test_there_is_a_last_state_at_every_moment_of_a_save(home, monkeypatch):
    (session, _), seen = opened(), []
    save_state(session)
    monkeypatch.setattr(os, "fsync", lambda _: seen.append((home / "last-state.json").exists()))
    save_state(session)
    assert seen == [True]


def test_resuming_another_night_starts_no_recording_and_skips_no_beats():
    session, _ = opened()
    do(session, "recording=true", "playing=false", "keys.sustain=true", "click.level=1")
    save_state(session, time=100.0)
    session, cut_off_at = opened(resume=True)
    readings = [read(session, a) for a in ("playing", "recording", "keys.sustain", "click.level")]
    assert (readings, cut_off_at) == ([False, False, False, 0], None)


def test_a_restart_comes_in_on_the_beat_that_the_band_has_reached():
    session, _ = opened()
    do(session, "tempo=120")
    play(session, 3)
    session, cut_off_at = restarted(session, time=101.5)
    start = catch_up(Show(session), cut_off_at, lambda: 103.777)
    assert start == pytest.approx(103.777, abs=0.003)
    assert start - session.instrument.read("beat") / 2 == pytest.approx(100)
    assert not notes(session.instrument.take_events())
    assert notes(play(session, 1), "pad")


@pytest.mark.parametrize("beats_away", [0, 3, 6, 14])
def test_the_set_list_counts_the_bars_that_a_restart_skips(set_list, beats_away):
    original, _ = opened(set_list=set_list(), entry=0)
    play(original, 7)
    session, _ = restarted(original, time=original.now, set_list=set_list())
    play(original, beats_away)
    catch_up(Show(session), session.now, lambda: original.now - 1e-6)
    for _ in range(4):
        places = [
            (s.status.entry, s.status.bars_left, s.status.bar, s.status.beat) for s in (session, original)
        ]
        assert places[0] == places[1]
        play(session, 3.5), play(original, 3.5)
    assert session.status.entry == 2


def test_a_restart_keeps_undo_a_waiting_recall_and_presets_that_were_saved_again(set_list):
    presets.save_as(presets.load("first-light"), "First light")  # so that the list means the player's own
    at_launch = set_list()
    session, _ = opened(set_list=set_list(), entry=0)
    do(session, "beta=1.25", "save=First light", "freeze_selected", "recall.quantize=bar")
    play(session, 1)
    do(session, "entry=2")
    session, _ = restarted(session, set_list=at_launch)
    play(session, 3.5)
    assert session.status.name == "Blue hour"
    do(session, "undo", "undo")
    assert (session.status.name, session.instrument.read("frozen_count")) == ("First light", 0)
    do(session, "beta=3", "recall.quantize=now", "entry=1")
    assert session.instrument.read("beta") == 1.25


def test_a_damaged_step_of_undo_costs_only_the_way_back_past_it(home):
    session, _ = opened()
    do(session, "recall=blue-hour", "recall=slow-thaw", "recall=thue-morse")
    save_state(session)
    (home / "undo" / f"{session.edits.history.undo[1].key}.json").write_text("{")
    session, _ = opened(resume=True, notify=lambda text: None)
    do(session, "undo")
    assert (session.status.name, session.status.can_undo) == ("Slow thaw", False)
    save_state(session)
    assert len(list((home / "undo").iterdir())) == 1


@pytest.mark.parametrize("ended", [False, True])
def test_work_that_a_crash_cut_off_outlives_a_start_without_resume(ended, home):
    (session, _), said, listed = opened(), [], shelf.listings()
    do(session, "beta=1.25", "freeze_selected")
    save_state(session, ended=ended)
    opened(notify=said.append)
    rescued = list((home / "presets" / "earlier").glob("*"))
    assert len(rescued) == len(said) == (not ended)
    for path in rescued:
        assert str(path) in said[0]
        assert read_preset(path) == session.instrument.scene.as_preset(
            "First light", session.instrument.about
        )
    assert shelf.listings() == listed


def test_a_place_of_the_wrong_kind_is_damage(home):
    save_state(opened()[0])
    path, said = home / "last-state.json", []
    path.write_text(path.read_text().replace('"bars_left":null', '"bars_left":"soon"'))
    assert load_last_state(said.append) is None
    assert "it is damaged" in said[0]


def test_heavy_steps_of_a_preset_are_left_to_the_music(tmp_path):
    (tmp_path / "a.toml").write_text('steps = ["freeze_selected", "sweep=1000000", "beta=1"]')
    session, _ = opened(preset=presets.load("a.toml", tmp_path))
    assert [session.instrument.read(a) for a in ("frozen_count", "sweeps", "beta")] == [1, 0, 5]
    assert session.instrument.field.is_busy
