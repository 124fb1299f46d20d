"""Hearing a scale, and favourites."""

import random
import shutil

import pytest

from scaletor_engine import Scale
from scaletor_live.controls.declared.scale import FAVOURITES
from scaletor_live.errors import UserError
from scaletor_live.library.rig_file import load_rig, save_rig
from scaletor_live.music.events import TICKS, NoteOff
from tests.support import ROOT, begun, do, left_on, notes, opened, play, read, record, replay


@pytest.mark.parametrize(
    "steps", [["selected=D dorian"], ["selected=12"], ["divisions=7"], ["playing=true", "keys.sustain=true"]]
)
def test_the_scale_is_played_up_and_down_and_leaves_no_note_on(steps):
    session = begun(None, "playing=false", "field.level=0", "arp.level=0", *steps)
    play(session, 0.2)
    do(session, "play_scale")
    events, tonality = play(session, 10), session.status.tonality
    up = [tonality.degree(degree) for degree in range(tonality.scale.length + 1)]
    assert [note.pitch for note in notes(events)] == up + up[-2::-1] and not left_on(events)
    assert not session.status.playing or {note.tick % (TICKS // 2) for note in notes(events)} == {0}


@pytest.mark.parametrize("step", ["panic", "divisions=5", "keys.mute=true", "play_scale", "selected=blues"])
def test_whatever_interrupts_the_scale_leaves_no_note_on(step):
    session = begun(None, "playing=false", "play_scale")
    events = play(session, 1.2)
    do(session, step)
    later = play(session, 10)
    assert not left_on(events + later) and bool(notes(later)) == (step in ("play_scale", "selected=blues"))


def test_a_fader_does_not_cut_a_note_of_the_scale_short():
    session = begun(None, "playing=false", "play_scale")
    play(session, 0.1)
    do(session, "beta=1")
    assert not [event for event in play(session, 0.2) if isinstance(event, NoteOff)]


def test_favourites_outlast_presets_tunings_and_restarts():
    session = begun(
        "first-light", "favourite", "selected=dorian", "favourite", "selected=ionian", "favourite"
    )
    do(session, "divisions=5", "selected=2 1 2", "favourite", "recall=paper-1-whole-tones")
    save_rig(session.around.rig.unsaved, print)
    assert read(opened()[0], "favourites") == ("2 1 2", "2 1 2 2 2 1 2")
    assert list(map(str, session.favourites)) == ["2 1 2 2 2 1 2"]


def test_stored_favourites_open(home):
    shutil.copytree(ROOT / "tests" / "stored" / "favourites", home)
    assert load_rig(print) == {"favourites": ("2 2 3 2 3", "2 1 2 2 2 1 2", "4 3 3 4 4 3 3")}


def test_any_favourites_are_read_back_and_mistakes_refused():
    luck = random.Random(1)
    for _ in range(200):
        scales = {
            Scale(n, luck.getrandbits(n - 1) * luck.randint(0, 1)) for n in luck.sample(range(2, 25), 4)
        }
        value = FAVOURITES.read([*map(str, scales)])
        assert value == tuple(map(str, sorted(scales))) == FAVOURITES.read(FAVOURITES.kind.show(value))
    for given in (7, "dorain", [[1]], ["2 0"], ["dorian"] * 501):
        with pytest.raises(UserError, match="favourites"):
            FAVOURITES.read(given)


def in_play(performance):
    return [str(Scale(12, index)) for index in performance.instrument.field.in_play().tolist()]


def test_favourites_become_the_subspace_which_is_undone_and_replayed_without_them(tmp_path):
    session = begun("first-light")
    with pytest.raises(UserError, match="no favourite"):
        do(session, "subspace_favourites")
    script = {0.5: ["favourites=dorian; blues; 3 4", "subspace_favourites", "play_scale"]}
    folder, heard = record(session, tmp_path, script, 2)
    take = replay(folder)
    assert [note.pitch for note in notes(play(take, 2))] == [note.pitch for note in notes(heard)]
    assert in_play(take) == in_play(session) == ["3 2 1 1 3 2", "2 1 2 2 2 1 2"]
    assert take.values["favourites"] == ()
    do(session, "undo")
    assert len(in_play(session)) == 2048
