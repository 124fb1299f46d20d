"""Writes tiny SoundFonts, and plays single notes of any source."""

import io
import struct
from random import Random
from typing import NamedTuple

import numpy as np
import soundfile

from scaletor_live.sound.bank import generators as gen
from scaletor_live.sound.sources.source import Expressed, NoteStart, SourceSetup

RATE = 48_000
SETUP = SourceSetup(RATE, 256, 8)


class Wave(NamedTuple):
    """Zones name a wave by its place in the list."""

    samples: np.ndarray
    loop: tuple[int, int] = (0, 0)
    rate: int = 22_000
    key: int = 69
    cents: int = 0


def sine(cycles=40, period=50):
    """At 440 Hz. It loops over the middle half."""
    samples = 0.5 * np.sin(np.arange(cycles * period) * 2 * np.pi / period)
    return Wave(samples, (cycles // 4 * period, 3 * cycles // 4 * period), 440 * period)


def span(low, high):
    return low | high << 8


LOOPED = {gen.LOOP_MODE: 1, gen.SAMPLE: 0}


def soundfont(programs=None, instruments=((LOOPED,),), waves=None, compressed=False):
    """`programs` maps (bank, number from 1) to zones. A zone maps generators, and "modulators", to values."""
    programs = programs or {(0, 1): [{gen.INSTRUMENT: 0}]}
    data, headers = b"", b""
    for samples, (loop_start, loop_end), rate, key, cents in waves or [sine()]:
        if compressed:
            soundfile.write(stored := io.BytesIO(), samples, rate, format="OGG")
            places = len(data), len(data := data + stored.getvalue()), loop_start, loop_end
        else:
            places = [len(data) // 2 + place for place in (0, len(samples), loop_start, loop_end)]
            data += np.rint(32767 * samples).astype("<i2").tobytes() + bytes(92)
        headers += struct.pack("<20s5IBbHH", b"wave", *places, rate, key, cents, 0, 17 if compressed else 1)
    firsts, program_tables = _level(b"p", programs.values())
    names = b"".join(
        struct.pack("<20s3H12x", f"Sound {number}".encode(), number - 1, bank, first)
        for (bank, number), first in zip([*programs, (0, 1)], firsts, strict=True)
    )
    firsts, instrument_tables = _level(b"i", instruments)
    tables = (
        _chunk(b"phdr", names) + program_tables,
        _chunk(b"inst", b"".join(struct.pack("<20sH", b"instrument", first) for first in firsts)),
        instrument_tables + _chunk(b"shdr", headers + bytes(46)),
    )
    lists = (
        b"INFO" + _chunk(b"ifil", struct.pack("<HH", 2 + compressed, 1)),
        b"sdta" + _chunk(b"smpl", data),
        b"pdta" + b"".join(tables),
    )
    return _chunk(b"RIFF", b"sfbk" + b"".join(_chunk(b"LIST", each) for each in lists))


def _chunk(name, body):
    return name + struct.pack("<I", len(body)) + body


def _level(letter, owners):
    firsts, bags, generators, modulators = [0], [bytes(4)], [], []
    for zones in owners:
        for zone in zones:
            amounts = {kind: amount for kind, amount in zone.items() if kind != "modulators"}
            generators += [struct.pack("<Hh", *each) for each in amounts.items()]
            modulators += [struct.pack("<HHhHH", *each, 0) for each in zone.get("modulators", ())]
            bags.append(struct.pack("<HH", len(generators), len(modulators)))
        firsts.append(len(bags) - 1)
    tables = {b"bag": bags, b"mod": [*modulators, bytes(10)], b"gen": [*generators, bytes(4)]}
    return firsts, b"".join(_chunk(letter + name, b"".join(rows)) for name, rows in tables.items())


def start(source, tone, pitch=69, velocity=127, offset=0):
    note = NoteStart(pitch, 440 * 2 ** ((pitch - 69) / 12), velocity / 127, 0.5, offset, Random(0))
    source.start(note, tone, Expressed())


def run(source, seconds, **expressed):
    """A row for the left and a row for the right."""
    blocks = np.zeros((round(seconds * RATE / SETUP.block), 2, SETUP.block), np.float32)
    for block in blocks:
        source.add_to(block, Expressed(**expressed))
    return np.hstack(blocks)


def decibels(audio):
    return 10 * np.log10(np.mean(np.square(audio, dtype=float)) + 1e-30)
