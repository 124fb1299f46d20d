"""Takes with their indexes, and the last state, in version 3. Never edit the files."""

import shutil
from pathlib import Path

import pytest

from scaletor_live.offline.render import Outputs, render
from tests.support import do, midi_notes, notes, opened, play, read, replay


@pytest.fixture(autouse=True)
def old_files(home):
    shutil.copytree(Path(__file__).parent / "v3", home)


def test_the_last_state_with_its_undo_and_its_place_in_the_list():
    session, _ = opened(resume=True)
    status = session.status
    assert (status.field.morphing, status.waiting, len(status.set_list) > 3) == (True, "Blue hour", True)
    do(session, "undo", "undo")
    assert read(session, "divisions", "beta", "frozen_count") == [7, 3, 1]


def test_a_take_from_its_start_and_from_its_index(home):
    render(replay(home / "take"), Outputs(midi=home / "again.mid"), None)
    assert midi_notes(home / "again.mid") == midi_notes(home / "take" / "notes.mid") != []
    late = replay(home / "take", from_bar=3)
    assert (len(late.take.index.bars), late.status.bar) == (2, 3) and notes(play(late, 1))
