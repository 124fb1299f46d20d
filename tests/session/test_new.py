"""A new piece: what it starts from, and that it inherits nothing."""

from dataclasses import replace

import pytest

from scaletor_live.controls.declared.field import BETA, FOCUS, STRIPS
from scaletor_live.errors import UserError
from scaletor_live.library.preset import shelf, starts
from scaletor_live.music.console.idle import why_idle
from scaletor_live.music.fields.specs import SCALES
from scaletor_live.music.rhythm.style import STYLES
from tests.support import begun, do, notes, play, read, record, replay

BUSY = (
    *("divisions=19", "tempo=201", "beats_per_bar=7", "beat_unit=8", "beat_groups=long first", "tonic=F#"),
    *("chart=[A] Dm7 | [B] G7", "sections=a: pad.level=1", "arp.mute=true", "bass.solo=true", "style=funk"),
    *("freeze_selected", "rhythm.selected=4 4 6", "rhythm.freeze_selected", "running=false", "anneal"),
    *("loop.from_bar=2", "loop.on=true", "save=Busy", "recall.beats=16", "recall.quantize=bar"),
)


def music_of(session):
    return {address: value for address, value in session.values.items() if not address.startswith("recall.")}


@pytest.mark.parametrize("step", ["new", "new=waltz"])
def test_it_inherits_nothing_and_undo_brings_back_unsaved_work(step):
    session = begun("blue-hour", *BUSY, "pad.pan=0.9")
    play(session, 1)
    before = session.instrument.scene
    do(session, step)
    assert music_of(session) == music_of(begun(None, step))
    assert read(session, "frozen_count", "rhythm.frozen_count") == [0, 0]
    status = session.status
    assert (status.name, status.slot, status.silent, status.is_edited) == ("Untitled", None, set(), False)
    assert not status.field.morphing and not status.field.annealing
    do(session, "undo")
    assert (session.instrument.scene.values, session.status.is_edited) == (before.values, True)
    assert (session.status.name, read(session, "frozen_count")) == ("Busy", 1)


@pytest.mark.parametrize("name", starts.listed())
def test_each_start_has_its_band_playing_within_two_bars_and_no_dead_fader(name):
    session = begun(None, f"new={name}")
    console = session.instrument.console
    band = {"field", "arp", "pad", "bass"} | ({"drums"} if name != "ambient" else set())
    assert {note.voice for note in notes(play(session, 8))} == band
    assert read(session, "style") == (name if name in STYLES else "none")
    strips = SCALES.strips(12)
    faders = [BETA, *(strips[each].volume for each in console[STRIPS][:8]), *strips[console[FOCUS]].bands(12)]
    assert not any(why_idle(console, fader) for fader in faders)


def test_every_style_has_a_start_and_none_is_on_the_shelf(monkeypatch):
    monkeypatch.setitem(STYLES, "polka", replace(STYLES["rock"], name="polka", about="Oom-pah."))
    assert [*starts.listed()] == ["plain", "ambient", *(name for name in STYLES if name != "none")]
    assert "Untitled" not in {item.name for item in shelf.listings()}


def test_a_style_with_no_start_of_its_own_gets_the_plain_band(monkeypatch):
    tables = {name: table for name, table in starts._tables().items() if name != "funk"}
    monkeypatch.setattr(starts, "_tables", lambda: tables)
    assert starts.load(" Funk").values == starts.load("none").values | {"style": "funk"}


def test_an_unknown_start_is_refused_and_changes_nothing():
    session = begun("blue-hour")
    with pytest.raises(UserError, match='did you mean "bossa"'):
        do(session, "new=bosa")
    assert session.status.name == "Blue hour"


def test_a_take_replays_it():
    session = begun("blue-hour")
    folder, heard = record(session, None, {1: ["new=house"]}, 5)
    again = replay(folder)
    assert [note.pitch for note in notes(play(again, 5))] == [note.pitch for note in notes(heard)]
    assert again.instrument.scene.values == session.instrument.scene.values
