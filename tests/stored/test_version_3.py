"""Takes with their indexes, and the last state, in version 3. Never edit the files."""

import shutil
from pathlib import Path

import pytest
from mido import MidiFile

from scaletor_live.offline.render import Outputs, render
from tests.support import do, notes, opened, play, read, replay


@pytest.fixture(autouse=True)
def old_files(home):
    shutil.copytree(Path(__file__).parent / "v3", home)


def bent_notes(path):
    """Each with its bend in place of its channel, since in MPE any that is free will do."""
    found, bends, seconds = [], {}, 0.0
    for message in MidiFile(path):
        seconds += message.time
        if message.type == "pitchwheel":
            bends[message.channel] = message.pitch
        elif message.type == "note_on":
            found.append((round(seconds, 6), message.note, bends.get(message.channel, 0), message.velocity))
    return sorted(found)


def test_the_last_state_with_its_undo_and_its_place_in_the_list():
    session, _ = opened(resume=True)
    status = session.status
    assert (status.field.morphing, status.waiting, len(status.set_list) > 3) == (True, "Blue hour", True)
    do(session, "undo", "undo")
    assert read(session, "divisions", "beta", "frozen_count") == [7, 3, 1]


def test_a_take_from_its_start_and_from_its_index(home):
    render(replay(home / "take"), Outputs(midi=home / "again.mid"), None)
    assert bent_notes(home / "again.mid") == bent_notes(home / "take" / "notes.mid") != []
    late = replay(home / "take", from_bar=3)
    assert (len(late.take.index.bars), late.status.bar) == (2, 3) and notes(play(late, 1))
