"""Plays the built-in kits. A stroke is a few parts, each with an envelope: modes of a head, and textures."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ...music.events import VoiceTone
from ...music.notes.drums import HATS, Drum
from ..compiling import compiled, inlined
from .kits import MODELS, DrumModel
from .slots import GAIN, LEFT, RIGHT, WAIT, SlotSource, Table, spread
from .source import Block, Expressed, NoteStart, SourceSetup, decay_seconds
from .textures import Band, texture

_FORCE_POWER = 1.45  # less than General MIDI's 2, since a soft stroke is also duller
_TILT, _GLOW, _HARDNESS = 0.55, 0.4, 1.1  # how brightness, heat and force favour the high parts
_MOST_HEIGHT = 1.6
_VARIETY = 0.14  # of a part's level and length
_MODE_RISE, _STICK_SECONDS = 0.00015, 0.01
_SILENT = 0.001  # of the root of a stroke's energy
_SEMITONES_A_REGISTER = 3
_FLUTTER_HERTZ = 31.0, 67.0
_MODE = -1  # in place of a texture

# A part's columns. Its envelope is _LEVEL times one less _UNRISEN, and both fall by their factors.
_TEXTURE, _STEP, _HEIGHT, _LEVEL, _FALL, _UNRISEN, _RISE, _DELAY, _PLACE, _TILTED = range(10)
# A stroke's columns.
_COUNT, _LEAST, _SHARP, _SETTLE, _DRIVE, _WIDTH, _FLUTTER_STEP, _FLUTTER = range(8)


class _Kits(NamedTuple):
    textures: Block  # a row for each
    parts: dict[tuple[str, int], Table]  # by timbre and drum, with times in samples in place of factors


@cache
def _kits(rate: int) -> _Kits:
    models = {(timbre, int(drum)): model for timbre, kit in MODELS.items() for drum, model in kit.items()}
    bands = list(dict.fromkeys(rustle.band for model in models.values() for rustle in model.rustles))
    textures = np.array([texture(band, rate) for band in bands])
    return _Kits(textures, {key: _parts(model, bands, rate) for key, model in models.items()})


def _parts(model: DrumModel, bands: list[Band], rate: int) -> Table:
    rows = [(_MODE, *mode, _MODE_RISE, 0.0) for mode in model.modes]
    rows += [(bands.index(each.band), math.sqrt(each.low * each.high), *each[3:]) for each in model.rustles]
    textures, hertz, decibels, fall, rise, delay = np.array(rows).T
    shares = 10 ** (decibels / 10) / np.sum(10 ** (decibels / 10))
    lasting = fall / 2 - 2 / (2 / fall + 1 / rise) + 1 / (2 / fall + 2 / rise)  # the envelope's energy
    levels = np.sqrt(10 ** (model.decibels / 10) * shares / lasting * np.where(textures == _MODE, 2, 1))
    # A tilt about the centre of the spectrum hardly changes the loudness.
    heights = np.clip(np.log(hertz) - shares @ np.log(hertz), -_MOST_HEIGHT, _MOST_HEIGHT)
    columns = textures, hertz / rate, heights, levels, fall * rate, np.ones(len(rows)), rise * rate
    return np.column_stack([*columns, delay * rate, np.zeros((len(rows), 2))])


def tuning_of(tone: VoiceTone) -> float:
    """What a kit's register multiplies its pitches by."""
    return float(2 ** (_SEMITONES_A_REGISTER * tone.register / 12))


class DrumSource(SlotSource):
    timbres = tuple(MODELS)

    def __init__(self, setup: SourceSetup) -> None:
        super().__init__(setup)
        self._kits = _kits(setup.rate)
        self._strokes = np.zeros((self.count, _FLUTTER + 1))
        self._parts = np.zeros((self.count, max(map(len, self._kits.parts.values())), _TILTED + 1))
        self._room = np.zeros((3, setup.block), np.float32)

    def start(self, note: NoteStart, tone: VoiceTone, expressed: Expressed) -> None:
        if note.pitch in MODELS[tone.timbre]:
            super().start(note, tone, expressed)

    def begin(self, slot: int, note: NoteStart, tone: VoiceTone, expressed: Expressed) -> None:
        drum, luck, rate = Drum(round(note.pitch)), note.luck, self.setup.rate
        model, designed = MODELS[tone.timbre][drum], self._kits.parts[tone.timbre, drum]
        self.choke(slot, *((HATS, 1) if drum in HATS else (drum, model.most)))
        angle = min(1.0, max(0.0, note.pan + model.place / 2)) * math.pi / 2
        self.slots[slot, LEFT], self.slots[slot, RIGHT] = math.cos(angle), math.sin(angle)
        level = note.force**_FORCE_POWER
        self._strokes[slot] = (
            *(len(designed), _SILENT * level * 10 ** (model.decibels / 20)),
            *(model.sharp * (0.25 + 0.75 * note.force), math.exp(-1 / (model.settling * rate))),
            *(model.drive, model.width, luck.uniform(*_FLUTTER_HERTZ) / rate, 0.0),
        )
        parts = self._parts[slot, : len(designed)]
        parts[:] = designed
        if tone.attack > 0:
            parts[:, _RISE] += tone.attack**2 * designed[:, _FALL].max() / 2
        elif tone.attack < 0:  # no stroke can start sooner, but the stick can stand out
            parts[:, _RISE] *= 4**tone.attack
            parts[designed[:, _FALL] < _STICK_SECONDS * rate, _LEVEL] *= 2**-tone.attack
        tuning = tuning_of(tone) * (1 + (0.004 + 0.05 * expressed.heat**2) * luck.uniform(-1, 1))
        hardness, length = _TILT * _HARDNESS * (note.force - 0.85), decay_seconds(1.0, tone)
        _strike(parts, level, hardness, _tilt(expressed), tuning, length, luck.getrandbits(32))

    def damp(self, slot: int) -> None:
        """A drum rings on."""

    def add_to(self, block: Block, expressed: Expressed) -> None:
        tables = self._strokes, self._parts, self._kits.textures, self.slots
        _play(*tables, self._room, self.samples, block, _tilt(expressed), float(expressed.heat**2))


def _tilt(expressed: Expressed) -> float:
    return _TILT * (expressed.brightness + _GLOW * expressed.heat)


@compiled
def _strike(
    parts: Table, level: float, hardness: float, tilt: float, tuning: float, length: float, seed: int
) -> None:
    """Turn the parts as they were designed into those of one stroke."""
    for row in range(len(parts)):
        part, seed = parts[row], (seed * 1664525 + 1013904223) & 0xFFFFFFFF
        # The first mode gives a drum its weight, which a groove needs to be steady.
        variety = _VARIETY * (0.3 if row == 0 else 1.0)
        louder, longer = (seed >> 24) / 127.5 - 1, (seed >> 16 & 255) / 127.5 - 1
        part[_LEVEL] *= level * math.exp(hardness * part[_HEIGHT] + variety * louder)
        part[_FALL] = math.exp(-1 / (part[_FALL] * length * (1 + 0.5 * variety * longer)))
        part[_RISE] = math.exp(-1 / part[_RISE])
        part[_DELAY] = int(part[_DELAY] * (1 + 0.5 * variety * longer))
        part[_STEP] *= tuning
        # Modes that all began upward would add up to a peak that only works the limiter.
        part[_PLACE] = row % 2 / 2 if part[_TEXTURE] == _MODE else seed >> 8
        part[_TILTED] = math.exp(tilt * part[_HEIGHT])


@inlined
def _sine(cycles: np.float32) -> float:
    """Good to 0.01%, and unlike the library's it is computed a vector at a time."""
    turn = cycles + np.float32(0.25)
    folded = np.float32(1) - abs(np.float32(4) * (turn - np.floor(turn)) - np.float32(2))
    square = folded * folded
    return float(
        folded * (np.float32(1.570627) + square * (np.float32(-0.64323) + square * np.float32(0.07271)))
    )


@inlined
def _envelope(part: Table, levels: Block, first: int, tilt: float) -> None:
    level, unrisen, fall, rise = part[_LEVEL] * part[_TILTED], part[_UNRISEN], part[_FALL], part[_RISE]
    tilted = math.exp(tilt * part[_HEIGHT])
    if tilted != part[_TILTED]:
        fall *= math.exp(math.log(tilted / part[_TILTED]) / (len(levels) - first))
    for at in range(first, len(levels)):
        level, unrisen = level * fall, unrisen * rise
        levels[at] = level - level * unrisen
    part[_LEVEL], part[_TILTED], part[_UNRISEN] = level / tilted, tilted, unrisen * (unrisen > 1e-9)


@inlined
def _add_texture(part: Table, loop: Block, levels: Block, out: Block, first: int, width: float) -> None:
    """Another stretch of the same loop is the difference between the sides."""
    place, mask = int(part[_PLACE]) - first, len(loop) - 1
    far, to_middle = len(loop) * 3 // 8, 1 / math.sqrt(1 + width * width)
    for at in range(first, len(levels)):
        level = levels[at] * to_middle
        middle, side = loop[(place + at) & mask], width * loop[(place + far + at) & mask]
        out[0, at] += level * (middle - side)
        out[1, at] += level * (middle + side)
    part[_PLACE] = (place + len(levels)) & mask


@compiled
def _play(
    strokes: Table,
    every_part: Table,
    textures: Block,
    slots: Table,
    room: Block,
    out: Block,
    block: Block,
    tilt: float,
    roughness: float,
) -> None:
    levels, times, head, count = room[0], room[1], room[2], block.shape[1]
    for slot in range(len(slots)):
        if slots[slot, GAIN] <= 0:
            continue
        stroke, first, is_sounding = strokes[slot], int(slots[slot, WAIT]), False
        # A head that is stretched by the stroke runs fast, so all its modes share one warped time.
        time, sharp, settle = 0.0, stroke[_SHARP], stroke[_SETTLE]
        for at in range(first, count):
            time, sharp = time + 1 + sharp, sharp * settle
            times[at], head[at], out[0, at], out[1, at] = time, 0.0, 0.0, 0.0
        stroke[_SHARP] = sharp * (sharp > 1e-9)
        for row in range(int(stroke[_COUNT])):
            part = every_part[slot, row]
            if part[_LEVEL] < stroke[_LEAST]:
                continue
            begins, is_sounding = first + int(part[_DELAY]), True
            part[_DELAY] = max(0, begins - count)
            if begins >= count:
                continue
            _envelope(part, levels, begins, tilt)
            if part[_TEXTURE] == _MODE:
                phase, step = np.float32(part[_PLACE]), np.float32(part[_STEP])
                for at in range(begins, count):
                    head[at] += levels[at] * _sine(phase + step * times[at])
                part[_PLACE] = (part[_PLACE] + part[_STEP] * time) % 1
            else:
                _add_texture(part, textures[int(part[_TEXTURE])], levels, out, begins, stroke[_WIDTH])
        drive = 0.3 * (stroke[_DRIVE] + 2 * roughness)
        make_up, flutter, flutter_step = 1 + 0.3 * drive, stroke[_FLUTTER], stroke[_FLUTTER_STEP]
        for at in range(first, count):
            driven = make_up * head[at] / math.sqrt(1 + (drive * head[at]) ** 2)
            level = 1 + 0.55 * roughness * _sine(np.float32(flutter + flutter_step * (at - first)))
            out[0, at], out[1, at] = level * (out[0, at] + driven), level * (out[1, at] + driven)
        stroke[_FLUTTER] = (flutter + flutter_step * (count - first)) % 1
        spread(out[0], out[1], slots[slot], block)
        slots[slot, GAIN] *= is_sounding
