"""What docs/architecture.md promises of each kind of addition."""

import subprocess
import sys

import pytest

from scaletor_live.controls.control import Handler, Scope
from scaletor_live.controls.handling import handlers_of
from scaletor_live.music.console.declarations import controls_for
from scaletor_live.session.show import Show
from scaletor_live.stage.instrument.inputs.learning import Learning
from scaletor_live.stage.instrument.inputs.midi_devices import MidiDevices
from scaletor_live.stage.instrument.outputs.mts_watch import MtsWatch
from scaletor_live.stage.instrument.outputs.publisher import Publisher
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


SECOND_FIELD = """
from dataclasses import dataclass
from pathlib import Path

from scaletor_live.music import state
from scaletor_live.music.fields import specs
from scaletor_live.music.moments.captured import CapturedData
from scaletor_live.music.moments.schema import COUNT, stored
from scaletor_live.music.fields.tracks import scale_strips

specs.FIELDS.append(specs.FieldSpec("other.", "Other", scale_strips, lambda values, context: 9, 9))

@dataclass
class Jumps(CapturedData):
    key = "jumps"
    count: int = stored("count", COUNT, 0)

    def relocate(self):
        self.count += 1

def with_jumps(self, seed, init=state.State.__init__):
    init(self, seed)
    self.jumps = Jumps()

state.State.__init__ = with_jumps

from scaletor_live.library.take.take import Take
from scaletor_live.session.takes.afresh import Afresh
from tests.support import begun, do, opened, play, read, record, replay, restarted

def other(session):
    return session.instrument.fields["other."]

whole_tones = "other.track.interval2.on=true", "other.track.interval2.value=4", "other.beta=5"
session = begun("first-light", *whole_tones, "other.sweep=20", "other.freeze", "rewind")
assert read(session, "other.frozen_count", "frozen_count") == [5, 0]
do(session, "save=Two", "recall=blue-hour")
assert read(session, "other.frozen_count", "other.beta") == [0, 5]
do(session, "rewind", "undo")
assert (read(session, "other.frozen_count"), session.instrument.jumps.count) == (5, 1)
assert other(begun("Two")).heard_state == other(session).heard_state

do(session, "other.release_freeze", "other.master=false", "other.strip.1.volume=1")
do(session, "recall.beats=8", "recall=Two")
play(session, 2)
assert other(session).is_morphing and 5 < read(session, "other.on_count")
again, _ = restarted(session)
assert (other(again).heard_state, again.instrument.jumps.count) == (other(session).heard_state, 1)
session.instrument.budget = lambda field, done, wanted: (wanted // 2 if field.prefix else wanted) - done
moves = {1: ["other.reset"], 2: ["undo"], 7: ["other.beta=0.1"]}
folder, _ = record(session, Path(FOLDER) / "take", moves, 9)
assert read(session, "other.frozen_count") == 5 and not other(session).is_morphing
for played in (replay(folder), Afresh(Take(folder))):
    play(played, 9)
    assert other(played).heard_state == other(session).heard_state
    assert played.instrument.field.heard_state == session.instrument.field.heard_state
"""

NEW_EVENT = """
from dataclasses import dataclass

from scaletor_live.library.take import take_file
from scaletor_live.music.events import Event, Outlet
from scaletor_live.music.moments.schema import NUMBER, TEXT, row

@dataclass(frozen=True, slots=True)
class Cheer(Event):
    outlets = Outlet.SOUND
    words: str

take_file.STORED_ROWS[Cheer] = "cheer", row(Cheer, tick=NUMBER, seconds=NUMBER, words=TEXT)

from pathlib import Path
from scaletor_live.session.rig import Rig
from scaletor_live.stage.instrument.outputs.outlets import Outlets
from scaletor_live.wires import Wires
from tests.support import begun, play, record, replay

session = begun()
tick = session.tick
session.tick = lambda: tick() + [Cheer(9, 0.5, "Hey")] * (session.instrument.transport.tick == 10)
folder, _ = record(session, Path(FOLDER) / "take", {}, 1)
events = [event for event in play(replay(folder), 1) if isinstance(event, Cheer)]
(outlets := Outlets(wires := Wires())).follow(Rig(), ())
outlets.send(events, 0.0)
assert [event.words for sent in wires.to_sound.take() for _, event in sent.events] == ["Hey"]
"""


@pytest.mark.parametrize(
    "program",
    [ADDITIONS, SECOND_FIELD, NEW_EVENT],
    ids=["voice and control", "field and captured state", "event"],
)
def test_an_addition_needs_nothing_but_its_declaration(program, tmp_path):
    program = f"FOLDER = {str(tmp_path)!r}\n{program}"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_each_handler_takes_the_actions_that_are_declared_for_it():
    session = begun()
    stage = Show(session).handlers | handlers_of(
        *map(object.__new__, (InstrumentLoop, MidiDevices, Learning, Publisher, MtsWatch))
    )
    tables = {
        Handler.INSTRUMENT: session.instrument.handlers,
        Handler.SESSION: session.handlers,
        Handler.STAGE: stage,
    }
    for control in controls_for(12).values():
        if control.handler is not Handler.INSTRUMENT or (control.scope is Scope.ACTION and not control.sets):
            assert control.address in tables[control.handler]
