"""Small parts of pyo's graph: where samples go in and come out, and a value that moves smoothly."""

import numpy as np

from ..library.wav import STEREO, Frames
from .pyo_api import Node, pyo
from .sources.source import Block


class Inlet:
    """What is put in `rows` before a block is computed is heard in that very block."""

    def __init__(self, block: int) -> None:
        self._table = pyo.DataTable(block, chnls=STEREO)
        self.rows = _rows_of(self._table, block)
        self.output = pyo.TableScan(self._table)


class BlockTap:
    """`rows` hold the last block of a signal."""

    def __init__(self, signal: Node, block: int) -> None:
        self._table = pyo.DataTable(block, chnls=STEREO)
        self.rows = _rows_of(self._table, block)
        self.node = pyo.TableFill(signal, self._table)

    def frames(self) -> Frames:
        return np.stack(self.rows, axis=1)


def _rows_of(table: Node, block: int) -> tuple[Block, Block]:
    return np.asarray(table.getBuffer(0))[:block], np.asarray(table.getBuffer(1))[:block]


class Knob:
    """A value that moves smoothly, unless it is told to jump."""

    def __init__(self, value: float = 0.0, seconds: float = 0.03) -> None:
        self.value, self._seconds = value, seconds
        self.node = pyo.SigTo(value, seconds, value)

    def turn(self, value: float, at_once: bool = False) -> None:
        if value != self.value or at_once:
            self.value = value
            self.node.setTime(0.0 if at_once else self._seconds)
            self.node.setValue(float(value))
