"""The model written out slowly, on sets of notes, to hold the engine against."""

import cmath
import math
import operator

from scaletor_engine import Balance, Coupling, Interpolation, Interval, Modes, Notes

COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


class Literal:
    def __init__(self, n, subspace):
        self.n, self.subspace = n, set(subspace)
        self.notes = [{0} | {p for p in range(1, n) if s >> (n - 1 - p) & 1} for s in range(2 ** (n - 1))]

    def steps(self, s):
        notes = [*sorted(self.notes[s]), self.n]
        return [notes[i + 1] - notes[i] for i in range(len(notes) - 1)]

    def modes(self, s):
        steps = self.steps(s)
        rotations = [steps[i:] + steps[:i] for i in range(len(steps))]
        return {t for t in self.subspace if self.steps(t) in rotations}

    def neighbours(self, s, network):
        if network == "modes":
            found = self.modes(s)
        elif network == "length":
            found = {t for t in self.subspace if len(self.notes[t]) == len(self.notes[s])}
        elif network == "notes":
            found = {t for t in self.subspace if len(self.notes[t] ^ self.notes[s]) == 1}
        else:
            rows = 2 ** ((self.n - 1) // 2)
            columns = 2 ** (self.n - 1) // rows
            at = {(r, c): (r ^ r >> 1) * columns + (c ^ c >> 1) for r in range(rows) for c in range(columns)}
            r, c = next(place for place, t in at.items() if t == s)
            found = {at[(r + i) % rows, (c + j) % columns] for i, j in [(0, 1), (0, -1), (1, 0), (-1, 0)]}
        return (found & self.subspace) - {s}

    def shares(self, track, s, seen, magnetic):
        notes = self.notes[s]
        match track:
            case Interval():
                holds = COMPARE[track.relation](self.steps(s).count(track.step), track.value)
            case Balance():
                b = abs(sum(cmath.exp(2j * math.pi * p / self.n) for p in notes)) / len(notes)
                holds = COMPARE[track.relation](math.ceil(round(10 * b, 8)), track.value)
            case Notes():
                holds = set(track.hold) <= notes
            case Interpolation():
                holds = any(
                    (notes < self.notes[t] and len(self.notes[t] - notes) in track.add)
                    or (notes > self.notes[t] and len(notes - self.notes[t]) in track.drop)
                    for t in seen
                )
            case Coupling():
                around = self.neighbours(s, track.network)
                return (
                    (len(around & seen) / len(around), len(around - seen) / len(around)) if around else (0, 0)
                )
            case Modes():
                size, others = len(self.modes(s)), len(self.modes(s) & seen - {s})
                j = track.value + {"<": -1, ">": 1}.get(track.relation, 0)
                if track.relation in ("=", "!="):
                    holds = COMPARE[track.relation](size, j)
                elif track.relation in ("<", "<="):
                    holds = others < j
                elif magnetic:
                    holds = others >= j
                else:
                    return int(size >= j and others < j), int(size < j)
        return int(holds), int(not holds)

    def field(self, mix, s, on, frozen):
        intersecting, additive = [], []
        for track in mix.tracks:
            plus, minus = self.shares(track, s, frozen if mix.magnetic else on, mix.magnetic)
            band = track.eq[len(self.notes[s]) - 1] if track.eq else 1
            pull = track.volume * band * (track.favor * plus - track.penalize * minus)
            (additive if track.additive else intersecting).append(pull)
        return mix.beta * min(intersecting + ([sum(additive)] if additive else []), default=0)


def chance_on(field, is_on, dynamics):
    if dynamics == "glauber":
        return (1 + math.tanh(field)) / 2
    towards = field <= 0 if is_on else field >= 0
    flip = (1 if towards else math.exp(-2 * abs(field))) / 2
    return 1 - flip if is_on else flip


def _hashed(key, count):
    x = (key + count * 0x9E3779B97F4A7C15) % 2**64
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    x = (x ^ x >> 27) * 0x94D049BB133111EB % 2**64
    return x ^ x >> 31


def order_of(seed, sweep, bits, alternating):
    scales = list(range(2**bits))
    if alternating:
        return sorted(scales, key=lambda scale: scale.bit_count() % 2)
    for turn in (1, 2, 3):
        salt = _hashed(_hashed(seed, 2 * sweep + 1), turn)
        scales = [(scale + salt) * (salt >> 32 | 1) % 2**bits for scale in scales]
        scales = [scale ^ scale >> (bits + 1) // 2 for scale in scales]
    return scales


def draw_for(seed, sweep, scale):
    """From 0 to 1."""
    luck = _hashed(seed, 2 * sweep)
    x = (scale ^ luck) * 0x9E3779B1 % 2**32
    x = ((x ^ x >> 16) + (luck >> 32)) * 0x7FEB352D % 2**32
    x = (x ^ x >> 15) * 0x846CA68B % 2**32
    return ((x ^ x >> 16) >> 1) / 2**31
