"""Takes and the last state in version 2, and the slots and the rig in version 1. Never edit the files."""

import shutil
from pathlib import Path

import pytest

from scaletor_live.library.preset import shelf
from scaletor_live.library.take.take import Take
from scaletor_live.offline.render import Outputs, render
from scaletor_live.session.takes.replay import Replay
from tests.support import do, midi_notes, opened, play, read


@pytest.fixture(autouse=True)
def old_files(home):
    shutil.copytree(Path(__file__).parent / "v2", home)


def test_the_last_state_with_its_undo_and_the_rig():
    session, _ = opened(resume=True)
    readings = [read(session, a) for a in ("divisions", "volume", "midi.out", "audio.block")]
    assert readings == [7, 0.5, "Minilogue", 512]
    assert (session.status.field.morphing, session.status.waiting) == (True, "Blue hour")
    play(session, 2)
    do(session, "undo", "undo", "undo")
    assert (session.status.name, session.instrument.read("beta")) == ("Seven", 3)


def test_the_slots():
    slots = {item.key: item.slot for item in shelf.listings(pytest.fail)}
    assert (slots["first-light"], slots["paper-startup"], slots["seven"]) == (1, 24, 25)


def test_a_take(home):
    render(Replay(Take(home / "take")), Outputs(midi=home / "again.mid"), None)
    again = [(time - 960, *note) for time, *note in midi_notes(home / "again.mid")]  # it began on beat 2
    assert again == midi_notes(home / "take" / "notes.mid") != []
