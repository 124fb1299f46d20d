"""The sampler's loops. A note has a layer for each zone that its key and velocity fall in."""

import math
from typing import Any

import numpy as np

from ...library.soundfont import Rows
from ..compiling import compiled, inlined
from ..sources.slots import GAIN, WAIT, Table, spread
from ..sources.source import Block
from . import generators as gen
from .modulators import Curve
from .samples import Samples

Record = Any

_ENVELOPE = np.dtype([(name, "f8") for name in ("delay", "attack", "hold", "decay", "sustain", "release")])
_LFO = np.dtype([(name, "f8") for name in ("delay", "hertz", "to_pitch")])
LAYER = np.dtype(
    [
        *((name, "i8") for name in ("is_on", "loop_mode", "has_looped", "start", "end")),
        *((name, "i8") for name in ("loop_start", "loop_end", "exclusive_class", "sustains")),
        *((name, "f8") for name in ("position", "step", "gain", "level", "left", "right")),
        *((name, "f8") for name in ("cutoff", "damping", "band", "low")),
        *((name, "f8") for name in ("lfo_to_cutoff", "lfo_to_volume", "sweep_to_pitch", "sweep_to_cutoff")),
        *(("volume", _ENVELOPE), ("sweep", _ENVELOPE), ("lfo", _LFO), ("vibrato", _LFO)),
    ]
)
NOTE = np.dtype(
    [
        *(("program", "i8"), ("age", "f8"), ("released_at", "f8"), ("flutter_hertz", "f8")),
        *(("shelf", "f8"), ("below_left", "f8"), ("below_right", "f8")),
    ]
)
HELD = 1e30  # for `released_at`; fast arithmetic knows no infinity

_STRIDE = 64  # samples from one look at the envelopes to the next
_DECIBELS = 96.0  # that the volume envelope spans
_SILENT = 0.2  # of that span
_LOWEST_HERTZ = 8.176  # 0 cents
_OPEN = 13500.0
_SHORTEST_RELEASE = 0.016
_MOST_STEP = 256.0


@inlined
def _clip(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@inlined
def _doubled(cents: float) -> float:
    return math.exp(cents * (math.log(2) / 1200))


@inlined
def _amplitude(decibels: float) -> float:
    return math.exp(decibels * (math.log(10) / 20))


@compiled
def _seconds(timecents: float) -> float:
    return _doubled(_clip(timecents, gen.INSTANT, 8000.0))


@compiled
def _set_envelope(envelope: Record, settings: Table, key: int) -> None:
    envelope["delay"] = _seconds(settings[gen.DELAY]) * (settings[gen.DELAY] > gen.INSTANT)
    envelope["attack"] = _seconds(settings[gen.ATTACK])
    envelope["hold"] = _seconds(settings[gen.HOLD] + settings[gen.KEY_TO_HOLD] * (60 - key))
    envelope["decay"] = _seconds(settings[gen.DECAY] + settings[gen.KEY_TO_DECAY] * (60 - key))
    envelope["sustain"] = _clip(1 - settings[gen.SUSTAIN] / 1000, 0.0, 1.0)
    envelope["release"] = _seconds(settings[gen.RELEASE])


@compiled
def _set_lfo(lfo: Record, delay: float, frequency: float, to_pitch: float) -> None:
    lfo["delay"], lfo["to_pitch"] = _seconds(delay), _clip(to_pitch, -12000.0, 12000.0)
    lfo["hertz"] = _LOWEST_HERTZ * _doubled(_clip(frequency, -16000.0, 4500.0))


@compiled
def _place(zone: Record, usual: int, fine: float, coarse: float) -> int:
    """Whatever the bank says, it lies within the zone's sample."""
    return int(zone["place"] + min(max(usual + int(fine) + gen.COARSE_STEP * int(coarse), 0), zone["frames"]))


@compiled
def _set_sample(layer: Record, zone: Record, settings: Table, pitch: float, rate: float) -> None:
    layer["start"] = _place(zone, 0, settings[gen.START], settings[gen.COARSE_START])
    layer["end"] = _place(zone, zone["frames"], settings[gen.END], settings[gen.COARSE_END])
    start = _place(zone, zone["loop_start"], settings[gen.LOOP_START], settings[gen.COARSE_LOOP_START])
    end = _place(zone, zone["loop_end"], settings[gen.LOOP_END], settings[gen.COARSE_LOOP_END])
    layer["loop_start"], layer["loop_end"], layer["has_looped"] = start, end, 0
    layer["loop_mode"] = int(settings[gen.LOOP_MODE]) & 3 if end - start >= 2 else 0
    layer["position"] = layer["start"]
    root = (settings[gen.ROOT_KEY] if settings[gen.ROOT_KEY] >= 0 else zone["key"]) - zone["cents"] / 100
    cents = settings[gen.CENTS_PER_KEY] * (pitch - root) + 100 * settings[gen.SEMITONES] + settings[gen.CENTS]
    layer["step"] = _doubled(_clip(cents, -24000.0, 24000.0)) * zone["rate"] / rate


@compiled
def _set_sound(layer: Record, settings: Table, key: int) -> None:
    # A resonance lowers the level by half its height.
    resonance = _clip(settings[gen.RESONANCE] / 10, 0.0, _DECIBELS) - 3.01
    attenuation = _clip(settings[gen.ATTENUATION] / 10, 0.0, 144.0)
    angle = (_clip(settings[gen.PAN] / 1000, -0.5, 0.5) + 0.5) * math.pi / 2
    layer["gain"], layer["level"] = _amplitude(-attenuation - resonance / 2) / 32768, 0.0
    layer["left"], layer["right"] = math.cos(angle), math.sin(angle)
    layer["cutoff"], layer["damping"] = settings[gen.CUTOFF], _amplitude(-resonance)
    layer["band"] = layer["low"] = 0.0
    layer["lfo_to_cutoff"] = settings[gen.LFO_TO_CUTOFF]
    layer["lfo_to_volume"] = _clip(settings[gen.LFO_TO_VOLUME] / 10, -_DECIBELS, _DECIBELS)
    layer["sweep_to_pitch"] = _clip(settings[gen.ENVELOPE_TO_PITCH], -12000.0, 12000.0)
    layer["sweep_to_cutoff"] = settings[gen.ENVELOPE_TO_CUTOFF]
    _set_envelope(layer["volume"], settings[gen.VOLUME_ENVELOPE :], key)
    _set_envelope(layer["sweep"], settings[gen.MODULATION_ENVELOPE :], key)
    layer["volume"]["release"] = max(layer["volume"]["release"], _SHORTEST_RELEASE)
    layer["exclusive_class"] = int(settings[gen.EXCLUSIVE_CLASS])
    layer["sustains"] = _looping(layer, True) and layer["volume"]["sustain"] >= _SILENT
    _set_lfo(layer["lfo"], settings[gen.LFO_DELAY], settings[gen.LFO_FREQUENCY], settings[gen.LFO_TO_PITCH])
    _set_lfo(
        layer["vibrato"],
        settings[gen.VIBRATO_DELAY],
        settings[gen.VIBRATO_FREQUENCY],
        settings[gen.VIBRATO_TO_PITCH],
    )


@compiled
def begin_layers(
    layers: Rows,
    zones: Rows,
    all_settings: Rows,
    modulators: Rows,
    curves: Curve,
    settings: Table,
    pitch: float,
    velocity: int,
    rate: float,
) -> int:
    """Returns how many sound. `settings` is room for one zone's."""
    count, key = 0, min(max(round(pitch), 0), 127)
    for index in range(len(layers)):
        layers[index]["is_on"] = 0
    for row in range(len(zones)):
        zone = zones[row]
        is_in = zone["low_key"] <= key <= zone["high_key"]
        if not (is_in and zone["low_velocity"] <= velocity <= zone["high_velocity"]) or count == len(layers):
            continue
        for kind in range(gen.COUNT):
            settings[kind] = all_settings[row, kind]
        fixed_key, fixed_velocity = int(settings[gen.FIXED_KEY]), int(settings[gen.FIXED_VELOCITY])
        its_key = fixed_key if 0 <= fixed_key < 128 else key
        its_velocity = fixed_velocity if 0 < fixed_velocity < 128 else velocity
        for index in range(zone["first_modulator"], zone["last_modulator"]):
            modulator = modulators[index]
            amount = float(modulator["amount"])
            for curve in (modulator["source"], modulator["scale"]):
                amount *= curves[curve, 0, its_velocity] * curves[curve, 1, its_key]
            settings[modulator["target"]] += abs(amount) if modulator["is_absolute"] else amount
        _set_sample(layers[count], zone, settings, pitch + its_key - key, rate)
        _set_sound(layers[count], settings, its_key)
        layers[count]["is_on"] = 1
        count += 1
    return count


@compiled
def _height(envelope: Record, age: float, released_at: float) -> float:
    """From 0 to 1, on a scale of decibels if it is the volume's. The attack is straight in amplitude."""
    since = min(age, released_at) - envelope["delay"]
    if since < envelope["attack"]:
        height = 1 + math.log10(max(since / envelope["attack"], 1e-9)) * 20 / _DECIBELS
    else:
        fallen = max(0.0, since - envelope["attack"] - envelope["hold"]) / envelope["decay"]
        height = max(1 - fallen, envelope["sustain"])
    return max(0.0, float(height - max(0.0, age - released_at) / envelope["release"]))


@compiled
def _sweep(envelope: Record, age: float, released_at: float) -> float:
    """The modulation envelope, whose attack spans twice as many decibels."""
    since = min(age, released_at) - envelope["delay"]
    lower = math.log10(_clip(since / envelope["attack"], 1e-9, 1.0)) * 20 / _DECIBELS
    return max(0.0, _height(envelope, age, released_at) + lower)


@inlined
def _triangle(cycles: float) -> float:
    return abs(4 * ((max(0.0, cycles) + 0.75) % 1) - 2) - 1


@inlined
def _looping(layer: Record, is_held: bool) -> bool:
    return bool(layer["loop_mode"] == gen.LOOPS or (layer["loop_mode"] == gen.LOOPS_WHILE_HELD and is_held))


@compiled
def _near_an_edge(layer: Record, samples: Samples, index: int, is_looping: bool) -> float:
    if is_looping and (index >= layer["loop_end"] or (index < layer["loop_start"] and layer["has_looped"])):
        length = layer["loop_end"] - layer["loop_start"]
        return float(samples[layer["loop_start"] + (index - layer["loop_start"]) % length])
    is_in = (layer["start"] <= index or layer["has_looped"]) and (index < layer["end"] or is_looping)
    return float(samples[index]) if is_in and 0 <= index < len(samples) else 0.0


@inlined
def _cubic(before: float, here: float, after: float, beyond: float, part: float) -> float:
    bend = 2 * before - 5 * here + 4 * after - beyond + part * (3 * (here - after) + beyond - before)
    return here + 0.5 * part * (after - before + part * bend)


@compiled
def _add_stride(
    layer: Record, samples: Samples, out: Block, step: float, level: float, warp: float, is_looping: bool
) -> None:
    """Read, filter and pan a stretch, while the level glides to `level`."""
    position, band, low, now = layer["position"], layer["band"], layer["low"], layer["level"]
    rise, left, right = (level - now) / out.shape[1], layer["left"], layer["right"]
    share = 1 / (1 + warp * (warp + layer["damping"]))
    first = layer["loop_start"] if layer["has_looped"] else layer["start"]
    last = layer["loop_end"] if is_looping else layer["end"]
    for at in range(out.shape[1]):
        if position >= last and is_looping:
            first, layer["has_looped"] = layer["loop_start"], 1
            position = first + (position - first) % (last - first)
        index = int(position)
        if first < index < last - 2:
            before, here = float(samples[index - 1]), float(samples[index])
            after, beyond = float(samples[index + 1]), float(samples[index + 2])
        else:
            before = _near_an_edge(layer, samples, index - 1, is_looping)
            here = _near_an_edge(layer, samples, index, is_looping)
            after = _near_an_edge(layer, samples, index + 1, is_looping)
            beyond = _near_an_edge(layer, samples, index + 2, is_looping)
        # A state-variable filter, which stays calm while its cutoff moves.
        through = share * (band + warp * (_cubic(before, here, after, beyond, position - index) - low))
        filtered = low + warp * through
        band, low, now, position = 2 * through - band, 2 * filtered - low, now + rise, position + step
        out[0, at] += left * now * filtered
        out[1, at] += right * now * filtered
    layer["position"], layer["level"] = position, level
    layer["band"], layer["low"] = band * (abs(band) > 1e-20), low * (abs(low) > 1e-20)
    if position >= last + 2 and not is_looping:
        layer["is_on"] = 0


@compiled
def _add_layer(
    layer: Record,
    note: Record,
    samples: Samples,
    out: Block,
    rate: float,
    bend: float,
    opening: float,
    flutter: float,
) -> None:
    volume, released_at = layer["volume"], note["released_at"]
    for first in range(0, out.shape[1], _STRIDE):
        stride = out[:, first : first + _STRIDE]
        age = note["age"] + (first + stride.shape[1]) / rate
        if age <= volume["delay"] or not layer["is_on"]:
            continue
        height, sweep = _height(volume, age, released_at), _sweep(layer["sweep"], age, released_at)
        lfo = _triangle((age - layer["lfo"]["delay"]) * layer["lfo"]["hertz"])
        vibrato = _triangle((age - layer["vibrato"]["delay"]) * layer["vibrato"]["hertz"])
        cents = lfo * layer["lfo"]["to_pitch"] + vibrato * layer["vibrato"]["to_pitch"]
        step = min(_MOST_STEP, layer["step"] * bend * _doubled(cents + sweep * layer["sweep_to_pitch"]))
        cutoff = layer["cutoff"] + opening + lfo * layer["lfo_to_cutoff"] + sweep * layer["sweep_to_cutoff"]
        hertz = min(0.45 * rate, _LOWEST_HERTZ * _doubled(_clip(cutoff, 1500.0, _OPEN)))
        level = layer["gain"] * _amplitude(min(12.0, _DECIBELS * (height - 1) + lfo * layer["lfo_to_volume"]))
        level *= 1 + flutter * _triangle(age * note["flutter_hertz"])
        is_over = height < _SILENT and age > min(released_at, volume["delay"] + volume["attack"])
        warp, is_looping = math.tan(math.pi * hertz / rate), _looping(layer, age < released_at)
        _add_stride(layer, samples, stride, step, 0.0 if is_over else level, warp, is_looping)
        if is_over:
            layer["is_on"] = 0


@compiled
def _tilt(note: Record, out: Block, gain: float, treble: float) -> None:
    """Multiply the upper partials by `treble`, so that a sample with no filter can be made brighter too."""
    left, right, shelf = note["below_left"], note["below_right"], note["shelf"]
    for at in range(out.shape[1]):
        left, right = left + shelf * (out[0, at] - left), right + shelf * (out[1, at] - right)
        out[0, at] = gain * (left + treble * (out[0, at] - left))
        out[1, at] = gain * (right + treble * (out[1, at] - right))
    note["below_left"], note["below_right"] = left * (abs(left) > 1e-20), right * (abs(right) > 1e-20)


@compiled
def play_notes(
    notes: Rows,
    layers: Rows,
    slots: Table,
    program: int,
    samples: Samples,
    room: Block,
    block: Block,
    rate: float,
    gain: float,
    bend: float,
    heat: float,
    brightness: float,
) -> bool:
    """Add the notes of one program to the block. Says whether any of them still sounds."""
    opening, treble = 1200 * (brightness + 0.5 * heat), 3.0**brightness * (1 + 0.8 * heat)
    is_sounding = False
    for slot in range(len(slots)):
        note = notes[slot]
        if slots[slot, GAIN] <= 0 or note["program"] != program:
            continue
        out, count = room[:, int(slots[slot, WAIT]) :], 0
        out[:] = 0.0
        for index in range(layers.shape[1]):
            layer = layers[slot, index]
            if layer["is_on"]:
                _add_layer(layer, note, samples, out, rate, bend, opening, 0.5 * heat * heat)
                count += layer["is_on"]
        note["age"] += out.shape[1] / rate
        _tilt(note, out, gain, treble)
        spread(room[0], room[1], slots[slot], block)
        slots[slot, GAIN] *= count > 0
        is_sounding |= slots[slot, GAIN] > 0
    return is_sounding
