import pytest

from scaletor_live.controls.control import Step
from scaletor_live.errors import UserError
from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.music.fields.field_state import FieldState
from scaletor_live.offline.find import search
from scaletor_live.session.sender import Sender
from tests.support import begun, do, play

SET_LIST = """version = 1
[[entry]]
preset = "five-whole-tones"
bars = 2
[[entry]]
preset = "Blue hour"
morph_beats = 2
"""


def test_a_recall_leaves_the_rig_and_what_the_preset_leaves_out_of_time_and_key(tmp_path):
    (tmp_path / "a.toml").write_text('steps = ["reset"]')
    session = begun(
        "first-light", "volume=0.3", "tempo=140", "tonic=A", "freeze", f"recall={tmp_path}/a.toml"
    )
    readings = ("volume", "tempo", "tonic", "pad.level", "frozen_count")
    assert [session.instrument.read(address) for address in readings] == [0.3, 140, "A", 0, 0]


@pytest.mark.parametrize(("quantize", "beats"), [("beat", 0.5), ("bar", 2.5)])
def test_a_recall_can_wait_for_the_beat_or_the_bar(quantize, beats):
    session = begun("first-light", f"recall.quantize={quantize}")
    play(session, 1.5)
    do(session, "recall=blue-hour")
    play(session, beats)
    assert session.instrument.name == "First light"
    session.tick()
    assert session.instrument.name == "Blue hour"


def test_a_saved_preset_brings_back_its_field():
    session = begun("paper-6-modes", "save=Kept")
    field = FieldState.of(session.instrument.field.chain)
    do(session, "recall=nineteen", "recall=kept")
    assert FieldState.of(session.instrument.field.chain) == field


def test_without_a_folder_presets_are_reached_by_name_only(tmp_path):
    (tmp_path / "a.toml").write_text("version = 1\nbeta = 1")
    with pytest.raises(UserError, match="no preset"):
        begun().do(Step("recall", str(tmp_path / "a.toml")), Sender(folder=None))


@pytest.mark.parametrize(
    "step",
    [
        "subspace",
        "freeze",
        "reset",
        "delete_selected",
        "first_symbol_rule=pi",
        "recall=thue-morse",
        "divisions=5",
    ],
)
def test_undo_and_redo(step):
    session = begun("five-whole-tones", "sweep=1")
    before = session.instrument.scene
    do(session, step)
    session.instrument.run_out()
    after = session.instrument.scene
    do(session, "undo")
    assert session.instrument.scene == before != after
    do(session, "redo")
    assert session.instrument.scene == after


def test_a_set_list_moves_on_after_its_bars_and_by_hand(tmp_path):
    (tmp_path / "set.toml").write_text(SET_LIST)
    session = begun()
    session.recalls.open(load_set_list(str(tmp_path / "set.toml")))
    do(session, "entry=1")
    play(session, 8)
    assert session.status.entry == 0
    session.tick()
    assert (session.instrument.name, session.status.field.morphing) == ("Blue hour", True)
    with pytest.raises(UserError, match="no entry 3"):
        do(session, "next_preset")
    do(session, "previous_preset")
    assert session.instrument.name == "Five whole tones"


def test_the_whole_set_list_is_checked_before_the_show(tmp_path):
    (tmp_path / "set.toml").write_text(SET_LIST.replace("bars", "barz").replace("Blue", "Bleu"))
    with pytest.raises(UserError, match=r'(?s)entry 1: .*"bars".*entry 2: .*"Blue hour"'):
        load_set_list(str(tmp_path / "set.toml"))
    assert len(load_set_list("an-evening").entries) == 6


def test_tapping_sets_the_tempo():
    session = begun()
    for time in (10, 20, 20.5, 21.01, 21.5):
        session.around.wall_clock = lambda time=time: time
        do(session, "tap")
    assert session.instrument.read("tempo") == 120


@pytest.mark.parametrize("preset", ["paper-4-subspace", "paper-5-freeze", "paper-8-first-symbol-rule"])
def test_a_presets_steps_give_the_same_field_after_a_morph(preset):
    morphed = search(begun("first-light"), [], ["recall.beats=2", f"recall={preset}"])
    assert FieldState.of(morphed) == FieldState.of(search(begun(preset), [], []))


def test_the_band_is_warned_of_the_scale_that_a_recall_will_bring():
    session = begun("first-light", "recall.quantize=bar")
    play(session, 5)
    do(session, "recall=blue-hour")
    assert (session.status.coming.title, session.status.beats_to_next) == ("B♭ Dorian", 3)


def test_an_entry_starts_again_on_a_rewind_warns_of_the_next_and_takes_its_note_away(tmp_path):
    (tmp_path / "set.toml").write_text(SET_LIST.replace("bars = 2", 'bars = 2\nnote = "Soft"'))
    session = begun()
    session.recalls.open(load_set_list(str(tmp_path / "set.toml")))
    do(session, "entry=1")
    play(session, 7)
    do(session, "stop", "stop", "playing=true")
    play(session, 6)
    assert (session.status.note, session.status.coming.title, session.status.beats_to_next) == (
        "Soft",
        "B♭ Dorian",
        2,
    )
    do(session, "recall=slow-thaw")
    assert (session.status.note, session.status.coming) == ("", None)
