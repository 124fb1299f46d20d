"""Plays a session as fast as it can be computed, into files."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from ..controls.control import Control, Handler
from ..controls.declared.form import CHART, CHART_CHORUSES
from ..controls.declared.ranges import TEMPI
from ..controls.declared.time import BEATS_PER_BAR, PLAYING, TEMPO
from ..errors import UserError, at
from ..hearing.ear import DELAY_SECONDS
from ..library import folders
from ..library.moves import Move
from ..library.wav import MOST_FRAMES, RATE
from ..midi.midi_file import MidiFile
from ..music.events import TICKS, Event
from ..session.performance import Performance
from ..session.rig_state import RigState
from ..session.sender import Sender
from ..session.session import Session
from ..session.snapshot import take_snapshot
from .audio_files import TOO_LONG, AudioFiles, stem_files

_LAG = 1.0  # audio is computed this far behind, since a key played in a take is stamped a little back


@dataclass(frozen=True)
class Outputs:
    wav: Path | None = None
    midi: Path | None = None
    png: Path | None = None
    size: tuple[int, int] = (1440, 860)
    stems: Path | None = None  # a folder
    bank: Path | None = None  # from which the audio is played

    def check(self, sources: Iterable[Path]) -> None:
        paths = [path.resolve() for path in (self.wav, self.midi, self.png) if path]
        if self.stems:
            if self.stems.is_file():
                raise UserError(f"{self.stems}: it is a file; name a folder for the stems")
            paths += [path.resolve() for path in stem_files(self.stems).values()]
        if not paths:
            raise UserError(
                "there is nothing to write; give --wav, --midi or --png a file, or --stems a folder"
            )
        if len(set(paths)) < len(paths):
            raise UserError("two outputs have the same name; give each a file of its own")
        if clashes := {source.resolve() for source in sources if source.exists()} & set(paths):
            raise UserError(f"{min(clashes)}: that is what is being played; write the render somewhere else")
        if self.wav and self.wav.suffix.lower() in (".mp3", ".flac", ".ogg", ".m4a", ".aif", ".aiff"):
            raise UserError(f"{self.wav}: only WAV is written; end the name with .wav")


def perform(
    performance: Performance,
    bars: int | None,
    moves: Sequence[Move] = (),
    all_moves: bool = False,
    is_accompanying: bool = False,
) -> Iterator[list[Event]]:
    """The events of each tick, for so many bars or to the end of a take. Bars pass while stopped too.

    With `all_moves` it goes on, if it must, to the end of the bar after the last move.
    """
    waiting, tick, bar, in_bar, least_bars = deque(moves), 0, 0, 0, 0
    while not (performance.is_over or performance.around.is_quitting):
        is_done = bar >= bars if bars is not None else _is_played_out(performance, tick, is_accompanying)
        if is_done and not (all_moves and (waiting or bar < least_bars)):
            break
        while waiting and waiting[0].tick <= tick:
            move = waiting.popleft()
            with at(move.place):
                performance.do(move.step, Sender(move.folder, is_file=True))
            least_bars = bar + 2 if is_done or bars is not None else 0
        yield performance.tick()
        tick, in_bar = tick + 1, in_bar + 1
        if in_bar >= performance.instrument.transport.bar_ticks:
            bar, in_bar = bar + 1, 0


def _is_played_out(performance: Performance, tick: int, is_accompanying: bool) -> bool:
    """A take has its length. A tune is over when it has ended, or if it no longer will."""
    instrument = performance.instrument
    if performance.length is not None or is_accompanying:
        return performance.length is not None and tick >= performance.length
    will_end = instrument[CHART] and instrument[CHART_CHORUSES] and not instrument.form.loop
    is_moving = instrument[PLAYING] or instrument.count_in.left is not None
    return bool(instrument.endings) or not (will_end and is_moving)


def render(
    session: Performance,
    outputs: Outputs,
    bars: int | None,
    moves: Sequence[Move] = (),
    recording: Path | None = None,
    all_moves: bool = False,
    follows_beat: bool = False,
) -> float:
    """Returns the seconds played. No file is touched unless all of them can be made."""
    if (outputs.wav or outputs.stems) and bars:
        _check_length(session, bars, moves, all_moves)
    with ExitStack() as stack:
        wav, midi, png = (
            p and stack.enter_context(folders.aside(p)) for p in (outputs.wav, outputs.midi, outputs.png)
        )
        audio = (
            AudioFiles(wav, outputs.stems, outputs.bank, session.around.notify, stack)
            if wav or outputs.stems
            else None
        )
        # In both files a take starts on a bar line, and not before the music does.
        instrument, is_take = session.instrument, session.length is not None
        waits = is_take and not instrument[PLAYING]
        notes = MidiFile(instrument.name, 0, instrument.transport.in_bar * is_take, waits=waits)
        stack.callback(notes.close)

        def in_file(seconds: float) -> float:
            return 0.0 if notes.start_seconds is None else max(0.0, seconds - notes.start_seconds)

        def add(events: list[Event]) -> None:
            for event in events:
                notes.add(event)
                if audio:
                    audio.bounce.add(event, in_file(event.seconds))

        ticks, played = 0, perform(session, bars, moves, all_moves, bool(recording))
        if recording and isinstance(session, Session):
            last_move = moves[-1].tick if moves else -1
            if follows_beat:
                from .in_time import in_time_with  # other renders need no decoder

                played = in_time_with(recording, session, played)
            played = _accompanying(recording, session, played, last_move if bars is None else None)
        for ticks, events in enumerate(played, 1):
            add(events)
            if audio and ticks % TICKS == 0:
                audio.bounce.run_until(in_file(session.now) - _LAG)
        if png:
            _draw(session, png, outputs.size)
        add(session.end())
        if midi:
            notes.write(midi, ticks)
        if audio:
            audio.finish(in_file(session.now))
    return session.now


def _accompanying(
    recording: Path, session: Session, played: Iterator[list[Event]], after_tick: int | None
) -> Iterator[list[Event]]:
    """Each frame reaches the session when it would have live.

    Given `after_tick`, it ends at the first bar line after both that tick and the recording.
    """
    from ..hearing.recording import frames_in

    frames = frames_in(recording, session.around.notify)
    frame = next(frames, None)
    for events in played:
        yield events
        while frame and frame.seconds + DELAY_SECONDS <= session.now:
            session.hear(frame.notes)
            frame = next(frames, None)
        if (
            after_tick is not None
            and session.instrument.transport.tick > after_tick
            and not frame
            and not (session.status.playing and session.instrument.transport.in_bar)
        ):
            return


def _check_length(session: Performance, bars: int, moves: Sequence[Move], all_moves: bool) -> None:
    """Refuse now what would be refused after an hour's work. After a recall, it takes the shortest case."""
    console, beat, seconds, played = session.instrument.console, 0.0, 0.0, 0.0
    pace: dict[Control, float] = {TEMPO: console[TEMPO], BEATS_PER_BAR: console[BEATS_PER_BAR]}
    for move in (*moves, None):
        most = math.inf if move and all_moves else max(0.0, bars - played) * pace[BEATS_PER_BAR]
        beats = min(most, move.tick / TICKS - beat if move else math.inf)
        beat, seconds = beat + beats, seconds + beats * 60 / pace[TEMPO]
        played += beats / pace[BEATS_PER_BAR]
        control = console.controls.get(move.step.address) if move else None
        if move and control and control in pace:
            with at(move.place):
                pace[control] = console.check(move.step).value
        elif control and control.handler is Handler.SESSION:
            pace = {TEMPO: TEMPI.high, BEATS_PER_BAR: 1}
    if seconds > MOST_FRAMES / RATE:
        raise UserError(f"{TOO_LONG}, and {played:.0f} bars take {seconds / 3600:.1f}; render fewer bars")


def _draw(session: Performance, path: Path, size: tuple[int, int]) -> None:
    from ..window.picture import save_picture

    save_picture(take_snapshot(session, RigState(), session.instrument.field.count_matches()), size, path)
