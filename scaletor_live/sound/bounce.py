"""Renders events to audio with no device, through the same graph that plays live."""

import ctypes
from collections.abc import Callable, Mapping
from functools import cache, partial

from ..controls.sound_kinds import Program
from ..library.wav import RATE, Frames
from ..music.events import Event, Outlet
from .bank.offline_bank import OfflineBank
from .bank.program import LoadedProgram
from .bank.sampler import SampleSource
from .pyo_api import Node, new_server
from .synth import Synth

_BLOCKS_TO_CLEAR = 64


class _BankInUse:
    """The graph outlasts a render, and each render may have another bank."""

    bank: OfflineBank | None = None

    def find(self, program: Program) -> LoadedProgram | None:
        return self.bank.find(program) if self.bank else None


class Bounce:
    def __init__(
        self,
        write: Callable[[Frames, Mapping[str, Frames]], None],
        with_stems: bool = False,
        bank: OfflineBank | None = None,
    ) -> None:
        """`write` is given each block of the mix, and of the stems by their names."""
        self._write = write
        self._server, self._synth, self._bank_in_use = _studio()
        self._bank_in_use.bank = bank
        self._start, self._stems = self._synth.now, self._synth.mixer.stems(with_stems)

    def add(self, event: Event, seconds: float) -> None:
        if Outlet.SOUND in event.outlets:
            self._synth.schedule(self._start + round(seconds * RATE), event)

    def run_until(self, seconds: float) -> None:
        while self._synth.now + self._synth.block <= self._start + seconds * RATE:
            self._compute()
            self._write(self._synth.last_block(), {name: tap.frames() for name, tap in self._stems.items()})

    def close(self) -> None:
        self._synth.clear()
        self._bank_in_use.bank = None
        for _ in range(_BLOCKS_TO_CLEAR):
            self._compute()

    def _compute(self) -> None:
        self._synth.prepare()
        self._server.process()


@cache
def _studio() -> tuple[Node, Synth, _BankInUse]:
    server = new_server("manual", RATE).boot()
    server.setGlobalSeed(1)
    in_use = _BankInUse()
    studio = server, Synth(server, [partial(SampleSource, in_use.find)]), in_use
    server.start()
    # Freeing a graph of this size corrupts pyo's heap, even at exit, so there is one and it is never freed.
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(studio))
    return studio
