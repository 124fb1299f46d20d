"""What the sheets call each control, and the heading that it stands under.

A control that is not listed is shown all the same, under its group's title and in the words of its address.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ..controls.control import Control
from ..controls.declared import field, presets, scale, sound, time
from ..music.rhythm import controls as rhythm
from ..music.voices import VOICES, arp, bass, drums, field_voice, keys, pad, pulse


class Label(NamedTuple):
    name: str
    text: str = "{}"  # round the value
    at_zero: str = ""

    def text_for(self, value: object) -> str:
        if self.at_zero and value == 0:
            return self.at_zero
        return re.sub(r"\b(beat|bar|change)s$", r"\1", self.text) if value == 1 else self.text


PLAYING = "Playing"
_BEATS, _A_BEAT = "{} beats", "{} a beat"

# Headings and controls stand in this order. Every field's controls are called as the main field's are.
_TABLE: dict[str, dict[Control, Label]] = {
    "Time": {
        time.TEMPO: Label("Tempo", "{} bpm"),
        time.BEATS_PER_BAR: Label("Beats in a bar"),
        time.BEAT_UNIT: Label("A beat is", "1/{} note"),
        time.BEAT_GROUPS: Label("Odd metres"),
        time.CLICK_LEVEL: Label("Metronome", at_zero="off"),
        time.REWIND: Label("Back to bar 1"),
    },
    "Groove": {
        rhythm.STYLE: Label("Style"),
        rhythm.SWING: Label("Swing", at_zero="straight"),
        rhythm.SWING_UNIT: Label("Swing the"),
    },
    "Changes of scale": {
        scale.ADVANCE_RULE: Label("Advance"),
        scale.ADVANCE_BEATS: Label("Every", _BEATS),
        scale.ADVANCE_NOTICE: Label("Warning", _BEATS, "none"),
        scale.ADVANCE_REPEAT: Label("Loop chance"),
        scale.ADVANCE_MEMORY: Label("Loop of", "{} changes"),
        scale.ADVANCE_MODULATE: Label("New key chance"),
        scale.ADVANCE_HOME: Label("Home after", "{} bars", "never"),
        scale.ADVANCE_FOLLOW: Label("Obey the faders"),
        scale.ADVANCE_NAMED: Label("Prefer known scales"),
    },
    "Listening": {
        scale.LISTEN_SECONDS: Label("Remember for", "{} s"),
        scale.LISTEN_TONIC: Label("Follow the tonic"),
        scale.LISTEN_AMONG: Label("Choose among"),
    },
    "The selected rhythm": {
        rhythm.RHYTHM_DRUM: Label("Played on"),
        rhythm.PREVIOUS_RHYTHM: Label("Previous rhythm"),
        rhythm.NEXT_RHYTHM: Label("Next rhythm"),
        rhythm.TURN_RHYTHM: Label("Start from its second stroke"),
        rhythm.FREEZE_RHYTHM: Label("Freeze it"),
        rhythm.DELETE_RHYTHM: Label("Take it out of play"),
    },
    "Chain": {
        rhythm.RHYTHM_LINK: Label("Follow the main β"),
        field.BETA: Label("Its own β"),
        field.SPEED: Label("Sweeps a beat"),
        field.DYNAMICS: Label("Dynamics"),
        field.ORDER: Label("Order of a sweep"),
        field.BETA_LIMIT: Label("β fader's span", "±{}"),
        field.SWEEP: Label("Sweep once"),
    },
    "Anneal": {
        field.ANNEAL_FROM: Label("From", "β {}"),
        field.ANNEAL_TO: Label("To", "β {}"),
        field.ANNEAL_BEATS: Label("Over", _BEATS, "at once"),
        field.ANNEAL: Label("Start the anneal"),
    },
    "Tide of β": {
        field.TIDE_DEPTH: Label("Depth", at_zero="off"),
        field.TIDE_BEATS: Label("Out and in over", _BEATS),
    },
    "Changes of preset": {
        presets.RECALL_QUANTIZE: Label("Start"),
        presets.RECALL_BEATS: Label("Morph over", _BEATS, "at once"),
        presets.RECALL_GLIDE: Label("Glide the tempo"),
    },
    "Tuning": {field.DIVISIONS: Label("Steps an octave")},
    "The selected scale": {
        scale.PREVIOUS_SCALE: Label("Previous scale"),
        scale.NEXT_SCALE: Label("Next scale"),
        scale.PREVIOUS_MODE: Label("Previous mode"),
        scale.NEXT_MODE: Label("Next mode"),
        field.FREEZE_SELECTED: Label("Freeze it"),
        field.DELETE_SELECTED: Label("Take it out of play"),
    },
    PLAYING: {
        arp.ARP_PATTERN: Label("Pattern"),
        arp.ARP_RATE: Label("Rate", _A_BEAT),
        arp.ARP_OCTAVES: Label("Octaves"),
        arp.ARP_NOTES: Label("Notes of"),
        arp.ARP_GATE: Label("Length"),
        arp.ARP_SWING: Label("Swing", at_zero="straight"),
        arp.ARP_RESTART: Label("Restart each bar"),
        field_voice.FIELD_DENSITY: Label("Density"),
        field_voice.FIELD_RATE: Label("Rate", _A_BEAT),
        field_voice.FIELD_FOCUS: Label("Focus"),
        field_voice.FIELD_REPEAT: Label("Repeat"),
        **dict.fromkeys(field_voice.COLUMNS, Label("The level of each column")),
        pad.PAD_RHYTHM: Label("Rhythm"),
        rhythm.PAD_IN_STYLE: Label("Follow the style"),
        bass.BASS_PATTERN: Label("Line"),
        rhythm.BASS_IN_STYLE: Label("Follow the style"),
        pulse.PULSE_RATE: Label("Rate", _A_BEAT),
        keys.KEYS_SNAP: Label("Snap"),
        keys.KEYS_MODE: Label("Chords"),
        rhythm.DRUMS_INTENSITY: Label("Intensity"),
        drums.FILL: Label("Play a fill"),
    },
    "Tone": {
        control: label
        for voice in VOICES
        for control, label in (
            (voice.register, Label("Register")),
            (voice.brightness, Label("Brightness")),
            (voice.attack, Label("Attack")),
            (voice.decay, Label("Decay")),
        )
    },
    "Reverb": {
        sound.REVERB_MIX: Label("Amount", at_zero="off"),
        sound.REVERB_SECONDS: Label("Length", "{} s"),
    },
    "Echo": {
        sound.DELAY_MIX: Label("Amount", at_zero="off"),
        sound.DELAY_BEATS: Label("Time", _BEATS),
        sound.DELAY_FEEDBACK: Label("Feedback"),
    },
    "Main output": {sound.VOLUME: Label("Volume"), sound.FILTER: Label("Filter", at_zero="off")},
    "Whole band": {
        sound.FORCE: Label("Force"),
        sound.PHRASING: Label("Phrasing", at_zero="off"),
        sound.CONCERT_PITCH: Label("Pitch of A", "{} Hz"),
    },
    "Chords": {
        scale.HARMONY_BEATS: Label("Every", _BEATS, "one chord"),
        scale.HARMONY_NOTES: Label("Notes"),
    },
}


class _Entry(NamedTuple):
    rank: int
    heading: str
    label: Label


_ENTRIES = {
    control.address: _Entry(rank, heading, label)
    for rank, (heading, control, label) in enumerate(
        (heading, *row) for heading, rows in _TABLE.items() for row in rows.items()
    )
}


def _entry(control: Control, title: str = "") -> _Entry:
    address = control.address.removeprefix(control.field or "")
    if entry := _ENTRIES.get(control.address) or _ENTRIES.get(address):
        return entry
    words = address.removesuffix(f".{control.length}").split(".", 1)[-1]
    return _Entry(len(_ENTRIES), title, Label(re.sub(r"[._]", " ", words).capitalize()))


def label_of(control: Control) -> Label:
    return _entry(control).label


def under_headings(titled: Iterable[tuple[str, Control]]) -> dict[str, list[Control]]:
    """Each control comes with the title that it is to stand under if it is not listed."""
    entries = {control: _entry(control, title) for title, control in titled}
    headings: dict[str, list[Control]] = {}
    for control in sorted(entries, key=lambda control: entries[control].rank):
        headings.setdefault(entries[control].heading, []).append(control)
    return headings
