"""Every control and action, declared once. Presets, surfaces, OSC, the window and the reference read this."""

from collections.abc import Iterable, Iterator
from functools import cache, partial
from typing import Any, NamedTuple

from scaletor_engine import Scale
from scaletor_engine.mix import DYNAMICS, ORDERS
from scaletor_engine.scale import MAX_DIVISIONS, MIN_DIVISIONS

from ..controls.control import Control, Handler, InSteps, Scope, Undo, action, of_rig
from ..controls.kinds import (
    AnyScale,
    Choice,
    NoteName,
    Number,
    NumberSet,
    OneOf,
    Order,
    Switch,
    Taper,
    Text,
    Whole,
)
from ..theory.metre import GROUPINGS, UNITS
from .tracks import GAIN, SPAN, strips_for
from .voices import VOICES
from .voices.voice import SHARE

DIVISIONS = Control(
    "divisions",
    Whole(MIN_DIVISIONS, MAX_DIVISIONS),
    12,
    "Steps to the octave; a new field",
    handler=Handler.SESSION,
    undo=Undo.SCENE,
)
TEMPO = Number(20, 300, decimals=0)
BEATS = Number(0, 4096, notches=(0, 1, 2, 4, 8, 16, 32, 64, 128, 256))
PACE = Number(0.25, 2, notches=(0.25, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 2))
MOST_BARS = 100_000
MOST_SWEEPS = 1_000_000
MOST_ENTRIES = 1000
MOST_SLOTS = 100_000
NO_PORT, MAIN_PORT = "none", "main"
_MOST_VISITS = 1 << 33

_of_session = partial(action, handler=Handler.SESSION)
_of_stage = partial(action, handler=Handler.STAGE, during_takes=True)


class Section(NamedTuple):
    """Controls that stand together: in a `chapter` of the reference, and on a `sheet` of the window."""

    chapter: str
    title: str
    sheet: str | None  # None if they have a panel of their own
    controls: tuple[Control, ...]


@cache
def sections_for(divisions: int) -> tuple[Section, ...]:
    tracks = (control for strip in strips_for(divisions).values() for control in strip.controls(divisions))
    sections: list[tuple[str, str, str | None, Iterable[Control]]] = [
        ("The chain", "Chain", "chain", _chain(divisions)),
        ("The chain", "Anneal", "chain", _anneal()),
        ("The chain", "Tide", "chain", _tide()),
        ("Tracks", "Tracks", None, tracks),
        ("Operations", "Operations", "chain", _operations(divisions)),
        ("The selected scale", "Scale", "chain", _selection(divisions)),
        ("The selected scale", "Advance", "chain", _advance()),
        ("The selected scale", "Harmony", "sound", _harmony()),
        ("Listening", "Listen", "chain", _listen()),
        ("Listening", "Heard", None, _heard()),
        ("Time", "Time", "chain", _time()),
        *(("Voices", voice.name.title(), "sound", voice.controls(divisions)) for voice in VOICES),
        ("Sound", "Effects and pitch", "sound", _sound()),
        ("Presets", "Recall", "chain", _presets()),
        ("Rehearsal", "Takes", None, _takes()),
        ("The rig", "Rig", None, _rig()),
        ("Read only", "Read only", None, _readings(divisions)),
    ]
    return tuple(Section(*section[:3], tuple(section[3])) for section in sections)


@cache
def controls_for(divisions: int) -> dict[str, Control]:
    return {control.address: control for section in sections_for(divisions) for control in section.controls}


@cache
def defaults_for(divisions: int) -> dict[str, Any]:
    return {address: each.default for address, each in controls_for(divisions).items() if each.has_value}


def keyboards_in(choice: str) -> list[str]:
    return [name for name in map(str.strip, choice.split(";")) if name and name.casefold() != NO_PORT]


def _chain(divisions: int) -> Iterator[Control]:
    names, part = tuple(strips_for(divisions)), partial(Control, in_mix=True)
    yield DIVISIONS
    yield part("beta", GAIN, 5.0, "Cold: 0 is noise, up is order, down its opposite", span="beta_limit")
    yield part("beta_limit", SPAN, 5.0, "The span of the β fader")
    yield part("master", Switch(), True, "Off, no track pulls and the field is noise")
    yield Control("running", Switch(), True, "Whether the chain runs")
    yield part("magnetic", Switch(), False, "Tracks see the frozen scales in place of the On ones")
    yield part("dynamics", Choice(DYNAMICS), "glauber", "The rule by which a scale flips")
    yield part("order", Choice(ORDERS), "random", "The order of a sweep; alternating is faster for coupling")
    yield Control("speed", Number(0.01, 1000, Taper.LOG), 8.0, "Sweeps a beat")
    yield Control("strips", Order(names), names, "The order of the tracks on the console and on faders")
    yield Control("focus", Choice(names), names[0], "The track whose equalizer is at hand", is_work=False)


def _anneal() -> Iterator[Control]:
    yield Control("anneal.from", GAIN, 0.0, "Where an anneal starts β")
    yield Control("anneal.to", GAIN, 5.0, "Where an anneal takes β")
    yield Control("anneal.beats", BEATS, 32.0, "How many beats an anneal takes")


def _tide() -> Iterator[Control]:
    lengths = Number(1, 4096, notches=(4, 8, 16, 32, 64, 128, 256))
    yield Control("tide.depth", SHARE, 0.0, "How far β swings about its fader; at 1 it ebbs to noise")
    yield Control("tide.beats", lengths, 32.0, "Beats in which the tide goes out and comes in")


def _harmony() -> Iterator[Control]:
    lengths = Number(0, 4096, notches=(0, 1, 2, 3, 4, 6, 7, 8, 12, 16, 32))
    yield Control("harmony.beats", lengths, 0.0, "Beats between chords; at 0 there is one, over the tonic")
    yield Control("harmony.notes", Whole(2, 4), 3, "How many notes a chord has")


def _operations(divisions: int) -> Iterator[Control]:
    sweeps = Whole(0, min(MOST_SWEEPS, _MOST_VISITS >> divisions - 1))
    on_field = partial(action, undo=Undo.FIELD)
    by_length = partial(on_field, argument=Whole(1, divisions), optional=True)
    yield action(
        "anneal",
        "Run the chain and ramp β; a hand on β ends it",
        in_steps=InSteps.IN_TIME,
        lit=lambda status, _: status.annealing,
    )
    yield action("sweep", "Sweep so many times, running or not", sweeps, optional=True)
    yield on_field("reset", "Draw every free scale afresh")
    yield by_length(
        "subspace",
        "Keep in play only the scales that stay On",
        lit=lambda status, _: "subspace" in status.operations,
    )
    yield by_length(
        "release_subspace",
        "Bring scales back into play",
        lit=lambda status, length: _holds(status.restricted_lengths, length),
    )
    yield by_length(
        "freeze", "Hold On the scales that come On", lit=lambda status, _: "freeze" in status.operations
    )
    yield by_length(
        "release_freeze",
        "Let frozen scales go",
        lit=lambda status, length: _holds(status.frozen_lengths, length),
    )
    yield on_field("freeze_selected", "Hold the selected scale On")
    yield on_field("delete_selected", "Take the selected scale out of play")
    yield _of_session(
        "first_symbol_rule",
        "Turn On the scales of a sequence, and stop the chain",
        Text("a sequence's name or a file"),
        undo=Undo.CHAIN,
    )


def _holds(lengths: frozenset[int], length: int | None) -> bool | None:
    """A Release button with nothing to release is idle."""
    return (length in lengths if length else bool(lengths)) or None


def _selection(divisions: int) -> Iterator[Control]:
    scale = AnyScale(divisions)
    yield Control("tonic", NoteName(), "C", "The note that every scale starts on", Scope.KEPT, in_mix=True)
    yield Control("selected", scale, Scale.diatonic(divisions), "The scale that is played", Scope.KEPT)
    yield Control("anchor", Switch(), True, "On, modes keep the tonic; off, they keep the notes")
    yield action("next_scale", "Select the next On scale")
    yield action("previous_scale", "Select the previous On scale")
    yield action("next_mode", "Select the next mode of the scale")
    yield action("previous_mode", "Select the previous mode of the scale")


def _advance() -> Iterator[Control]:
    rules = Choice(("stay", "next", "random", "nearest", "mode"))
    lengths = Number(0.25, 4096, notches=(1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 64))
    yield Control("advance.rule", rules, "stay", "How the selected scale moves through the On scales")
    yield Control("advance.beats", lengths, 8.0, "Beats between changes of scale")
    yield Control("advance.notice", BEATS, 4.0, "Beats of warning before a change")
    yield Control("advance.repeat", SHARE, 0.0, "The chance of an earlier scale again; 1 locks a loop")
    yield Control("advance.memory", Whole(1, 16), 4, "How many changes make the loop")
    yield Control("advance.follow", Switch(), False, "A scale that the mix turns against gives way")
    yield Control("advance.modulate", SHARE, 0.0, "The chance that a change of scale moves the tonic too")


def _listen() -> Iterator[Control]:
    seconds = Number(0.5, 60, Taper.LOG, decimals=1)
    yield Control("listen.seconds", seconds, 6.0, "The time over which what was heard fades")
    yield Control("listen.tonic", Switch(), False, "Whether what is heard leads the tonic too")


def _heard() -> Iterator[Control]:
    heard = partial(of_rig, scope=Scope.PASSING, in_takes=True, during_takes=False)
    yield heard(
        "heard.notes", NumberSet(0, 11), frozenset(), "The notes heard lately, where C is 0", in_mix=True
    )
    yield heard("heard.tonic", Whole(-1, 11), -1, "The tonic that they suggest, or -1 for none")


def _time() -> Iterator[Control]:
    moving = partial(action, in_steps=InSteps.ON_ARRIVAL)
    yield of_rig(
        "playing", Switch(), True, "Whether beats pass and the voices play", Scope.PASSING, in_takes=True
    )
    yield Control("tempo", TEMPO, 96.0, "Beats a minute", Scope.KEPT, handler=Handler.SESSION)
    yield Control("beats_per_bar", Whole(1, 16), 4, "Beats in a bar", Scope.KEPT)
    yield Control(
        "beat_unit", OneOf(UNITS), 4, "The note that is a beat: 4 is a quarter, 8 an eighth", Scope.KEPT
    )
    yield Control(
        "beat_groups", Choice(GROUPINGS), "usual", "Where the groups of three eighths come", Scope.KEPT
    )
    yield of_rig("click.level", SHARE, 0.0, "A click on every beat, in the audio only", in_takes=True)
    yield action(
        "stop",
        "Stop the transport; once stopped, rewind",
        in_steps=InSteps.NEVER,
        during_takes=True,
        lit=lambda status, _: not status.playing,
    )
    yield moving("rewind", "Go back to bar 1", during_takes=True)
    yield moving("locate", "Go to a beat, counted from 0", Number(0, 16 * MOST_BARS))
    yield _of_session("tap", "Tap a few beats to set the tempo")


def _sound() -> Iterator[Control]:
    echoes = Number(0.05, 4, notches=(0.25, 1 / 3, 0.5, 0.75, 1, 1.5, 2))
    pitches = Number(380, 500, decimals=0)
    yield Control("reverb.mix", SHARE, 0.25, "How much reverb", glides=True)
    yield Control("reverb.seconds", Number(0.2, 20, Taper.LOG, decimals=1), 2.5, "How long the reverb rings")
    yield Control("delay.mix", SHARE, 0.0, "How much echo", glides=True)
    yield Control("delay.beats", echoes, 0.75, "Beats between echoes")
    yield Control(
        "delay.feedback", Number(0, 0.9), 0.35, "How much of an echo comes round again", glides=True
    )
    yield of_rig("volume", SHARE, 0.8, "The main volume", in_takes=True)
    yield of_rig("concert_pitch", pitches, 440.0, "The A above middle C, in Hz", in_takes=True)
    yield action("panic", "End every note and every echo", in_steps=InSteps.ON_ARRIVAL, during_takes=True)


def _presets() -> Iterator[Control]:
    yield _of_session("recall", "Recall a preset", Text("a preset's name"))
    yield _of_session(
        "save",
        "Save a preset; without a name it gets one",
        Text("a name"),
        optional=True,
        during_takes=True,
        local_only=True,
    )
    yield _of_session("next_preset", "Recall the next entry of the set list, or the next preset")
    yield _of_session("previous_preset", "Recall the previous entry, or the previous preset")
    yield _of_session(
        "entry",
        "Recall an entry of the set list by its number; with no set list, a slot",
        Whole(1, MOST_ENTRIES),
        lit=lambda status, number: status.plays_entry(number),
    )
    yield _of_session(
        "slot",
        "Recall the preset in a slot, with or without a set list",
        Whole(1, MOST_SLOTS),
        lit=lambda status, number: status.plays_slot(number),
    )
    yield _of_session(
        "set_list",
        "Open a set list, or take up its changes; alone, close it",
        Text("a set list's name"),
        optional=True,
    )
    yield _of_session("reread", "Read the names and slots of the presets again", during_takes=True)
    yield _of_session("undo", "Take back the last recall or operation", lit=lambda status, _: status.can_undo)
    yield _of_session("redo", "Do again what was undone", lit=lambda status, _: status.can_redo)
    yield of_rig("recall.beats", BEATS, 0.0, "Beats over which a recall morphs")
    yield of_rig("recall.quantize", Choice(("now", "beat", "bar")), "now", "When a recall starts")


def _takes() -> Iterator[Control]:
    passage, bar = partial(of_rig, scope=Scope.PASSING), Whole(0, MOST_BARS)
    yield _of_stage(
        "take", "Play a take; alone, go back to the performance", Text("a take's name"), optional=True
    )
    yield passage("take.from_bar", bar, 0, "The bar at which a take starts; 0 is its first")
    yield passage("take.to_bar", bar, 0, "The bar after which a take ends; 0 is its last")
    yield passage("take.loop", Switch(), False, "Whether a take goes round again")
    yield passage("take.pace", PACE, 1.0, "A take's tempo, as a share of the one that was recorded")
    yield passage("take.count_in", Whole(0, 8), 0, "Bars of clicks before a take")


def _rig() -> Iterator[Control]:
    device, port = partial(of_rig, local_only=True), Text("part of a MIDI port's name, virtual or none")
    offsets, blocks = Number(-200, 200, decimals=0), OneOf((64, 128, 256, 512, 1024, 2048))
    yield device("audio.device", Text("auto, jack, none or part of a name"), "auto", "Where the sound goes")
    yield device("audio.block", blocks, 256, "Samples to a block; fewer are quicker. JACK sets its own")
    yield _of_stage("test_tone", "Play a few notes, left and right, in the audio only")
    yield of_rig("audio_offset", offsets, 0.0, "Milliseconds by which audio follows MIDI out")
    yield device(
        "listen.device", Text("none, auto, jack or part of a name"), NO_PORT, "The input that is listened to"
    )
    yield device("midi.keys", port, NO_PORT, "The keyboards that play Keys, with ; between them")
    yield device("midi.out", port, NO_PORT, "Where the notes are sent")
    tunings = Choice(("mpe", "sysex", "mts-esp"), {"mts": "sysex"})
    yield device("midi.tuning", tunings, "mpe", "How MIDI out plays tunings other than 12 divisions")
    for voice in VOICES:
        own, title = Text("main, or part of a MIDI port's name"), voice.name.title()
        yield device(f"{voice.name}.port", own, MAIN_PORT, f"Where {title} is sent while MIDI out is on")
        yield device(
            f"{voice.name}.channel", Whole(1, 16), voice.channel, f"The channel of {title} on MIDI out"
        )
    yield device("clock.in", port, NO_PORT, "The clock to follow")
    yield of_rig(
        "clock.programs", Switch(), True, "Whether program changes from the clock's port recall presets"
    )
    yield device("link.on", Switch(), False, "Whether tempo and bars are shared by Ableton Link")
    yield of_rig("link.start_stop", Switch(), False, "Whether Link shares start and stop too")
    yield device("clock.out", port, NO_PORT, "Where MIDI clock is sent")
    yield device("osc.listen", Choice(("off", "computer", "network")), "off", "From where OSC is taken")
    yield device("osc.port", Whole(1, 65535), 9000, "The UDP port that OSC is taken on")
    yield of_rig(
        "takeover", Choice(("scale", "pickup", "jump")), "scale", "How a fader meets a value that has moved"
    )
    yield _of_stage(
        "learn",
        "Give a step to the next knob or pad moved; alone, cancel",
        Text("a step"),
        optional=True,
        local_only=True,
    )
    learnt = partial(_of_stage, argument=Whole(1, MOST_ENTRIES), local_only=True)
    yield learnt("unlearn", "Take back a learnt binding by its number; alone, the last", optional=True)
    yield learnt("relearn", "Give a learnt binding's step to the next knob or pad moved instead")
    yield _of_stage(
        "reassign",
        "Give a learnt knob or pad another step",
        Text("a number and a step, as 2 beta"),
        local_only=True,
    )
    yield _of_stage("reconnect", "Close every MIDI port and open it again")
    yield device("recording", Switch(), False, "Whether a take is being recorded", Scope.PASSING)
    yield of_rig("stands", Switch(), False, "Whether the music stands are served")
    yield device("phones", Switch(), False, "Whether phones on the room's network can reach the stands")
    yield of_rig("tour", Switch(), True, "Whether the window opens with the tour")
    yield _of_session("quit", "End the performance", during_takes=True, local_only=True)


def _readings(divisions: int) -> Iterator[Control]:
    count = Whole(0, 1 << 62)
    yield Control("on_count", count, 0, "How many scales are On", Scope.READ_ONLY)
    yield Control("frozen_count", count, 0, "How many scales are frozen", Scope.READ_ONLY)
    yield Control("sweeps", count, 0, "Sweeps since the field began", Scope.READ_ONLY)
    yield Control("beat", Number(0, 1e9), 0.0, "Beats since bar 1", Scope.READ_ONLY)
    yield Control(
        "chord", Text("notes"), "", "The chord's notes above the tonic, root first", Scope.READ_ONLY
    )
    yield Control("next", AnyScale(divisions), None, "The next scale, once it is settled", Scope.READ_ONLY)
