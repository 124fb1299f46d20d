"""Parts and books from the window."""

import pytest
from lxml import html

from scaletor_live.window import exports
from tests.parts import sheet, texts
from tests.support import begun, do, play
from tests.window.player import Player


@pytest.fixture
def shown(monkeypatch):
    monkeypatch.setattr(exports, "_command", lambda _, *words: sheet(*words))
    monkeypatch.setattr(exports, "show", (paths := []).append)
    return paths


def test_a_tune_is_printed_as_it_is_now_and_not_as_its_present_section_has_it(shown, home):
    session = begun("porch-blues", "chart=[A] C7 | [B] F7", "sections=a: chart.transpose=2")
    play(session, 1)
    player = Player(session)
    player.click("open tune", "Print", "key Bb", "clef bass", "paper letter", "Print part", "Export part")
    part = html.parse(shown[0]).getroot()
    assert (part.findtext(".//h1"), texts(part, "chord")) == ("Porch blues", ["E7", "G7"])
    assert "size: letter" in part.findtext(".//style")
    assert "<sign>F</sign>" in (home / "exports" / "porch-blues in Bb.musicxml").read_text(encoding="utf-8")
    player.press("escape")
    assert player.state.sheet.name == "tune"


def test_a_piece_starts_in_its_own_scale_wherever_the_band_has_gone(shown):
    Player(begun("slow-thaw", "selected=F# locrian")).click("open tune", "Print", "Print part")
    assert "It starts in D Lydian." in shown[0].read_text(encoding="utf-8")


def test_a_book_is_printed_from_the_set_list(shown, home):
    do(session := begun(), "set_list=three-tunes")
    Player(session).click("open set_list", "Print", "key Eb", "Print book")
    assert shown == [home / "exports" / "three-tunes in Eb.html"]
    assert len(html.parse(shown[0]).findall(".//article")) == 3
