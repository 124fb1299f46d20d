"""Files as version 1 wrote them. They are never to be edited, and must open in every later release."""

import shutil
from pathlib import Path

import pytest

from scaletor_live.library import layouts
from scaletor_live.library.last_state import load_last_state
from scaletor_live.library.rig_file import save_rig
from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.library.take.take import Take
from scaletor_live.music.instrument import Instrument
from scaletor_live.offline.render import Outputs, render
from scaletor_live.session.takes.replay import Replay
from tests.support import begun, midi_notes, opened, play, read


@pytest.fixture(autouse=True)
def old_files(home):
    shutil.copytree(Path(__file__).parent / "v1", home)


def test_a_preset_a_set_list_and_the_last_state():
    kept, resumed = begun("Kept").instrument, Instrument.revived(load_last_state(pytest.fail).capture)
    for instrument in (kept, resumed):
        assert [instrument.read(a) for a in ("divisions", "beta", "tonic", "track.interval2.eq.3")] == [
            9,
            1.5,
            "Eb",
            -0.5,
        ]
    assert kept.field.chain.on_count == 190
    (entry,) = load_set_list("old").entries
    assert (entry.preset.name, entry.bars, entry.morph_beats, entry.note) == ("Kept", 4, 2, "Softly.")


def test_a_profile_and_what_was_learnt():
    assert list(layouts.load_profile("pedal").pages[0].targets.values()) == ["field.level", "arp.level"]
    (binding,) = layouts.load_learnt(pytest.fail)
    assert (binding.device, binding.target, binding.element.kind) == ("Knobs", "tempo", "encoder")


def test_a_last_state_in_mid_morph_arrives_and_brings_its_rig_unless_there_is_a_newer(home):
    shutil.copytree(Path(__file__).parent / "v1-in-mid-morph", home, dirs_exist_ok=True)
    save_rig({"takeover": "jump"}, pytest.fail)
    session, _ = opened(resume=True)
    play(session, 8)
    readings = [read(session, a) for a in ("frozen_count", "volume", "recall.beats", "takeover")]
    assert (readings, session.status.name, session.around.rig.unsaved["volume"]) == (
        [18, 0.4, 8, "jump"],
        "Kept",
        0.4,
    )


@pytest.mark.parametrize("folder", ["v1", "v1-in-mid-morph"])
def test_a_take(home, folder):
    shutil.copytree(Path(__file__).parent / folder, home, dirs_exist_ok=True)
    render(Replay(Take(home / "take")), Outputs(midi=home / "again.mid"), None)
    # It began on the second beat, and the file now starts on the bar line before.
    again = [(time - 960, *note) for time, *note in midi_notes(home / "again.mid")]
    assert again == midi_notes(home / "take" / "notes.mid") != []
