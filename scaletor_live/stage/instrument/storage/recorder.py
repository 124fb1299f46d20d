"""Records takes on a thread of its own, so that a slow or full disk never reaches the music."""

import queue
import threading
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path

from ....errors import UserError, reason
from ....library.take.take_file import AUDIO
from ....music.events import Event
from ....music.instrument import Instrument
from ....music.moments.capture import Capture
from ....session.takes.take_writer import SPARE_NOTES, Logged, TakeLog, TakeWriter, new_take_folder
from ....wires import Wires
from .tape import Tape

_WRITE_SECONDS, _FLUSH_SECONDS = 0.05, 0.5
_LAST_AUDIO_SECONDS = 0.3


@dataclass
class _Recording:
    start: Capture
    began: float
    tick: int
    zero: float  # the stage time of the events' second 0
    entries: queue.SimpleQueue[Logged] = field(default_factory=queue.SimpleQueue)
    ended: float | None = None
    failed: bool = False


class Recorder:
    def __init__(self, wires: Wires, folder: Path | None) -> None:
        self._wires, self._folder = wires, folder
        self._log: TakeLog | None = None
        self._recording: _Recording | None = None
        self._thread: threading.Thread | None = None
        self.notices: queue.SimpleQueue[str] = queue.SimpleQueue()

    @property
    def began(self) -> float | None:
        return self._recording.began if self._recording else None

    @property
    def failed(self) -> bool:
        return bool(self._recording and self._recording.failed)

    def start(self, instrument: Instrument, start: Capture, stage_time: float) -> None:
        self._recording = recording = _Recording(
            start, stage_time, instrument.transport.tick, stage_time - instrument.transport.now
        )
        self._log = TakeLog(instrument, recording.entries.put)
        self._thread = threading.Thread(target=self._record, args=(recording, self._thread), daemon=True)
        self._thread.start()

    def heard(self, tick: int, events: list[Event], zero: float, *, ticked: bool = False) -> None:
        if self._log and self._recording:
            self._recording.zero = zero
            if ticked:
                self._log.ticked(events)
            else:
                self._log.heard(tick, events)
            self._recording.tick = tick

    def stop(self, stage_time: float) -> None:
        if self._log and self._recording:
            self._log.close()
            self._recording.ended = stage_time
        self._log = self._recording = None

    def finish(self) -> None:
        if self._thread:
            self._thread.join()

    def _record(self, recording: _Recording, earlier: threading.Thread | None) -> None:
        if earlier:
            earlier.join()
        self._wires.tape.clear()
        self._wires.flags.taping = True
        folder = self._folder
        try:
            folder = new_take_folder(folder)
            self.notices.put(f"Recording to {folder}.")
            with ExitStack() as stack:
                writer = TakeWriter(folder, recording.start)
                stack.callback(writer.close)
                self._write(recording, writer, stack)
            spare = f" Another program held its MIDI file, so all its notes are in {SPARE_NOTES}."
            self.notices.put(f"The take is in {folder}." + spare * (folder / SPARE_NOTES).exists())
        except (OSError, UserError) as error:
            cause = (
                f"{folder}: {reason(error)}; make room and record again"
                if isinstance(error, OSError)
                else error
            )
            self.notices.put(f"Recording has stopped. {cause}.")
            recording.failed = True
        self._wires.flags.taping = False

    def _write(self, recording: _Recording, writer: TakeWriter, stack: ExitStack) -> None:
        flushed, over, tape = 0.0, False, None
        while not over:
            ended, tick = recording.ended, recording.tick
            over = ended is not None and self._wires.now() > ended + _LAST_AUDIO_SECONDS
            with suppress(queue.Empty):
                while True:
                    writer.write(recording.entries.get_nowait())
            if not tape and writer.start_seconds is not None:  # the audio starts where the MIDI file does
                tape = stack.enter_context(Tape(writer.folder / AUDIO, recording.zero + writer.start_seconds))
            for block in self._wires.tape.take():
                if tape:
                    tape.write(block)
            if self._wires.tape.lost():
                self.notices.put("The disk fell behind, so the take's audio has a gap; its notes are whole.")
            if over or time.monotonic() - flushed > _FLUSH_SECONDS:
                writer.flush(tick)
                flushed = time.monotonic()
            time.sleep(_WRITE_SECONDS)
        if tape:
            tape.fill_to(recording.ended or recording.began)
