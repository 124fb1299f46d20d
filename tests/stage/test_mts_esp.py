"""With a stand-in for ODDSound's libMTS, whose shared memory outlasts every program."""

import sys
from unittest.mock import Mock

import pytest

from scaletor_live.controls.control import Step
from scaletor_live.controls.handling import handlers_of
from scaletor_live.errors import UserError
from scaletor_live.session.rig_state import RigPart, RigState
from scaletor_live.session.show import Show
from scaletor_live.stage.instrument.outputs.mts_watch import MtsWatch
from scaletor_live.stage.ports.mts_esp import MtsEsp
from scaletor_live.stage.ports.process import Switchboard
from scaletor_live.wires import Wires
from tests.support import begun
from tests.window.player import Player


class SharedTuning:
    def __init__(self):
        self.has_master, self.resets, self.hertz = False, 0, {}

    def has_ipc(self):
        return True

    def can_register_master(self):
        return not self.has_master

    def register_master(self):
        self.has_master = True

    def deregister_master(self):
        self.has_master = False

    def reinitialize(self):
        self.has_master, self.resets, self.hertz = False, self.resets + 1, {}

    def set_note_tuning(self, hertz, key):
        self.hertz[key] = hertz

    def set_note_tunings(self, table):
        self.hertz = dict(enumerate(table))


class AfterAKill:
    """The program has been killed whole and started again, and wants key 69 an octave up."""

    def __init__(self):
        MtsEsp(Wires()).retune(69, 57)
        wires, self.show = Wires(), Show(begun())
        self._wires, self._watch = wires, MtsWatch(wires)
        self.show.handlers |= handlers_of(self._watch)
        self.board = Switchboard(Mock(), wires)
        self.board.notes.mts.retune(69, 81)

    def state(self):
        self._watch.describe(state := RigState())
        return state

    def do(self, step):
        self.show.do(step)
        for message in self._wires.to_ports.take():
            self.board._obey(message)


@pytest.fixture
def library(monkeypatch):
    monkeypatch.setitem(sys.modules, "mtsespy", shared := SharedTuning())
    return shared


def test_the_window_offers_to_reset_a_dead_source_and_nothing_is_touched_until_the_player_agrees(library):
    stage = AfterAKill()
    player = Player(rig=stage.state())
    assert player.rig.lamp(RigPart.MIDI_OUT).well is False
    player.click("lamp MIDI out", "Reset MTS-ESP")
    assert (player.for_the_stage, library.resets, library.hertz[69]) == ([], 0, 220)
    player.press("return")
    stage.do(*player.for_the_stage)
    assert (library.resets, library.hertz[69], stage.state().mts_is_taken) == (1, 880, False)
    with pytest.raises(UserError, match="nothing to reset"):
        stage.do(Step("reset_mts"))
    stage.board.notes.restore()
    assert (library.has_master, library.hertz[69]) == (False, 440)


def test_another_source_is_left_as_it_is_when_we_quit(library):
    AfterAKill().board.notes.restore()
    assert (library.has_master, library.resets, library.hertz) == (True, 0, {69: 220})


def test_a_source_that_has_left_meanwhile_needs_no_reset(library):
    stage = AfterAKill()
    library.deregister_master()
    stage.do(Step("reset_mts"))
    assert (library.has_master, library.resets, library.hertz[69]) == (True, 0, 880)


def test_our_own_registration_is_taken_up_again_after_a_crash_of_the_ports_process(library):
    MtsEsp(wires := Wires()).retune(69, 57)
    MtsEsp(wires).retune(69, 81)
    assert (library.hertz[69], wires.flags.mts_is_taken) == (880, False)
