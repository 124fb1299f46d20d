"""A bank for a render, which waits for each program and so sounds the same every time."""

from collections.abc import Callable
from pathlib import Path

from ...controls.sound_kinds import Program
from ...errors import printable
from ...library.banks import programs_of
from .program import LoadedProgram, lack_of, load_program, with_built_in
from .sampler import nearest_in


class OfflineBank:
    """Damage is an error here, since a render can be made again."""

    def __init__(self, path: Path, notify: Callable[[str], None]) -> None:
        self._path, self._notify, self._names = path, notify, programs_of(path)
        self._loaded: dict[Program, LoadedProgram | None] = {}

    def find(self, program: Program) -> LoadedProgram | None:
        program = nearest_in(self._names, program)
        if program not in self._loaded:
            self._loaded[program] = load_program(self._path, program) if program in self._names else None
            if program not in self._names:
                self._notify(with_built_in(f"{printable(str(self._path))}: {lack_of(program)}"))
        return self._loaded[program]
