"""What docs/architecture.md promises of a new control and a new voice."""

import subprocess
import sys

from scaletor_live.controls.control import Handler, Scope
from scaletor_live.controls.handling import handlers_of
from scaletor_live.music.declarations import controls_for
from scaletor_live.session.show import Show
from scaletor_live.stage.instrument.learning import Learning
from scaletor_live.stage.instrument.midi_devices import MidiDevices
from scaletor_live.stage.instrument.process import InstrumentLoop
from tests.support import ROOT, begun

# In a process of its own, since the lists are read once.
ADDITIONS = """
from dataclasses import dataclass
from pathlib import Path

from scaletor_live.controls.control import Control
from scaletor_live.music import voices
from scaletor_live.controls.declared.field import ANNEALING
from scaletor_live.controls.declared.ranges import SHARE

FORCE = ANNEALING.add(Control("anneal.force", SHARE, 0.5, "New"))

@dataclass
class Drone(voices.Voice):
    name, channel, polyphony, default_level, default_timbre = "drone", 9, 2, 0.0, "reed"

    def play(self, view):
        if not view.sounding.pitches(self.name):
            view.sounding.start(self.name, 45, view[FORCE])

voices.VOICES += (Drone,)

import soundfile
from scaletor_live.library import layouts
from scaletor_live.offline.render import Outputs, render
from tests.support import begun, midi_notes
from tests.window.test_screen import reached

assert {"drone.level", "drone.timbre", "anneal.force"} <= reached()
for profile in layouts.load_profiles(print):
    if all(element.kind == "button" for element in profile.elements.values()):
        continue  # it has nothing to set a level with
    assert any("drone.level" in page.targets.values() for page in profile.pages), profile.key
steps = "field.level=0", "arp.level=0", "drone.level=1", "anneal.force=1", "save=New", "recall=blue-hour"
wav, midi = (Path(FOLDER) / name for name in ("a.wav", "a.mid"))
render(begun(None, *steps, "recall=New"), Outputs(wav, midi), 1)
assert midi_notes(midi) == [(0, 8, 45, 127)]
assert abs(soundfile.read(wav)[0]).max() > 0.05
"""


def test_a_new_voice_and_a_new_control_need_nothing_but_their_declarations(tmp_path):
    program = f"FOLDER = {str(tmp_path)!r}\n{ADDITIONS}"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_each_handler_takes_the_actions_that_are_declared_for_it():
    session = begun()
    stage = Show(session).handlers | handlers_of(
        *map(object.__new__, (InstrumentLoop, MidiDevices, Learning))
    )
    tables = {
        Handler.INSTRUMENT: session.instrument.handlers,
        Handler.SESSION: session.handlers,
        Handler.STAGE: stage,
    }
    for control in controls_for(12).values():
        if control.handler is not Handler.INSTRUMENT or (control.scope is Scope.ACTION and not control.sets):
            assert control.address in tables[control.handler]
