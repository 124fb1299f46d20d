"""Files as version 1 wrote them. They are never to be edited, and must open in every later release."""

import shutil
from pathlib import Path

import pytest

from scaletor_live.library import layouts
from scaletor_live.library.last_state import load_last_state
from scaletor_live.library.set_lists import load_set_list
from scaletor_live.library.take_file import Take
from scaletor_live.offline.render import Outputs, render
from scaletor_live.session.replay import Passage, Replay
from tests.support import begun, midi_notes


@pytest.fixture(autouse=True)
def old_files(home):
    shutil.copytree(Path(__file__).parent / "v1", home)


def test_a_preset_a_set_list_and_the_last_state():
    kept, (resumed, _) = begun("Kept").instrument, load_last_state(pytest.fail)
    for instrument in (kept, resumed):
        assert [instrument.read(a) for a in ("divisions", "beta", "tonic", "track.interval2.eq.3")] == [
            9,
            1.5,
            "Eb",
            -0.5,
        ]
    assert kept.chain.on_count == 190
    (entry,) = load_set_list("old").entries
    assert (entry.preset.name, entry.bars, entry.morph_beats, entry.note) == ("Kept", 4, 2, "Softly.")


def test_a_profile_and_what_was_learnt():
    assert list(layouts.load_profile("pedal").pages[0].targets.values()) == ["field.level", "arp.level"]
    (binding,) = layouts.load_learnt(pytest.fail)
    assert (binding.device, binding.target, binding.element.kind) == ("Knobs", "tempo", "encoder")


def test_a_take(home):
    render(Replay(Take(home / "take"), Passage(), print), Outputs(midi=home / "again.mid"), None)
    assert midi_notes(home / "again.mid") == midi_notes(home / "take" / "notes.mid") != []
