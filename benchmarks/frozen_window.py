"""How late notes are sent while the window draws, and while it is frozen."""

import multiprocessing
import time

import numpy as np
import psutil

from scaletor_controllers.ports import Ports
from scaletor_live.music.events import NoteOn
from scaletor_live.stage.messages import Timed
from scaletor_live.stage.ports.process import Switchboard

from .figure import Figure, at_most
from .timing import processes, stage

NOTES = 200

LATER = Figure(
    f"How much later the latest of {NOTES} notes is sent with the window frozen", "ms", at_most(0), 1
)


class TimedBoard(Switchboard):
    def __init__(self, ports, wires):
        super().__init__(ports, wires)
        self._deadlines, self._lateness = {}, []

    def milliseconds_late(self, notes):
        self._lateness = []
        while len(self._lateness) < notes:
            time.sleep(self.turn())
        return 1000 * np.array(self._lateness)

    def _obey(self, message):
        if isinstance(message, Timed):
            self._deadlines |= {event: when for when, event in message.events if isinstance(event, NoteOn)}
        super()._obey(message)

    def _play(self, event):
        super()._play(event)
        if isinstance(event, NoteOn) and event in self._deadlines:
            self._lateness.append(self._wires.now() - self._deadlines.pop(event))


def measure():
    with stage() as rig:
        rig.plug("synth")
        ports = Ports("jack")
        with processes(["instrument", "window"], {"audio.device": "none", "midi.out": "synth"}) as (_, wires):
            board = TimedBoard(ports, wires)
            window = next(
                psutil.Process(p.pid) for p in multiprocessing.active_children() if p.name == "window"
            )
            board.milliseconds_late(20)
            drawing = board.milliseconds_late(NOTES)
            window.suspend()
            try:
                frozen = board.milliseconds_late(NOTES)
            finally:
                window.resume()
        ports.close()
    note = f"{frozen.max():.1f} ms, against {drawing.max():.1f} ms while it draws"
    yield LATER, frozen.max() - drawing.max(), note
