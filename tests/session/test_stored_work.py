"""Stored work, takes and restarts never mislead."""

import json
from dataclasses import replace
from pathlib import Path

import mido
import pytest
import soundfile

from scaletor_live.controls.declared.ranges import MOST_ENTRIES, MOST_SLOTS
from scaletor_live.controls.kinds import Text
from scaletor_live.controls.values import Values
from scaletor_live.errors import UserError
from scaletor_live.library.moves import parse_moves
from scaletor_live.library.preset import preset_edits, presets
from scaletor_live.library.set_list import set_list_edits
from scaletor_live.library.set_list.set_list_file import Row
from scaletor_live.library.set_list.set_lists import Entry, SetList, load_set_list
from scaletor_live.library.take import takes
from scaletor_live.library.take.take import Take
from scaletor_live.music.console.declarations import controls_for
from scaletor_live.music.cues import Key
from scaletor_live.music.moments.capture import CAPTURE
from scaletor_live.offline.render import Outputs, perform, render
from scaletor_live.session.rig_state import RigState
from scaletor_live.session.takes import playback
from scaletor_live.session.takes.afresh import Afresh
from scaletor_live.stage.instrument.outputs.notices import Notices
from scaletor_live.stage.instrument.outputs.publisher import Publisher
from scaletor_live.stage.instrument.storage.opening import last_state_of
from scaletor_live.wires import Wires
from tests.support import (
    begun,
    do,
    midi_notes,
    notes,
    opened,
    opened_show,
    play,
    record,
    replay,
    restarted_show,
    save_state,
)


def gig(*names, bars=None):
    rows = [Row(presets.load(name).identity, bars=bars) for name in names]
    set_list_edits.save(set_list_edits.new("Gig", rows))
    return load_set_list("Gig")


@pytest.mark.parametrize("is_restarted", [False, True])
def test_a_list_with_a_deleted_preset_opens_marks_it_and_passes_over_it(is_restarted):
    begun("blue-hour", "save=Dawn")
    show, _ = opened_show(
        (said := []).append, set_list=gig("first-light", "Dawn", "slow-thaw", bars=1), entry=0
    )
    preset_edits.delete(presets.locate("Dawn"))
    if is_restarted:
        show, _ = restarted_show(show, notify=said.append)
    else:
        do(show, "reread")
    assert show.live.status.missing_entries == {1} and any('"Dawn" is deleted' in text for text in said)
    with pytest.raises(UserError, match=r"entry 2.*bring it back"):
        do(show, "entry=2")
    play(show, 4.5)
    assert show.live.status.name == "Slow thaw"
    do(show, "previous_preset")
    assert show.live.status.name == "First light"


def test_a_copied_data_folder_resumes_in_its_list_and_a_take_holds_no_path(home, tmp_path, monkeypatch):
    begun("blue-hour", "save=Dawn")
    session, _ = opened(set_list=gig("first-light", "Dawn"), entry=0)
    take, _ = record(session, takes.folder() / "one", {1: ["next_preset"], 2: ["undo"]}, 6)
    save_state(session)
    for path in (*home.rglob("*.json"), *take.glob("*.jsonl")):
        assert home.parent.name not in path.read_text() and ("gig" in path.read_text()) != (
            take in path.parents
        )
    monkeypatch.setenv("SCALETOR_HOME", str(home.rename(tmp_path / "laptop")))
    session, _ = opened(resume=True)
    do(session, "next_preset")
    assert (session.status.name, session.status.entry) == ("Dawn", 1)


@pytest.mark.parametrize(
    ("step", "differs"),
    [
        *(
            (step, True)
            for step in ["next_scale", "previous_scale", "next_mode", "previous_mode", "anneal", "sweep=3"]
        ),
        *((step, True) for step in ("selected=dorian", "track.focus.eq_all=0", "tempo=77", "freeze=5")),
        *(
            (step, False)
            for step in ("volume=0.2", "playing=false", "rewind", "panic", "focus=modes", "anchor=true")
        ),
    ],
)
def test_not_saved_shows_whenever_a_save_would_differ(step, differs):
    assert begun("first-light", step).status.is_edited == differs


def test_a_held_chord_that_sets_a_track_is_work_and_an_ordinary_key_is_not():
    for mode, differs in ("play", False), ("hold", True):
        (session := begun(None, f"keys.mode={mode}", "save=Mine")).play_key(Key(64, 90))
        assert session.status.is_edited == differs


@pytest.fixture
def long_take():
    script = {3: ["beta=0.5"], 9: ["recall.beats=6", "recall=blue-hour"], 22: ["beats_per_bar=3"]}
    return record(begun("first-light"), takes.folder() / "long", script, 34)[0]


def passage(folder, bar):
    return [(note.tick, note.voice, note.pitch) for note in notes(play(replay(folder, from_bar=bar), 3))]


@pytest.mark.parametrize("index", ["whole", "missing", "damaged", "of another take"])
def test_a_take_starts_at_any_bar_without_playing_those_before_once_it_is_indexed(
    long_take, index, monkeypatch
):
    path, expected = long_take / "index.jsonl", {bar: passage(long_take, bar) for bar in (9, 4)}
    text = path.read_bytes()
    other = record(begun(), takes.folder() / "other", {}, 9)[0] / "index.jsonl"
    path.unlink()
    if index != "missing":
        changed = {"damaged": text[: len(text) // 2].replace(b'"seed":', b'"seed"?', 1)}
        path.write_bytes((changed | {"whole": text}).get(index) or other.read_bytes())
    assert passage(long_take, 9) == expected[9] != []
    ticks, tick = [], playback.Playback.play
    monkeypatch.setattr(playback.Playback, "play", lambda self: ticks.append(self.tick) or tick(self))
    replay(long_take, from_bar=9), replay(long_take, from_bar=4)
    assert len(ticks) <= 2
    assert passage(long_take, 4) == expected[4]


def test_a_line_of_any_length_that_was_written_is_read(long_take):
    journal, length = long_take / "take.jsonl", replay(long_take).length
    (long_take / "index.jsonl").unlink()
    first, second, rest = journal.read_bytes().split(b"\n", 2)
    journal.write_bytes(b"\n".join([first + b" " * (9 << 20), second + b" " * (9 << 20), rest]))
    assert replay(long_take).length == length


def test_a_take_begun_in_mid_morph_from_a_preset_that_listens_is_performed_afresh_note_for_note():
    session = begun(
        "listening-in", "heard.notes=0,1,4,6,7", "tonic=F#", "recall.beats=16", "recall=blue-hour"
    )
    play(session, 1)
    folder, heard = record(session, takes.folder() / "one", {}, 8)
    again = play(Afresh(Take(folder)), 8)
    held = len(notes(again)) - len(notes(heard))  # those that sounded already
    assert [(n.voice, n.pitch) for n in notes(again)[held:]] == [(n.voice, n.pitch) for n in notes(heard)]
    assert "[0, 1, 4, 6, 7]" not in json.dumps(CAPTURE.store(last_state_of(session, 0).capture))


@pytest.mark.parametrize("wait", [1.25, 9])
def test_a_take_that_waits_for_play_starts_its_files_with_the_musics_first_bar(tmp_path, wait):
    session = begun("first-light")
    play(session, 5.3)
    do(session, "stop", "stop")
    folder, _ = record(session, tmp_path / "take", {wait: ["playing=true"]}, 18)
    render(replay(folder), Outputs(tmp_path / "a.wav", tmp_path / "a.mid"), None)
    for path in folder / "notes.mid", tmp_path / "a.mid":
        signatures = [(m.numerator, m.denominator) for m in mido.MidiFile(path) if m.type == "time_signature"]
        assert (signatures, midi_notes(path)[0][0]) == ([(4, 4)], 0)
    assert abs(soundfile.read(tmp_path / "a.wav")[0][:4800]).max() > 0.01


@pytest.mark.parametrize(
    "first", ["beats_per_bar=3", "beats_per_bar=1", "recall=night-caravan", "playing=false"]
)
def test_every_move_is_played_whatever_happens_to_the_bars(first):
    session, moves = begun(None, "running=false"), parse_moves(f"0 {first}\n41 tonic=F#", Path("moves"))
    list(perform(session, 8, moves, all_moves=True))
    assert session.status.tonality.tonic == "F#"


def test_nothing_that_is_allowed_overflows_a_wire():
    text, wires, session = "𝄞" * 990, Wires(), begun()
    preset = replace(presets.load("first-light"), about=text)
    entries = [Entry(replace(preset, name=f"{n}{text}"), note=text) for n in range(MOST_ENTRIES)]
    session.recalls.open(SetList(text, Path(text), entries, text))
    session.begin(entries[0].preset, 0)
    session.around.presets.slots = frozenset(range(1, MOST_SLOTS + 1))
    for number, control in enumerate(controls_for(12).values()):
        if control.has_value and control.in_rig and isinstance(control.kind, Text):
            session.do(control.step(f"{number}{text}"))
    do(session, "stands=true")
    wires.rig.put(Values(session.around.rig.values))
    wires.notes_port.put(text)
    Publisher(wires, Notices(wires), has_window=True).publish(session, 0.0, RigState)
    assert len(wires.snapshot.fresh().status.set_list) == MOST_ENTRIES
    assert wires.for_stands.fresh().status.note == text
