"""What a controller's target does, in the few plain words that fit on the picture of a knob."""

import re

from ..controls.control import Control, Step
from ..controls.declared.field import STRIPS
from ..controls.kinds import Switch
from ..errors import UserError, printable
from ..library.layouts import SURFACE_ONLY
from ..music.console.console import Console
from ..music.fields.specs import FIELDS
from ..music.fields.tracks import Strip
from ..music.voices import VOICES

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


def in_words(console: Console, target: str, *, by_place: bool = False) -> str:
    """`by_place` is for print, where a track goes by its place, since each preset orders them as it likes."""
    if not target:
        return ""
    if special := SURFACE_ONLY.fullmatch(target.lower()):
        place, column, _ = special.groups()
        name = dict(enumerate(console[STRIPS], 1)).get(int(place or 0))
        if column or by_place:
            return f"{column} notes" if column else f"Focus track {place}"
        return f"Focus {_caption(console.strips[name])}" if name else ""
    address, given = Step.read(target)
    control, argument = control_of(console, target), printable(given or "")
    if control is None and not address.startswith(("page", "bank.")):
        return ""  # such as a track beyond the tuning
    is_switch = bool(control and isinstance(control.kind, Switch))
    argument = _as_switch(control, argument) if control and is_switch and argument else argument
    if words := _WORDS.get(f"{address}={argument.lower()}") or (argument and _WORDS.get(f"{address}={{}}")):
        return _sentence(words.format(argument.replace("-", " ")))
    track = _place_of(address) if by_place else ""
    name = _WORDS.get(address) or (_name(console, control, track) if control else address)
    if is_switch and argument:
        return f"{name.removesuffix(' on/off')} {'on' if argument == 'true' else 'off'}"
    is_set_to = argument and control and (control.has_value or control.sets)
    return f"{name}{' to' if is_set_to else ''} {re.sub(r'^-', '−', argument)}".strip()


def control_of(console: Console, target: str) -> Control | None:
    return console.controls.get(console.resolve(Step.read(target).address)) if target else None


def _as_switch(control: Control, given: str) -> str:
    try:
        return str(control.read(given)).lower()
    except UserError:
        return given


def _place_of(address: str) -> str:
    if place := re.search(r"\bstrip\.(\d+)\.", address):
        return f"{'Rhythm track' if place.start() else 'Track'} {place[1]}"
    return "Focused track" * ("track.focus." in address)


def _caption(strip: Strip) -> str:
    return strip.caption or strip.label


def _name(console: Console, control: Control, track: str) -> str:
    own = control.address.removeprefix(control.field or "")
    if control.track:
        spec = next(each for each in FIELDS if each.prefix == (control.field or ""))
        strip, part = spec.strips(console.divisions)[control.track], own.split(".")[2]
        if control.length:
            return f"{control.length} strokes" if control.field else f"EQ band {control.length}"
        return _OF_A_TRACK.get(part, f"{{}} {part}").format(track or _caption(strip))
    voice, _, part = own.partition(".")
    if part and voice in _TITLES:
        own = f"{_TITLES[voice]} {_OF_A_VOICE.get(part, part)}"
    words = _WORDS.get(own) or own.replace(".", " ").replace("_", " ")
    return f"Rhythm {words[0].lower()}{words[1:]}" if control.field else _sentence(words)


def _sentence(words: str) -> str:
    return words if words.startswith("β") else words[:1].upper() + words[1:]
