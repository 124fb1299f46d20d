"""Plays a session as fast as it can be computed, into files."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..controls.control import Handler
from ..errors import UserError, at
from ..hearing.ear import DELAY_SECONDS
from ..library import folders
from ..library.moves import Move
from ..library.wav import MOST_FRAMES, RATE, Frames, WavFile
from ..midi.midi_file import MidiFile
from ..music.declarations import TEMPO
from ..music.events import TICKS, Event
from ..session.rig_state import RigState
from ..session.sender import Sender
from ..session.session import Session
from ..session.snapshot import count_matches, take_snapshot

_LAG = 1.0  # audio is computed this far behind, since a key played in a take is stamped a little back
_TAIL = 2.0
_FADE = 0.5
_TOO_LONG = "a WAV file cannot hold more than 4 GB, which is about four hours"


@dataclass(frozen=True)
class Outputs:
    wav: Path | None = None
    midi: Path | None = None
    png: Path | None = None
    size: tuple[int, int] = (1440, 860)

    def check(self, sources: Iterable[Path]) -> None:
        paths = [path.resolve() for path in (self.wav, self.midi, self.png) if path]
        if not paths:
            raise UserError("there is nothing to write; give --wav, --midi or --png with a file's name")
        if len(set(paths)) < len(paths):
            raise UserError("two outputs have the same name; give each a file of its own")
        if clashes := {source.resolve() for source in sources if source.exists()} & set(paths):
            raise UserError(f"{min(clashes)}: that is what is being played; write the render somewhere else")
        if self.wav and self.wav.suffix.lower() in (".mp3", ".flac", ".ogg", ".m4a", ".aif", ".aiff"):
            raise UserError(f"{self.wav}: only WAV is written; end the name with .wav")


def perform(session: Session, bars: int | None, moves: Sequence[Move] = ()) -> Iterator[list[Event]]:
    """The events of each tick, for so many bars or to the end of a take. Bars pass while stopped too."""
    waiting, tick, bar, in_bar = deque(moves), 0, 0, 0
    while not session.finished and (bars is None or bar < bars):
        if bars is None and session.length is not None and tick >= session.length:
            break
        while waiting and waiting[0].tick <= tick:
            move = waiting.popleft()
            with at(move.place):
                session.do(move.step, Sender(move.folder, is_file=True))
        yield session.tick()
        tick, in_bar = tick + 1, in_bar + 1
        if in_bar >= session.instrument.transport.bar_ticks:
            bar, in_bar = bar + 1, 0


def render(
    session: Session,
    outputs: Outputs,
    bars: int | None,
    moves: Sequence[Move] = (),
    recording: Path | None = None,
) -> float:
    """Returns the seconds played. No file is touched unless all of them can be made."""
    if outputs.wav and bars:
        _check_length(session, bars, moves)
    with ExitStack() as stack:
        wav, midi, png = (
            p and stack.enter_context(folders.aside(p)) for p in (outputs.wav, outputs.midi, outputs.png)
        )
        audio = wav and _Audio(wav, stack)
        # A take that began in mid-bar gets the start of that bar as silence, in both files.
        in_bar = 0 if session.is_live else session.instrument.transport.in_bar
        notes, lead = MidiFile(session.instrument.name, 0, in_bar), in_bar * session.seconds_a_tick
        stack.callback(notes.close)

        def add(events: list[Event]) -> None:
            for event in events:
                notes.add(event)
                if audio:
                    audio.bounce.add(event, lead + event.seconds)

        ticks, played = 0, perform(session, bars, moves)
        if recording:
            played = _accompanying(recording, session, played, ends_with_it=bars is None)
        for ticks, events in enumerate(played, 1):
            add(events)
            if audio and ticks % TICKS == 0:
                audio.bounce.run_until(lead + session.now - _LAG)
        if png:
            _draw(session, png, outputs.size)
        add(session.end())
        if midi:
            notes.write(midi, ticks)
        if audio:
            audio.finish(lead + session.now)
    return session.now


def _accompanying(
    recording: Path, session: Session, played: Iterator[list[Event]], ends_with_it: bool
) -> Iterator[list[Event]]:
    """Each frame reaches the session when it would have live. Without bars, it plays to the next bar line."""
    from ..hearing.recording import frames_in

    frames = frames_in(recording)
    frame = next(frames, None)
    for events in played:
        yield events
        while frame and frame.seconds + DELAY_SECONDS <= session.now:
            session.hear(frame.notes)
            frame = next(frames, None)
        if (
            ends_with_it
            and not frame
            and not (session.status.playing and session.instrument.transport.in_bar)
        ):
            return


def _check_length(session: Session, bars: int, moves: Sequence[Move]) -> None:
    """Refuse now what would be refused after an hour's work. After a recall, it takes the shortest case."""
    console, beat, seconds, bars_left = session.instrument.console, 0.0, 0.0, float(bars)
    pace = {"tempo": console["tempo"], "beats_per_bar": console["beats_per_bar"]}
    for move in (*moves, None):
        beats = min(bars_left * pace["beats_per_bar"], move.tick / TICKS - beat if move else math.inf)
        beat, seconds = beat + beats, seconds + beats * 60 / pace["tempo"]
        bars_left -= beats / pace["beats_per_bar"]
        if move and move.step.address in pace:
            with at(move.place):
                pace[move.step.address] = console.check(move.step).value
        elif (
            move
            and (control := console.controls.get(move.step.address))
            and control.handler is Handler.SESSION
        ):
            pace = {"tempo": TEMPO.high, "beats_per_bar": 1}
    if seconds > MOST_FRAMES / RATE:
        raise UserError(f"{_TOO_LONG}, and {bars} bars take {seconds / 3600:.1f}; render fewer bars")


class _Audio:
    def __init__(self, path: Path, stack: ExitStack) -> None:
        from ..sound.bounce import Bounce

        self._file = WavFile(path, RATE)
        stack.callback(self._file.close)
        self.bounce = Bounce(self._write)
        stack.callback(self.bounce.close)
        self._end: float | None = None

    def finish(self, seconds: float) -> None:
        """Let the last notes ring, and fade what is left."""
        self._end = seconds + _TAIL
        self.bounce.run_until(self._end)

    def _write(self, frames: Frames) -> None:
        if self._file.frames + len(frames) > MOST_FRAMES:
            raise UserError(f"{_TOO_LONG}; render fewer bars")
        if self._end is not None:
            times = (self._file.frames + np.arange(len(frames))) / self._file.rate
            frames = frames * np.clip((self._end - times) / _FADE, 0, 1).astype(np.float32)[:, None]
        self._file.write(frames)


def _draw(session: Session, path: Path, size: tuple[int, int]) -> None:
    from ..window.picture import save_picture

    save_picture(take_snapshot(session, RigState(), count_matches(session)), size, path)
