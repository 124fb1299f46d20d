"""How a performance opens after another, and after a crash in mid-show."""

import os
from pathlib import Path

import pytest

from scaletor_live.library import presets
from scaletor_live.library.last_state import load_last_state, save_last_state
from scaletor_live.library.preset_file import read_preset
from scaletor_live.library.set_lists import load_set_list
from scaletor_live.music.memory import remember
from scaletor_live.stage.opening import catch_up, open_session, place_of
from scaletor_live.stage.plan import Plan
from tests.support import do, play


def opened(restarted=False, notify=lambda text: None, **flags):
    return open_session(Plan(presets.load("first-light"), seed=1, **flags), restarted, notify)


def save(session, time=0.0, ended=False):
    save_last_state(remember(session.instrument), place_of(session, time, ended))


def test_there_is_a_last_state_at_every_moment_of_a_save(home, monkeypatch):
    (session, _), seen = opened(), []
    save(session)
    monkeypatch.setattr(os, "fsync", lambda _: seen.append((home / "last-state.json").exists()))
    save(session)
    assert seen == [True]


@pytest.mark.parametrize(("restarted", "is_on"), [(True, False), (False, True)])
def test_flags_set_up_the_rig_unless_the_show_is_under_way(restarted, is_on):
    flags = {"record": Path("take"), "stands": 0, "click": True, "clock_in": "daw"}
    session, _ = opened(**flags)
    do(session, "recording=false", "stands=false", "click.level=0", "playing=true")
    save(session)
    read = opened(restarted, resume=True, **flags)[0].instrument.read
    assert [bool(read(address)) for address in ("recording", "stands", "click.level")] == [is_on] * 3
    assert read("playing") is not is_on


def test_resuming_another_night_starts_no_recording_and_skips_no_beats():
    save(opened(record=Path("take"), stands=0)[0], time=100.0)
    session, cut_off_at = opened(resume=True)
    assert (session.instrument.read("recording"), session.instrument.read("stands")) == (False, False)
    assert cut_off_at is None


def test_a_restart_comes_in_on_the_beat_that_the_band_has_reached():
    session, _ = opened()
    do(session, "tempo=120")
    play(session, 3)
    save(session, time=101.5)
    session, cut_off_at = opened(restarted=True)
    start = catch_up(session, cut_off_at, 103.777)
    assert start == pytest.approx(103.777, abs=0.002)
    assert start - session.instrument.read("beat") / 2 == pytest.approx(100)


def test_an_entry_keeps_the_bars_that_it_had_left(tmp_path):
    entries = '[[entry]]\npreset = "first-light"\nbars = 3\n[[entry]]\npreset = "blue-hour"'
    (tmp_path / "set.toml").write_text(f"version = 1\n{entries}")
    session, _ = opened(set_list=load_set_list(str(tmp_path / "set.toml")), entry=0)
    play(session, 7)
    save(session)
    session, _ = opened(resume=True)
    play(session, 4.5)
    assert session.entry == 0
    play(session, 1)
    assert session.entry == 1


@pytest.mark.parametrize("ended", [False, True])
def test_work_that_a_crash_cut_off_outlives_a_start_without_resume(ended, home):
    (session, _), said, shelf = opened(), [], presets.listings()
    do(session, "beta=1.25", "freeze_selected")
    save(session, ended=ended)
    opened(notify=said.append)
    rescued = list((home / "presets" / "earlier").glob("*"))
    assert len(rescued) == len(said) == (not ended)
    for path in rescued:
        assert str(path) in said[0]
        assert read_preset(path) == session.instrument.preset(session.instrument.name)
    assert presets.listings() == shelf


def test_a_place_of_the_wrong_kind_is_damage(home):
    save(opened()[0], time=1.5)
    path, said = home / "last-state.json", []
    path.write_text(path.read_text().replace('"time":1.5', '"time":"soon"'))
    assert load_last_state(said.append) is None
    assert "it is damaged" in said[0]
