"""Every control and action, declared once. Presets, surfaces, OSC, the window and the reference read this."""

from collections.abc import Iterator
from functools import cache

from scaletor_engine import Scale
from scaletor_engine.mix import DYNAMICS
from scaletor_engine.scale import MAX_DIVISIONS, MIN_DIVISIONS

from ..controls.control import Control, Scope, action
from ..controls.kinds import AnyScale, Choice, NoteName, Number, Order, Switch, Taper, Text, Whole
from .tracks import GAIN, SPAN, strips_for
from .voices import VOICES
from .voices.voice import SHARE

DIVISIONS = Control("divisions", Whole(MIN_DIVISIONS, MAX_DIVISIONS), 12, "Steps to the octave; a new field")
TEMPO = Number(20, 300, decimals=0)
BEATS = Number(0, 4096, notches=(0, 1, 2, 4, 8, 16, 32, 64, 128, 256))
MOST_BARS = 100_000
MOST_SWEEPS = 1_000_000
MOST_ENTRIES = 1000
_MOST_VISITS = 1 << 33


@cache
def controls_for(divisions: int) -> dict[str, Control]:
    return {control.address: control for group in groups_for(divisions).values() for control in group}


def groups_for(divisions: int) -> dict[str, list[Control]]:
    return {
        "The chain": [*_chain(divisions)],
        "Tracks": [c for strip in strips_for(divisions).values() for c in strip.controls(divisions)],
        "Operations": [*_operations(divisions)],
        "The selected scale": [*_selection(divisions)],
        "Time": [*_time()],
        "Voices": [control for voice in VOICES for control in voice.controls(divisions)],
        "Sound": [*_sound()],
        "Presets and the rig": [*_rig()],
        "Read only": [*_readings(divisions)],
    }


def _chain(divisions: int) -> Iterator[Control]:
    names = tuple(strips_for(divisions))
    yield DIVISIONS
    yield Control("beta", GAIN, 5.0, "Cold: 0 is noise, up is order, down its opposite", span="beta_limit")
    yield Control("beta_limit", SPAN, 5.0, "The span of the β fader")
    yield Control("master", Switch(), True, "Off, no track pulls and the field is noise")
    yield Control("running", Switch(), True, "Whether the chain runs")
    yield Control("magnetic", Switch(), False, "Tracks see the frozen scales in place of the On ones")
    yield Control("dynamics", Choice(DYNAMICS), "glauber", "The rule by which a scale flips")
    yield Control("speed", Number(0.01, 1000, Taper.LOG), 8.0, "Sweeps a beat")
    yield Control("strips", Order(names), names, "The order of the tracks on the console and on faders")
    yield Control("focus", Choice(names), names[0], "The track whose equalizer is at hand")
    yield Control("anneal.from", GAIN, 0.0, "Where an anneal starts β")
    yield Control("anneal.to", GAIN, 5.0, "Where an anneal takes β")
    yield Control("anneal.beats", BEATS, 32.0, "How many beats an anneal takes")


def _operations(divisions: int) -> Iterator[Control]:
    length, sweeps = Whole(1, divisions), Whole(0, min(MOST_SWEEPS, _MOST_VISITS >> divisions - 1))
    yield action("anneal", "Run the chain and ramp β; a hand on β ends it")
    yield action("sweep", "Sweep so many times, running or not", sweeps, optional=True)
    yield action("reset", "Draw every free scale afresh")
    yield action("subspace", "Keep in play only the scales that stay On", length, optional=True)
    yield action("release_subspace", "Bring scales back into play", length, optional=True)
    yield action("freeze", "Hold On the scales that come On", length, optional=True)
    yield action("release_freeze", "Let frozen scales go", length, optional=True)
    yield action("freeze_selected", "Hold the selected scale On")
    yield action("delete_selected", "Take the selected scale out of play")
    sequence = Text("a sequence's name or a file")
    yield action("first_symbol_rule", "Turn On the scales of a sequence, and stop the chain", sequence)


def _selection(divisions: int) -> Iterator[Control]:
    rules = Choice(("stay", "next", "random", "nearest", "mode"))
    lengths = Number(0.25, 4096, notches=(1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 64))
    scale = AnyScale(divisions)
    yield Control("tonic", NoteName(), "C", "The note that every scale starts on", Scope.KEPT)
    yield Control("selected", scale, Scale.diatonic(divisions), "The scale that is played", Scope.KEPT)
    yield Control("anchor", Switch(), True, "On, modes keep the tonic; off, they keep the notes")
    yield Control("advance.rule", rules, "stay", "How the selected scale moves through the On scales")
    yield Control("advance.beats", lengths, 8.0, "Beats between changes of scale")
    yield Control("advance.notice", BEATS, 4.0, "Beats of warning before a change")
    yield Control("advance.repeat", SHARE, 0.0, "The chance of an earlier scale again; 1 locks a loop")
    yield Control("advance.memory", Whole(1, 16), 4, "How many changes make the loop")
    yield action("next_scale", "Select the next On scale")
    yield action("previous_scale", "Select the previous On scale")
    yield action("next_mode", "Select the next mode of the scale")
    yield action("previous_mode", "Select the previous mode of the scale")


def _time() -> Iterator[Control]:
    yield Control("playing", Switch(), True, "Whether beats pass and the voices play", Scope.RIG)
    yield Control("tempo", TEMPO, 96.0, "Beats a minute", Scope.KEPT)
    yield Control("beats_per_bar", Whole(1, 16), 4, "Beats in a bar", Scope.KEPT)
    yield action("stop", "Stop the transport; once stopped, rewind")
    yield action("rewind", "Go back to bar 1")
    yield action("locate", "Go to a beat, counted from 0", Number(0, 16 * MOST_BARS))
    yield action("tap", "Tap a few beats to set the tempo")


def _sound() -> Iterator[Control]:
    echoes = Number(0.05, 4, notches=(0.25, 1 / 3, 0.5, 0.75, 1, 1.5, 2))
    yield Control("reverb.mix", SHARE, 0.25, "How much reverb")
    yield Control("reverb.seconds", Number(0.2, 20, Taper.LOG, decimals=1), 2.5, "How long the reverb rings")
    yield Control("delay.mix", SHARE, 0.0, "How much echo")
    yield Control("delay.beats", echoes, 0.75, "Beats between echoes")
    yield Control("delay.feedback", Number(0, 0.9), 0.35, "How much of an echo comes round again")
    yield Control("volume", SHARE, 0.8, "The main volume", Scope.RIG)
    yield Control("click.level", SHARE, 0.0, "A click on every beat, in the audio only", Scope.RIG)
    yield Control(
        "concert_pitch", Number(380, 500, decimals=0), 440.0, "The A above middle C, in Hz", Scope.RIG
    )
    offset = Number(-200, 200, decimals=0)
    yield Control("audio_offset", offset, 0.0, "Milliseconds by which audio follows MIDI out", Scope.RIG)
    yield action("panic", "End every note and every echo")


def _rig() -> Iterator[Control]:
    moments, takeovers = Choice(("now", "beat", "bar")), Choice(("scale", "pickup", "jump"))
    yield action("recall", "Recall a preset", Text("a preset's name"))
    yield action("save", "Save a preset; without a name it gets one", Text("a name"), optional=True)
    yield action("next_preset", "Recall the next entry of the set list, or the next preset")
    yield action("previous_preset", "Recall the previous entry, or the previous preset")
    yield action("entry", "Recall an entry, or a preset, by its number from 1", Whole(1, MOST_ENTRIES))
    yield action("undo", "Take back the last recall or operation")
    yield action("redo", "Do again what was undone")
    yield Control("recall.beats", BEATS, 0.0, "Beats over which a recall morphs", Scope.RIG)
    yield Control("recall.quantize", moments, "now", "When a recall starts", Scope.RIG)
    yield Control("takeover", takeovers, "scale", "How a fader meets a value that has moved", Scope.RIG)
    yield action(
        "learn", "Give a step to the next knob or pad moved; alone, cancel", Text("a step"), optional=True
    )
    yield action("unlearn", "Take back the last thing learnt")
    yield action("reconnect", "Close every MIDI port and open it again")
    yield Control("recording", Switch(), False, "Whether a take is being recorded", Scope.RIG)
    yield Control("stands", Switch(), False, "Whether the music stands are served", Scope.RIG)
    yield action("quit", "End the performance")


def _readings(divisions: int) -> Iterator[Control]:
    count = Whole(0, 1 << 62)
    yield Control("on_count", count, 0, "How many scales are On", Scope.READ_ONLY)
    yield Control("frozen_count", count, 0, "How many scales are frozen", Scope.READ_ONLY)
    yield Control("sweeps", count, 0, "Sweeps since the field began", Scope.READ_ONLY)
    yield Control("beat", Number(0, 1e9), 0.0, "Beats since bar 1", Scope.READ_ONLY)
    yield Control("next", AnyScale(divisions), None, "The next scale, once it is settled", Scope.READ_ONLY)
