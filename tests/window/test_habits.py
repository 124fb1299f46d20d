"""New, the list of presets, a take's timeline and the picture of a controller."""

import re

import pytest

from scaletor_controllers.surface import Surface
from scaletor_live.cli.cards import print_card
from scaletor_live.controls.declared.takes import TAKE_FROM_BAR, TAKE_LOOP, TAKE_TO_BAR
from scaletor_live.library.preset import presets
from scaletor_live.library.take.bar_numbers import addressed
from scaletor_live.library.take.outline import read_outline
from scaletor_live.session.rig_state import RigState
from scaletor_live.session.show import Show
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.stage.instrument.inputs.surface_targets import SurfaceTargets
from scaletor_live.stage.instrument.jobs import attempt
from scaletor_live.window import exports, theme
from scaletor_live.window.panels import running_order, scale
from scaletor_live.window.target_words import in_words
from tests.controllers.bench import PROFILES, Bench
from tests.support import ROOT, begun, do, play, record
from tests.window.player import Player
from tests.window.test_sheets import written


def test_new_stands_beside_save_and_its_piece_is_saved_under_a_name():
    player = Player()
    player.click("new", "new=bossa")
    assert (player.ui.status.name, player.ui.status.groove.style) == ("Untitled", "bossa")
    player.click("save")
    player.answer("Ipanema")
    assert presets.load("Ipanema").values["style"] == "bossa"


@pytest.mark.parametrize("is_own", [False, True])
def test_new_offers_to_save_what_is_unsaved(is_own):
    player = Player(begun("first-light", *["save=Mine"] * is_own, "tempo=77"))
    player.click("open presets", "new piece", "new=house")
    player.press("escape")
    assert player.ui.status.tempo == 77
    player.click("new", "new=house", "Save")
    if not is_own:
        player.answer("Mine")
    assert (presets.load("Mine").values["tempo"], player.ui.status.name) == (77, "Untitled")
    do(player.session, "tempo=55")
    player.see()
    player.click("new", "new=plain", "Do not save")
    assert (player.ui.status.tempo, player.state.question) == (96, None)


def test_the_players_presets_come_first_and_typing_filters_them_while_next_goes_by_slots():
    player = Player(begun("first-light", "save=Blue Monday", "recall=first-light"))
    player.click("open presets")
    sheet = player.state.sheet

    def names():
        return [item.name for item in sheet._listed()]

    assert (names()[:2], sheet.cursor) == (["Blue Monday", "First light"], 0)
    player.type("blue")
    assert names()[:2] == ["Blue Monday", "Blue hour"] and "First light" not in names()
    player.press("ctrl+a")
    player.type("noise pull")
    assert "First light" in names() and "Blue Monday" not in names()
    do(player.session, "next_preset")
    assert player.session.status.slot == 2


def two_pieces():
    """Bars 1 to 4 of one piece, and after a rewind bars 1 to 4 of another."""
    quiet = "running=false", "beats_per_bar=1"
    session = begun(None, *quiet, "chart=[C] 1 bar [D] 3 bars", "save=Two")
    do(session, "chart=[A] 2 bars [B] 2 bars", "save=One")
    return session, record(session, None, {4: ["recall=Two", "rewind"]}, 8)[0]


class Listener(Player):
    """A player whose takes are really played."""

    def __init__(self, session):
        self.show = Show(session)
        super().__init__(session)

    def _send(self, step):
        attempt(self.show, step)

    def see(self):
        self.ui.see(take_snapshot(self.show.heard, self.rig, 0))
        self._follower.follow()
        self.screen.draw()

    def drag(self, lane, *bars):
        box = self.box(f"timeline {lane}")
        points = [(box.x + box.w * (bar + 0.5) / 8, box.centre[1]) for bar in bars]
        self.mouse.press(points[0], 0)
        self.mouse.move(points[-1], False)
        self.see()
        self.mouse.release()
        self.see()

    def playheads(self, beats):
        """The bars, from 0, in which the white line is drawn in the middle of each beat."""
        canvas, found = self.ui.canvas, []
        for _ in range(beats):
            play(self.show, 0.5)
            self.see()
            lane = canvas.pixels(self.box("timeline bars"))
            white = (
                x for x in range(lane.w) if canvas.surface.get_at((lane.x + x, lane.y))[:3] == theme.WHITE
            )
            found.append(8 * next(white) // lane.w)
            play(self.show, 0.5)
        return found


def test_a_section_does_not_run_on_into_the_next_piece(tmp_path):
    folder, _ = record(begun("first-light"), tmp_path / "take", {4: ["new"]}, 9)
    assert [span.name for span in read_outline(folder).sections] == ["Dawn", ""]


def test_an_outline_has_the_pieces_and_sections_of_every_run():
    outline = read_outline(two_pieces()[1])
    assert [bar.address for bar in outline.bars] == [1, 2, 3, 4, 1001, 1002, 1003, 1004]
    assert outline.pieces == (("One", 0, 3), ("Two", 4, 7))
    assert outline.sections == (("A", 0, 1), ("B", 2, 3), ("C", 4, 4), ("D", 5, 7))


@pytest.mark.parametrize("numbers", [[], [7], [1, 1, 1], [998, 999, 1000, 1001, 1, 2], [9, 10, 4, 30, 2]])
def test_the_addresses_of_bars_only_rise(numbers):
    addresses = [bar.address for bar in addressed(numbers)]
    assert (
        addresses == sorted({*addresses}) and len(addresses) == len(numbers) and addresses[:1] == numbers[:1]
    )


@pytest.mark.parametrize(
    "take", sorted((ROOT / "tests" / "stored").rglob("take.jsonl")), ids=lambda p: p.parent.name
)
def test_an_older_take_has_an_outline(take):
    outline = read_outline(take.parent)
    assert outline.pieces[0].name and outline.pieces[-1].last == len(outline.bars) - 1


def test_a_loop_is_dragged_on_the_timeline_and_a_click_goes_there():
    player = Listener(two_pieces()[0])
    player.click("open takes")
    player.drag("bars", 5, 3)
    assert [player.ui[each] for each in (TAKE_FROM_BAR, TAKE_TO_BAR, TAKE_LOOP)] == [4, 1002, True]
    assert not player.ui.status.take
    player.click("Play")
    assert player.playheads(5) == [3, 4, 5, 3, 4]
    player.drag("sections", 6)
    assert (player.ui.status.name, player.ui.status.form.section, player.ui[TAKE_LOOP]) == ("Two", "D", False)
    assert player.playheads(2) == [5, 6]
    player.drag("sections", 1, 2)
    assert player.playheads(5) == [0, 1, 2, 3, 0]


def test_the_playhead_and_the_passage_tell_apart_two_runs_of_one_piece():
    session = begun(None, "running=false", "beats_per_bar=1")
    folder = record(session, None, {4: ["rewind"]}, 8)[0]
    player = Listener(session)
    player.click("open takes")
    for bars, passage, places in (
        ((1003, 0), "Bars 3 to 4 of run 2", [6]),
        ((4, 1002), "Bar 4 of run 1 to bar 2 of run 2", [3, 4]),
    ):
        do(player.show, f"take.from_bar={bars[0]}", f"take.to_bar={bars[1]}", f"take={folder.name}")
        assert (player.playheads(len(places)), running_order.lines(player.ui)[2]) == (places, passage)


def test_a_part_of_a_take_has_the_paper_of_print_and_never_the_notes_of_drums(monkeypatch):
    player, asked = Player(two_pieces()[0]), []
    monkeypatch.setattr(exports, "_command", lambda *words: asked.append(" ".join(map(str, words))))
    player.click("open takes", "paper", "paper=Letter paper", "voice")
    assert [item.label for item in player.state.popup.items() if "Drums" in item.label] == []
    player.click("voice=Notes of Bass", "Export part")
    assert "--paper letter --voice bass" in asked[0] and player.ui.sheets["print"].paper == "letter"


def test_a_bar_number_is_typed_where_it_stands():
    player = Player(two_pieces()[0])
    player.click("open takes", "take.to_bar")
    assert (player.state.question, player.state.popup.typed.text) == (None, "4")
    player.answer("3")
    assert player.ui[TAKE_TO_BAR] == 1003


@pytest.mark.parametrize("played", [0, 2])
def test_the_count_in_shows_the_beat_that_is_clicked(played):
    player = Player()
    play(player.session, played)
    do(player.session, "playing=false", "count=1")
    shown = []
    for _ in range(4 + played):
        play(player.session, 0.5)
        player.see()
        shown.append(scale._counted_beat(player.ui))
        play(player.session, 0.5)
    assert shown == [0, 1, 2, 3, 0, 1][: 4 + played]


@pytest.mark.parametrize("divisions", [13, 19])
def test_other_tunings_have_their_chord_and_notes_by_name(divisions, monkeypatch):
    player = Player(begun("first-light", "chart=none", f"divisions={divisions}"))
    play(player.session, 1)
    player.see()
    status, texts = player.ui.status, written(player, monkeypatch)
    label = status.tonality.chord_label(status.moving_chord)
    whole = " ".join(text for text, is_cut in texts.items() if not is_cut)
    assert label and label in whole
    assert all(part in texts for each in status.tonality.note_captions for part in re.split("(?=[+−])", each))


def test_a_printed_card_has_plain_words_and_tracks_by_their_place(capsys):
    print_card(next(each for each in PROFILES if each.key == "nanokontrol2"))
    card = capsys.readouterr().out
    assert all(words in card for words in ("Play", "Track 7", "EQ band 3")) and "true" not in card


def test_a_damaged_take_has_no_timeline_and_the_sheet_still_works():
    session, folder = two_pieces()
    (folder / "take.jsonl").write_text("{\n")
    player = Player(session)
    player.click("open takes", "Delete")
    assert not folder.exists() and not any(spot.name.startswith("timeline") for spot in player.screen.spots)


def test_every_target_of_every_profile_is_in_plain_words():
    console = Player(begun("first-light", "focus=balance")).ui.console
    targets = {
        profile.target(element, page, 0)
        for profile in PROFILES
        for page in range(len(profile.pages))
        for element in profile.elements.values()
    }
    words = {target: in_words(console, target) for target in targets - {""}}
    assert {t: w for t, w in words.items() if not w or re.search(r"[._={]|true|false|\bnone", w)} == {}
    assert len({in_words(console, f"track.interval{size}.volume") for size in range(1, 13)}) == 12
    others = {
        "playing=True": "Play",
        "arp.mute=false": "Arp mute off",
        "beta=-2": "β to −2",
        "slot=3": "Slot 3",
    }
    assert {target: in_words(console, target) for target in others} == others


def test_the_picture_of_a_controller_shows_what_is_lit():
    bench = Bench("nanoKONTROL2 SLIDER/KNOB")
    player = Player(bench.session, RigState())
    player.click("open controllers")

    def is_play_lit():
        bench.wait(0.1)
        player.rig.surfaces = [bench.surface.layout]
        player.see()
        box = next(spot.box for spot in player.screen.spots if str(spot.help).startswith("Play: Play."))
        return (
            player.ui.canvas.surface.get_at(player.ui.canvas.pixels(box.inset(4)).topleft)[:3]
            == theme.SELECTED
        )

    assert is_play_lit()
    do(bench.session, "stop")
    assert not is_play_lit()


@pytest.mark.parametrize("key", ["apc40-mk2", "mackie-control", "launchpad-x"])
def test_no_label_is_cut_short_on_any_page_of_a_crowded_surface(key, monkeypatch):
    player = Player(size=(1280, 720))
    player.click("open controllers")
    profile = next(each for each in PROFILES if each.key == key)
    surface = Surface(profile, SurfaceTargets(Show(player.session), print))
    for page in profile.pages:
        surface._turn(f"page={page.name}".lower())
        player.rig.surfaces = [surface.layout]
        player.see()
        assert [text for text, is_cut in written(player, monkeypatch).items() if is_cut] == [], page.name
