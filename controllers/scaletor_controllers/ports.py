"""Real MIDI ports, on any system: which are open, and what comes in that is not our own."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from .loops import LoopGuard
from .port_names import is_virtual
from .systems import open_system
from .systems.system import InputPort, NoMidiError, OutputPort, PortError

__all__ = ["NoMidiError", "Ports"]

_Port = TypeVar("_Port", InputPort, OutputPort)


class Ports:
    def __init__(self, api: str = "auto", clock: Callable[[], float] = time.perf_counter) -> None:
        self._system, self._clock = open_system(api), clock
        self.api = self._system.api
        self.has_virtual = self.api != "winmm"
        self.numbered = self.api == "winmm"  # whether its names end in a place in the list
        self.reopenings: Counter[str] = Counter()
        self._inputs: dict[str, InputPort] = {}
        self._outputs: dict[str, OutputPort] = {}
        self._doubtful: set[str] = set()
        self._loops = LoopGuard(self._write)

    @property
    def alive(self) -> bool:
        """Once JACK's server has gone, its clients cannot safely be used or even closed."""
        return self._system.alive

    def dropped_out(self) -> bool:
        """Whether JACK has missed a period since we last asked. The MIDI of that period may be lost."""
        return self._system.dropped_out()

    def missed_input(self) -> bool:
        """Whether one of JACK's periods has passed since we last asked without our reading all of it."""
        return self._system.missed_input()

    def names(self) -> tuple[list[str], list[str]]:
        """Inputs and outputs, without our own. A port keeps its name until it is unplugged."""
        names = self._system.names()
        self._doubtful |= self._system.doubtful()
        return names

    def will_reopen(self, name: str) -> bool:
        """Whether it or a twin of it has come or gone, so that we may be holding the wrong one."""
        return name in self._doubtful

    def keep_open(self, inputs: Iterable[str], outputs: Iterable[str]) -> list[str]:
        """Open these and close the rest. Returns those that are there and would not open."""
        inputs, outputs = set(inputs), set(outputs)
        doubtful, self._doubtful = self._doubtful, set()
        self.reopenings.update(doubtful & {*self._inputs, *self._outputs})
        for name in self._inputs.keys() - (inputs - doubtful):
            self._inputs.pop(name).close()
            self._loops.forget_input(name)
        for name in self._outputs.keys() - (outputs - doubtful):
            self._outputs.pop(name).close()
            self._loops.forget_output(name)
        failed = [
            *self._open(self._inputs, inputs, self._system.open_input),
            *self._open(self._outputs, outputs, self._system.open_output),
        ]
        listed = {name for names in self.names() for name in names} if failed else set()
        return [name for name in failed if name in listed or is_virtual(name)]

    def is_open(self, output: str) -> bool:
        return output in self._outputs

    def receive(self) -> Iterator[tuple[str, bytes]]:
        now = self._clock()
        for name, port in self._inputs.items():
            for message in port.read():
                self._loops.arrived(name, message, now)
        return self._loops.heard(now)

    def send(self, output: str, message: bytes) -> None:
        if output in self._outputs:
            self._loops.sent(output, message, self._clock())
            self._write(output, message)

    def close(self) -> None:
        self.keep_open((), ())
        self._system.close()

    def _write(self, output: str, message: bytes) -> None:
        if port := self._outputs.get(output):
            port.send(message)

    def _open(self, held: dict[str, _Port], wanted: set[str], open_port: Callable[[str], _Port]) -> list[str]:
        failed = []
        for name in sorted(wanted - held.keys()):
            try:
                held[name] = open_port(name)
            except PortError:
                failed.append(name)
        return failed
