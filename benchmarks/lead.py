"""How much of the notes' lead a busy performance uses up."""

import time

from scaletor_controllers.ports import Ports
from scaletor_live.controls.control import Step
from scaletor_live.music.events import NoteOn
from scaletor_live.stage.instrument.timing.lead import LEAD_SECONDS
from scaletor_live.stage.messages import Timed
from scaletor_live.stage.ports.process import Switchboard
from tests.rig import until

from .figure import Figure, at_least
from .timing import processes, stage

PIECES = "basement", "third-floor-waltz", "nineteen", "phase-transition", "blue-hour", "two-fields"
TASKS = ("beta", 0), ("save", "Hot"), ("freeze", None), ("undo", None), ("anneal", None), ("style", "funk")
PAUSE_SECONDS = 0.7
BLOCK_MS = 5.3  # which the sound needs

IN_HAND = Figure(
    "The least time in hand for notes through recalls, saves, freezes, undo and anneals",
    "ms",
    at_least(BLOCK_MS),
)


class Board(Switchboard):
    """Notes how long before its time each event arrives. Clock pulses come every 30 ms."""

    def __init__(self, ports, wires):
        super().__init__(ports, wires)
        self.margins, self.played = [], []

    def run(self, seconds):
        end = time.perf_counter() + seconds
        while time.perf_counter() < end:
            time.sleep(self.turn())

    def _obey(self, message):
        for when, event in message.events if isinstance(message, Timed) else ():
            self.margins.append(when - self._wires.now())
            if isinstance(event, NoteOn) and event.voice == "field":
                self.played.append((when, event.pitch))
        super()._obey(message)


def measure():
    with stage() as rig:
        rig.plug("synth")
        ports, routes = Ports("jack"), {"midi.out": "synth", "clock.out": "synth"}
        with processes(["instrument", "sound", "window"], routes) as (_, wires):
            board = Board(ports, wires)
            until(lambda: board.run(1) or len(board.played) > 4, seconds=120)
            board.margins = []
            for piece in PIECES:
                for step in (("recall", piece), *TASKS):
                    wires.from_window.put(Step(*step))
                    board.run(PAUSE_SECONDS)
        ports.close()
    yield IN_HAND, 1000 * min(board.margins), f"the lead is {1000 * LEAD_SECONDS + BLOCK_MS:.0f} ms"
