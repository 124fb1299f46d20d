"""The mix, the meters, the outputs and the choice of a bank."""

import numpy as np
import pygame

from scaletor_live.controls.sound_kinds import Program
from scaletor_live.library import banks
from scaletor_live.window.sheets.bank import BankChooser
from tests.support import read
from tests.window.player import Player


def test_a_voice_is_given_a_program_of_the_bank_by_its_name(monkeypatch, tmp_path):
    monkeypatch.setattr(banks, "named", lambda choice: tmp_path / "mine.sf2")
    monkeypatch.setattr(banks, "programs_of", lambda path: {Program(0, 1): "Grand", Program(8, 5): "Oud"})
    player = Player()
    player.click("open sound", "arp.timbre", "arp.program")
    player.answer("oud")
    assert player.session.instrument.read("arp.program") == "8:5"
    assert player.state.sheet.name == "sound"
    player.click("arp.timbre", "arp.timbre=flute")
    assert read(player.session, "arp.timbre", "arp.program") == ["flute", "none"]


def test_a_damaged_bank_is_refused_and_changes_nothing(tmp_path):
    (tmp_path / "bad.sf2").write_bytes(b"RIFF" + bytes(40))
    player, said = Player(), []
    player.ui.worker._say = said.append
    player.ui.sheet(BankChooser).take_in(tmp_path / "bad.sf2")
    assert read(player.session, "bank") == "none"
    assert "bad.sf2" in said[0]


def test_the_click_is_given_an_output_under_set_up():
    player = Player()
    player.ui.sheets["setup"].open()
    player.see()
    player.click("Outputs")
    next(spot for spot in player.screen.spots if spot.name == "click.output").wheel(1)
    assert read(player.session, "click.output") == "3-4"


def test_a_meter_rises_with_its_voice():
    player, lit = Player(), []
    dark = pygame.surfarray.array2d(player.ui.canvas.surface)
    for peak in (0.02, 0.5, 0.0):
        player.rig.meters = {"pad": peak}
        player.see()
        lit.append(np.count_nonzero(pygame.surfarray.array2d(player.ui.canvas.surface) != dark))
    assert lit[1] > 2 * lit[0] > lit[2] == 0
