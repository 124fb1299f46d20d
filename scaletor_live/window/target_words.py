"""What a controller's target does, in the few plain words that fit on the picture of a knob."""

import re

from ..controls.control import Control, Step
from ..controls.kinds import Switch
from ..errors import UserError, printable
from ..library.layouts import SURFACE_ONLY
from ..music.voices import VOICES
from .ui import Ui

# Targets, and addresses within their field, whose own words would not do. `{}` stands for the argument.
_WORDS = {
    "page.next": "Next page",
    "page.previous": "Previous page",
    "bank.next": "Later tracks",
    "bank.previous": "Earlier tracks",
    "page={}": "{} page",
    "playing": "Play or stop",
    "playing=true": "Play",
    "playing=false": "Pause",
    "recording": "Record",
    "count": "Count in",
    "tap": "Tap tempo",
    "end=bar": "End at next bar",
    "end=phrase": "End with the phrase",
    "loop.on": "Loop",
    "section.quantize": "Section timing",
    "mute.quantize": "Mute timing",
    "recall.quantize": "Recall timing",
    "recall.beats": "Morph time",
    "recall={}": "Recall {}",
    "play_scale": "Play the scale",
    "subspace_favourites": "Only favourites",
    "new": "New piece",
    "new={}": "New {} piece",
    "beta": "β",
    "running": "Evolve",
    "master": "All tracks",
    "reset": "Scramble",
    "magnetic": "Magnetic field",
    "speed": "Chain speed",
    "dynamics": "Flip rule",
    "focus": "Focused track",
    "anneal.beats": "Anneal time",
    "tide.beats": "Tide time",
    "release_freeze": "Release frozen",
    "release_subspace": "Release others",
    "first_symbol_rule={}": "{} scales",
    "anchor": "Keep the tonic",
    "advance.rule": "How scales change",
    "advance.beats": "Beats per scale",
    "advance.repeat": "Repeat scales",
    "advance.modulate": "Change key",
    "advance.follow": "Obey the faders",
    "harmony.beats": "Beats per chord",
    "harmony.notes": "Notes per chord",
    "volume": "Main volume",
    "reverb.mix": "Reverb",
    "reverb.seconds": "Reverb time",
    "delay.mix": "Echo",
    "delay.beats": "Echo time",
    "delay.feedback": "Echo feedback",
    "style={}": "{}",
    "style=none": "No style",
    "swing_unit": "What is swung",
    "rhythm.link": "Share main β",
    "rhythm.freeze": "Freeze rhythms",
    "rhythm.release_freeze": "Unfreeze rhythms",
    "rhythm.release_subspace": "Release rhythms",
    "rhythm.reset": "Scramble rhythms",
    "rhythm.next": "Next rhythm",
    "rhythm.previous": "Previous rhythm",
    "rhythm.turn": "Turn the rhythm",
    "rhythm.drum": "Rhythm's drum",
    "rhythm.selected=none": "No set rhythm",
}
_OF_A_VOICE = {"timbre": "sound", "register": "octave", "gate": "note length", "delay": "echo"}
_OF_A_TRACK = {"volume": "{}", "on": "{} on/off", "eq_all": "All EQ bands"}
_TITLES = {voice.name: voice.title for voice in VOICES}


def in_words(ui: Ui, target: str) -> str:
    if not target:
        return ""
    if special := SURFACE_ONLY.fullmatch(target.lower()):
        place, column, _ = special.groups()
        strip = dict(enumerate(ui.scales.strips, 1)).get(int(place or 0))
        return f"{column} notes" if column else f"Focus {strip.caption or strip.label}" if strip else ""
    address, given = Step.read(target)
    control, argument = control_of(ui, target), printable(given or "")
    if control is None and not address.startswith(("page", "bank.")):
        return ""  # such as a track beyond the tuning
    is_switch = bool(control and isinstance(control.kind, Switch))
    argument = _as_switch(control, argument) if control and is_switch and argument else argument
    if words := _WORDS.get(f"{address}={argument.lower()}") or (argument and _WORDS.get(f"{address}={{}}")):
        return _sentence(words.format(argument.replace("-", " ")))
    name = _WORDS.get(address) or (_name(ui, control) if control else address)
    if is_switch and argument:
        return f"{name.removesuffix(' on/off')} {'on' if argument == 'true' else 'off'}"
    is_set_to = argument and control and (control.has_value or control.sets)
    return f"{name}{' to' if is_set_to else ''} {re.sub(r'^-', '−', argument)}".strip()


def control_of(ui: Ui, target: str) -> Control | None:
    return ui.console.controls.get(ui.console.resolve(Step.read(target).address)) if target else None


def _as_switch(control: Control, given: str) -> str:
    try:
        return str(control.read(given)).lower()
    except UserError:
        return given


def _name(ui: Ui, control: Control) -> str:
    field, own = ui.rhythms if control.field else ui.scales, control.address.removeprefix(control.field or "")
    if control.track:
        strip, part = field.spec.strips(ui.console.divisions)[control.track], own.split(".")[2]
        if control.length:
            return f"{control.length} strokes" if control.field else f"EQ band {control.length}"
        return _OF_A_TRACK.get(part, f"{{}} {part}").format(strip.caption or strip.label)
    voice, _, part = own.partition(".")
    if part and voice in _TITLES:
        own = f"{_TITLES[voice]} {_OF_A_VOICE.get(part, part)}"
    words = _WORDS.get(own) or own.replace(".", " ").replace("_", " ")
    return f"Rhythm {words[0].lower()}{words[1:]}" if control.field else _sentence(words)


def _sentence(words: str) -> str:
    return words if words.startswith("β") else words[:1].upper() + words[1:]
