"""How soon a long take starts at a late bar."""

import tempfile
import time
from pathlib import Path

from scaletor_live.music.events import TICKS
from scaletor_live.session.takes.take_writer import TakeLog, TakeWriter
from tests.support import begun, replay

from .figure import Figure, at_most

BARS = 1440  # an hour of First light

START = Figure("Starting an hour's take at any bar", "s", at_most(1), 2)


def measure():
    with tempfile.TemporaryDirectory() as folder:
        session = begun("first-light")
        writer = TakeWriter(Path(folder), session.edits.capture())
        log = TakeLog(session.instrument, writer.write)
        for _ in range(BARS * 4 * TICKS):
            log.ticked(session.tick())
        writer.flush(session.instrument.transport.tick)
        writer.close()
        seconds = []
        for bar in (1, 700, 1300, BARS):
            start = time.perf_counter()
            (played := replay(Path(folder), from_bar=bar)).tick()
            seconds.append(time.perf_counter() - start)
            played.take.journal.close()
        yield START, seconds
