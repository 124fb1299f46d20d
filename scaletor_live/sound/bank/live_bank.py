"""The rig's bank on stage: programs come and go beside the music, within a fixed amount of memory."""

import mmap
import threading
import time
import traceback
import weakref
from collections.abc import Collection
from pathlib import Path

import numpy as np

from ...controls.declared.rig import NO_PORT
from ...controls.sound_kinds import Program
from ...errors import UserError, printable, reason
from ...library import banks
from ...music.events import Tone
from .decoding import decoding
from .program import MOST_SAMPLE_BYTES, LoadedProgram, lack_of, with_built_in
from .sampler import nearest_in, program_for

_LOOK_SECONDS = 0.05
_LOOKS_FOR_A_STAT = 40
_MOST_PROBLEMS = 16


class LiveBank:
    """`find` is for the audio thread and `want` for any. The rest is done in a thread of its own."""

    def __init__(self, most_bytes: int = MOST_SAMPLE_BYTES) -> None:
        self.problems: tuple[str, ...] = ()  # the latest with this bank, each once
        self._most_bytes, self._looks = most_bytes, 0
        self._wanted: tuple[str, tuple[Program, ...]] = NO_PORT, ()
        self._choice = NO_PORT
        self._path: Path | None = None
        self._stamp: object = None
        self._listed: Collection[Program] = ()
        self._loaded: dict[Program, LoadedProgram] = {}  # first those that have been unused for longest
        self._refused: set[Program] = set()
        self._sizes: dict[Program, int] = {}
        # Freeing takes milliseconds, so the last to hold the memory must never be the audio thread.
        self._memory: list[tuple[weakref.ref[LoadedProgram], mmap.mmap]] = []

    @property
    def held_bytes(self) -> int:
        """With those of dropped programs whose notes still sound."""
        return sum(len(memory) for _, memory in self._memory)

    def find(self, program: Program) -> LoadedProgram | None:
        return self._loaded.get(nearest_in(self._listed, program))

    def want(self, choice: str, tone: Tone | None) -> None:
        """`choice` is the rig's. Voices that can be heard come first."""
        voices = sorted(tone.voices.values(), key=lambda voice: not voice.level) if tone else []
        self._wanted = choice, tuple(dict.fromkeys(filter(None, map(program_for, voices))))

    def start(self) -> None:
        threading.Thread(target=self._go_on, daemon=True).start()

    def catch_up(self) -> None:
        """Load what is wanted and fits."""
        choice, asked = self._wanted
        self._follow_file(choice)
        programs = [nearest_in(self._listed, each) for each in asked]
        self._free()
        if not (self._path and self._listed):
            return
        if lacking := [each for each in programs if each not in self._listed and each not in self._refused]:
            self._refused.update(lacking)
            self._complain(f"{printable(str(self._path))}: {lack_of(*lacking)}")
        self._loaded = dict(sorted(self._loaded.items(), key=lambda entry: entry[0] in programs))
        for program in programs:
            if program not in self._loaded and program not in self._refused and self._is_wanted(program):
                try:
                    self._load(self._path, program)
                except UserError as error:
                    self._refused.add(program)
                    self._complain(error)

    def _go_on(self) -> None:
        try:
            while True:
                self.catch_up()
                time.sleep(_LOOK_SECONDS)
        except Exception:  # the music goes on with what is loaded
            traceback.print_exc()
            self._complain("No more of the bank can be loaded; the sound's log says why")

    def _follow_file(self, choice: str) -> None:
        """A file that appears or changes is read again. One that goes leaves what was loaded of it."""
        self._looks += 1
        if choice != self._choice:
            self._choice, self._path, self.problems = choice, banks.named(choice), ()
            self._open()
        elif self._looks % _LOOKS_FOR_A_STAT == 0 and _stamp_of(self._path) not in (None, self._stamp):
            self._open()

    def _open(self) -> None:
        self._loaded, self._refused, self._sizes, self._listed = {}, set(), {}, ()
        self._stamp = _stamp_of(self._path)
        try:
            self._listed = banks.programs_of(self._path) if self._path else ()
        except UserError as error:
            self._complain(error)

    def _is_wanted(self, program: Program) -> bool:
        choice, programs = self._wanted
        return choice == self._choice and any(nearest_in(self._listed, each) == program for each in programs)

    def _load(self, path: Path, program: Program) -> None:
        if program in self._sizes and not self._make_room(program):
            return
        with decoding(path, program) as decoded:
            self._sizes[program] = decoded.size
            if not self._make_room(program):
                return
            memory = _reserve(decoded.size)
            if all(self._is_wanted(program) for _ in decoded.read_into(memoryview(memory))):
                loaded = LoadedProgram(decoded.tables, np.frombuffer(memory, np.int16))
                self._memory.append((weakref.ref(loaded), memory))
                self._loaded[program] = loaded

    def _make_room(self, program: Program) -> bool:
        """Says whether there is room now. There may be more once some notes have ended."""
        room = self._most_bytes - self._sizes[program]
        unused = [each for each in self._loaded if not self._is_wanted(each)]
        if sum(self._sizes[each] for each in self._loaded if each not in unused) > room:
            self._complain(
                f"{printable(str(self._path))}: program {program} does not fit beside the others "
                f"in {self._most_bytes // 10**6} MB; choose smaller programs"
            )
            return False
        while sum(self._sizes[each] for each in self._loaded) > room:
            del self._loaded[unused.pop(0)]
        self._free()
        return self.held_bytes <= room

    def _free(self) -> None:
        self._memory = [(program, memory) for program, memory in self._memory if program()]

    def _complain(self, problem: object) -> None:
        if (text := with_built_in(problem)) not in self.problems:
            self.problems = (*self.problems, text)[-_MOST_PROBLEMS:]


def _stamp_of(path: Path | None) -> object:
    try:
        status = path.stat() if path else None
    except (OSError, ValueError):
        return None
    return status and (status.st_size, status.st_mtime_ns)


def _reserve(size: int) -> mmap.mmap:
    """Unlike an array's, this memory goes straight back to the system, and without holding the GIL."""
    try:
        return mmap.mmap(-1, max(2, size))
    except OSError as error:
        raise UserError(f"There is no memory for the bank ({reason(error)}); close other programs") from None
