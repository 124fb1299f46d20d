"""What a player does around the music, with the mouse and the keys."""

import pygame
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_live.controls.control import Step
from scaletor_live.controls.declared.field import BETA
from scaletor_live.controls.declared.takes import TAKE_FROM_BAR, TAKE_LOOP, TAKE_TO_BAR
from scaletor_live.library.preset import presets, shelf
from scaletor_live.library.set_list import set_list_edits
from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.library.take import takes
from scaletor_live.session.rig_state import RigPart
from scaletor_live.theory.catalogue import has_common_name
from scaletor_live.window import canvas, exports, lettering, tour
from scaletor_live.window.panels import footer, running_order, scale
from scaletor_live.window.sheets import set_list, setup
from scaletor_live.window.text_box import TextBox
from tests.support import begun, do, midi_notes, play, record
from tests.window.player import Player, arrange, full_rig


def yours():
    return {item.name: item for item in shelf.listings() if item.is_users}


def saved(player, name):
    player.press("ctrl+shift+s")
    player.answer(name)


def chosen(player, name):
    arrange(player.ui, "presets")
    player.see()
    player.type(name)


def written(player, monkeypatch):
    """Each text that a full redraw writes, and whether it had to be shortened."""
    texts = {}

    def fitted(text, size, colour, bold, limit):
        least = lettering.fitted(text, -(-78 * size // 100), colour, bold, None).get_width()
        texts[text] = texts.get(text) or (limit is not None and least > limit)
        return lettering.fitted(text, size, colour, bold, limit)

    monkeypatch.setattr(canvas, "fitted", fitted)
    player.screen.forget()
    player.screen.draw()
    return texts


def test_save_asks_for_a_name_and_then_before_it_replaces():
    player = Player()
    player.press("ctrl+s")
    player.answer("Night")
    assert (player.ui.status.name, yours()["Night"].about) == ("Night", "")
    do(player.session, "beta=1.5")
    player.see()
    assert player.ui.status.is_edited
    player.press("ctrl+s", "escape")
    assert presets.load("Night").values["beta"] != 1.5
    player.press("ctrl+s", "return")
    assert (presets.load("Night").values["beta"], [*yours()]) == (1.5, ["Night"])
    assert not player.ui.status.is_edited


def test_save_as_asks_before_it_replaces_another_and_the_nameless_save_never_does():
    player = Player()
    saved(player, "Été")
    do(player.session, "recall=blue-hour")
    saved(player, "été")
    assert player.state.question.title == "Replace “Été”?"
    player.press("escape")
    do(player.session, "recall=Été", "save")
    assert {*yours()} == {"Été", "Été 2"}


@pytest.mark.parametrize(
    ("steps", "is_edited"),
    [
        ("focus=balance volume=0.3 playing=false", False),
        ("tempo=70", True),
        ("freeze", True),
        ("beta=1 recall=blue-hour", False),
        ("beta=1 recall=blue-hour undo", True),
    ],
)
def test_only_the_players_changes_to_the_music_count_as_unsaved(steps, is_edited):
    session = begun("first-light", *steps.split())
    play(session, 9)
    assert session.status.is_edited == is_edited


def test_a_renamed_preset_is_still_found_by_set_lists_pads_and_its_slot(home):
    player = Player()
    saved(player, "Friday opener")
    (home / "old.toml").write_text('[[entry]]\npreset = "Friday opener"')
    slot = yours()["Friday opener"].slot
    for before, after in (("Friday opener", "Samedi à l'aube"), ("Samedi", "Sunday")):
        chosen(player, before)
        player.click("Rename")
        player.answer(after)
    assert (player.ui.status.name, yours()["Sunday"].slot) == ("Sunday", slot)
    assert load_set_list(str(home / "old.toml")).entries[0].preset.name == "Sunday"
    assert {presets.load(name).name for name in ("friday OPENER", "Samedi à l'aube", "friday-opener")} == {
        "Sunday"
    }
    saved(player, "Friday opener")
    assert presets.load("Friday opener").name == "Friday opener"


def test_a_description_keeps_the_players_comments_and_outlasts_a_save(home):
    (home / "presets").mkdir(parents=True)
    (home / "presets" / "mine.toml").write_text("# for Tuesdays\nbeta = 2\n[track.balance]\non = true\n")
    player = Player(begun("mine"))
    chosen(player, "mine")
    player.click("Describe")
    player.answer('Slow, "dark" <b>')
    assert "# for Tuesdays" in (home / "presets" / "mine.toml").read_text()
    player.press("ctrl+s", "return")
    assert player.ui.status.about == yours()["mine"].about == 'Slow, "dark" <b>'


def test_a_deleted_preset_comes_back_in_its_slot_and_so_does_an_earlier_version():
    player = Player()
    for beta in (1, 2):
        do(player.session, f"beta={beta}", "save=Mine")
    slot = yours()["Mine"].slot
    chosen(player, "Mine")
    player.click("Delete")
    do(player.session, "save=Other")
    assert "Mine" not in yours()
    player.click("Bring back", "Earlier versions", "row 0")
    assert (yours()["Mine"].slot, presets.load("Mine").values["beta"]) == (slot, 1)


def test_a_preset_changes_slots_with_another_and_a_wrong_slot_is_asked_for_again():
    player = Player()
    saved(player, "Mine")
    before = {item.name: item.slot for item in shelf.listings()}
    chosen(player, "Mine")
    player.click("Move to slot")
    player.answer("first")
    assert "not allowed" in player.state.question.problem
    player.press("ctrl+a")
    player.answer("1")
    assert {i.name: i.slot for i in shelf.listings()} == before | {"Mine": 1, "First light": before["Mine"]}


def made_list(player, *names):
    player.click("open set_list", "New")
    player.answer("Friday")
    for name in names:
        player.click("Add a preset")
        player.answer(name)


def test_a_set_list_is_built_and_reordered_while_one_of_its_entries_plays(monkeypatch):
    player = Player()
    made_list(player, "blue hour", "slow thaw")
    for name, text in (("Bars 1", "4"), ("Morph 1", "2"), ("Note 1", "Sax solo")):
        player.click(name)
        player.answer(text)
    player.click("entry=2")
    play(player.session, 5)
    player.mouse.press((player.box("row 1").x + 100, player.box("row 1").centre[1]), 0)
    player.mouse.move(player.box("row 0").centre, False)
    player.see()
    assert [(e.preset.name, e.bars, e.morph_beats) for e in load_set_list("friday").entries] == [
        ("Blue hour", 4, 2),
        ("First light", None, None),
        ("Slow thaw", None, None),
    ]
    assert running_order.lines(player.ui) == (
        "1/3  Blue hour",
        "3 bars left",
        "Next: First light",
        "Sax solo",
    )
    arrange(player.ui)
    player.state.stage = True
    assert "Sax solo" not in written(player, monkeypatch)
    play(player.session, 12)
    assert player.session.status.name == "First light"


def test_a_set_list_can_be_built_with_keys_alone():
    player = Player()
    player.press("ctrl+3", "tab", "return")
    player.answer("Keys only")
    while player.state.focus != "Add a preset":
        player.press("tab")
    player.press("return")
    player.answer("nineteen")
    player.press("ctrl+up", "return")
    assert (player.ui.status.set_list, player.ui.status.name) == (("Nineteen", "First light"), "Nineteen")


def test_a_set_list_travels_with_its_presets_and_sequences_and_overwrites_nothing(
    home, tmp_path, monkeypatch
):
    for name, text in (
        ("sequences/tune.txt", "abb" * 9),
        ("presets/mine.toml", 'steps = ["first_symbol_rule=tune"]'),
    ):
        (home / name).parent.mkdir(parents=True)
        (home / name).write_text(text)
    player, original = Player(), presets.load("mine")
    made_list(player, "mine")
    player.click("Export")
    (exported,) = (home / "exports").iterdir()
    monkeypatch.setenv("SCALETOR_HOME", str(tmp_path / "other"))
    other = Player(begun("blue-hour", "save=mine"))
    for _ in range(2):
        set_list.take_in(other.ui, exported)
        other.see()
    assert (other.ui.status.set_list, {*yours()}) == (("First light", "mine (2)"), {"mine", "mine (2)"})
    assert presets.load("mine (2)").script == original.script
    assert presets.load("mine").values["tempo"] == begun("blue-hour").values["tempo"]


def test_a_set_list_with_a_missing_preset_opens_to_be_mended_and_its_comments_are_kept(home):
    text = '# ours\n[[entry]]\npreset = "gone"\n[[entry]]\npreset = "blue-hour"\n'
    (home / "set-lists").mkdir(parents=True)
    (home / "set-lists" / "gig.toml").write_text(text)
    player = Player()
    player.click("open set_list", "Open")
    player.answer("gig")
    assert "entry 1" in player.said[-1]
    player.click("Remove", "Remove")
    assert (player.ui.status.set_list, footer.texts(player.ui)[1][:26]) == (
        ("Blue hour",),
        "a set list needs one entry",
    )
    assert (home / "set-lists" / "earlier" / "gig.toml").read_text() == text
    player.click("Delete", "Open")
    player.answer("gig")
    assert [item.path.parent.name for item in set_list_edits.listed() if item.name == "gig"] == ["set-lists"]


def test_deleting_a_preset_that_set_lists_use_warns_and_then_marks_its_entries(monkeypatch):
    player = Player(begun("first-light", "save=Рассвет", "recall=blue-hour"))
    made_list(player, "Рассвет")
    player.click("New")
    player.answer("Вечер 1/2")
    player.click("Add a preset")
    player.answer("Рассвет")
    player.click("entry=1")
    play(player.session, 5)
    chosen(player, "Рассвет")
    player.click("Delete")
    assert all(name in player.state.question.explanation for name in ("“Friday”", "“Вечер 1/2”"))
    player.press("escape")
    assert "Рассвет" in yours()
    player.click("Delete")
    player.press("return")
    assert not yours()
    arrange(player.ui, "set_list")
    assert {"Missing: Рассвет", "Next: Рассвет (missing)"} <= written(player, monkeypatch).keys()
    chosen(player, "Рассвет")
    player.click("Bring back")
    assert running_order.lines(player.ui)[2] == "Next: Рассвет"


@pytest.mark.parametrize("name", ["Рассвет", "夜明け 2", "فجر", "भोर", "𠮷" * 60])
def test_an_export_has_the_name_of_its_take_in_any_script(name, monkeypatch):
    monkeypatch.setattr(exports, "_command", lambda *words: words[-1].write_text(""))
    take = takes.folder() / name
    paths = [exports.part(take, "Bb", "treble", "a4", "field", ".musicxml") for _ in range(2)]
    assert len(set(paths)) == 2 and all(path.name.startswith(name[:40]) for path in paths)


def test_a_take_is_renamed_played_in_part_exported_deleted_and_brought_back(home, monkeypatch):
    monkeypatch.setattr(exports, "show", (shown := []).append)
    folder, _ = record(begun("first-light"), None, {}, 16)
    notes = midi_notes(folder / "notes.mid")
    player = Player()
    player.click("open takes", "Rename")
    player.answer("../up")
    assert folder.exists()
    player.click("Rename")
    player.answer("Prise n° 1")
    player.click("take.from_bar +", "take.to_bar −", "take.loop", "Play", "Export MIDI")
    player.click("key", "key=Instruments in B♭", "Print part")
    assert player.for_the_stage == [Step("take", "Prise n° 1")]
    assert [player.ui[control] for control in (TAKE_FROM_BAR, TAKE_TO_BAR, TAKE_LOOP)] == [2, 3, True]
    assert midi_notes(home / "exports" / "Prise n° 1.mid") == notes
    assert "First light" in shown[0].read_text(encoding="utf-8") and shown[0].name.endswith("in Bb.html")
    player.click("Delete")
    assert not (takes.folder() / "Prise n° 1").exists()
    player.click("Bring back")
    assert takes.locate("Prise n° 1", None).is_dir()


@pytest.mark.parametrize("button", ["Export audio", "Export stems"])
def test_an_export_says_when_it_had_to_do_without_the_bank(button, monkeypatch):
    monkeypatch.setattr(exports, "_command", lambda *words: None)
    record(begun("first-light"), None, {}, 1)
    player = Player(begun("first-light", "bank=gone.sf2"))
    player.click("open takes", button)
    assert all(words in player.ui.state.notice[0] for words in ("gone.sf2", "built-in sounds", "It is in"))


def test_lights_open_the_set_up_and_the_switch_for_phones_leaves_osc_alone():
    session = begun("first-light")
    player = Player(session, full_rig(session))
    player.click("play keyboard", "lamp MIDI out", "midi.out=Launch Control XL", "lamp Stands", "phones")
    values = [session.values[a] for a in ("midi.keys", "midi.out", "stands", "phones", "osc.listen")]
    assert values == [player.rig.keyboard_on_offer, "Launch Control XL", True, True, "off"]


def test_a_learnt_knob_is_given_another_control():
    session = begun("first-light")
    player = Player(session, full_rig(session))
    player.click("open controllers", "tab learnt", "Change what it does", "beta", "Change the knob", "Remove")
    assert player.for_the_stage == [Step("reassign", "1 beta"), Step("relearn", 1), Step("unlearn", 1)]


@pytest.mark.parametrize("size", [(1280, 720), (1366, 768), (1920, 1080)])
def test_nothing_is_cut_short_and_the_scale_stays_in_view_with_five_devices(size, monkeypatch):
    session = begun("first-light", "set_list=an-evening", "entry=2", "stands=true", "phones=true")
    record(session, None, {}, 4)
    player = Player(session, full_rig(session), size)
    looks = [{"sheet": sheet} for sheet in (None, *player.ui.sheets)]
    looks += [{"sheet": "setup", "part": part} for part in setup.CONTROLS]
    looks += [{"sheet": "controllers", "surface": number} for number in range(4)]
    for look in [*looks, *({"sheet": None, "tour": step} for step in range(len(tour.STOPS)))]:
        arrange(player.ui, **look)
        player.ui.files.refresh()
        texts = written(player, monkeypatch)
        assert [text for text, is_cut in texts.items() if is_cut] == [], look
        assert session.status.tonality.title in texts and scale in player.screen._drawn


def test_the_tour_shows_beta_and_the_band_and_ends_on_a_plain_name():
    player = Player()
    tour.start(player.ui)
    steps = "beta=0.1", "beta=3", "drums.level=0.7", "style=funk", "strip.3.volume=5", "save=First try"
    for number, step in enumerate(steps):
        if (marked := tour.marked(player.ui)).startswith("view"):
            player.click(marked)
        assert player.state.tour == number and player.box(tour.marked(player.ui))
        do(player.session, *["selected=1 1 1 4 1 1 3"] * (number == 4), step)
        player.see()
    assert has_common_name(player.session.status.tonality.scale)
    player.click("tour on")
    assert (player.state.tour, player.session.around.rig.unsaved) == (None, {"tour": False})


def test_zero_has_no_sign():
    assert Player(begun(None, "beta=-0.001")).ui.shown(BETA) == "0.00"


def test_a_text_box_selects_by_words_joins_accents_and_pastes_one_line(monkeypatch):
    monkeypatch.setattr(pygame.scrap, "get_text", lambda: "de\nnuit")
    text = TextBox()
    for typed in ("Cafe", "\u0301", " noir"):
        text.insert(typed)
    for name in ("ctrl+shift+left", "ctrl+v", "home", "shift+right", "delete"):
        assert text.press(name)
    assert text.text == "afé de nuit"


EDITS = [
    f"{held}{key}"
    for held in ("", "shift+", "ctrl+")
    for key in ("left", "right", "end", "backspace", "delete")
]


@given(st.lists(st.sampled_from(EDITS) | st.text(max_size=90)))
def test_the_caret_never_leaves_the_text(edits):
    text = TextBox()
    for edit in edits:
        text.press(edit) if edit in EDITS else text.insert(edit)
        assert 0 <= text.span[0] <= text.span[1] <= len(text.text) <= 200


def test_every_part_of_the_rig_has_a_light():
    assert all(Player().box(f"lamp {part.value}") for part in RigPart)
