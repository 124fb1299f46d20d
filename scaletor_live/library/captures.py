"""Cues and captures as JSON holds them, in takes and in the last state.

Controls that a preset would set to their default are left out, so a control that is new since a file was
written reads as its default too.
"""

from dataclasses import asdict, astuple, fields
from typing import Any

from ..controls.control import Scope, Step, Undo
from ..errors import UserError
from ..music.annealer import Annealer
from ..music.capture import Capture, Place, Restore, Waiting
from ..music.console import Console
from ..music.cues import Cue, Key
from ..music.declarations import DIVISIONS, controls_for
from ..music.events import NoteOn
from ..music.field_state import FieldState
from ..music.harmony import Harmony
from ..music.morph import Morph
from ..music.progression import Progression
from ..music.ramp import Ramp
from ..music.scale_field import Crossing
from ..music.scene import Recall, Scene, SetField
from ..music.transport import Transport
from ..music.voices import VOICES, Voice

Table = dict[str, Any]


def store_cue(cue: Cue) -> Table:
    match cue:
        case Step(address, value):
            return {"step": address, "value": _plain(value)}
        case Key():
            return {"key": list(cue)}
        case SetField(divisions, state, running):
            return {"field": state.stored(divisions), "divisions": divisions, "running": running}
        case Recall(scene, beats):
            return _store_scene(scene) | {"beats": beats}
        case Restore(capture, reach):
            return {"restore": store_capture(capture), "reach": reach.name}


def read_cue(stored: Table) -> Cue:
    if "key" in stored:
        return Key(*map(int, stored["key"]))
    if "recall" in stored:
        return Recall(_read_scene(stored), float(stored["beats"]))
    if "restore" in stored:
        return Restore(read_capture(stored["restore"]), Undo[stored["reach"]])
    return _read_step(stored)


def store_capture(capture: Capture) -> Table:
    divisions, morph, crossing, place = (
        capture.scene.divisions,
        capture.morph,
        capture.crossing,
        capture.place,
    )
    return {
        "scene": _store_scene(capture.scene),
        "ramps": {address: astuple(ramp) for address, ramp in capture.ramps.items()},
        "morph": morph
        and {
            "progress": astuple(morph.progress),
            "fading": [
                [weight, _store_values(console.values_of(lambda control: control.scope is Scope.MUSIC))]
                for weight, console in morph.fading
            ],
        },
        "crossing": crossing
        and {
            "goal": crossing.goal.stored(divisions),
            "order": crossing.order,
            "crossed": crossing.crossed,
            "still": FieldState(on=crossing.still).stored(divisions),
        },
        "annealer": asdict(capture.annealer),
        "progression": asdict(capture.progression),
        "harmony": asdict(capture.harmony),
        "seed": capture.seed,
        "transport": asdict(capture.transport),
        "voices": {name: asdict(voice) for name, voice in capture.voices.items()},
        "sounding": [[astuple(note), until] for note, until in capture.sounding],
        "place": {
            "set_list": place.set_list,
            "entry": place.entry,
            "is_on_list": place.is_on_list,
            "bars_left": place.bars_left,
            "waiting": place.waiting and store_cue(place.waiting.recall) | {"entry": place.waiting.entry},
            "upcoming": place.upcoming and _store_scene(place.upcoming),
            "saved_again": sorted(place.saved_again),
            "is_edited": place.is_edited,
        },
    }


def read_capture(stored: Table) -> Capture:
    scene, morph, crossing = _read_scene(stored["scene"]), stored["morph"], stored["crossing"]
    if scene.state is None:
        raise TypeError("a capture has a field")
    return Capture(
        scene=scene,
        ramps={address: Ramp(*ramp) for address, ramp in stored["ramps"].items()},
        morph=morph and Morph(Ramp(*morph["progress"]), tuple((w, _console(v)) for w, v in morph["fading"])),
        crossing=crossing
        and Crossing(
            FieldState.read(crossing["goal"], scene.divisions),
            int(crossing["order"]),
            int(crossing["crossed"]),
            FieldState.read(crossing["still"], scene.divisions).on,
        ),
        annealer=Annealer(**stored["annealer"]),
        progression=Progression(**stored["progression"]),
        harmony=Harmony(**stored.get("harmony", {})),
        seed=int(stored["seed"]),
        transport=Transport(**stored["transport"]),
        voices={voice.name: _read_voice(voice, stored["voices"].get(voice.name, {})) for voice in VOICES},
        sounding=tuple((NoteOn(*note), until) for note, until in stored["sounding"]),
        place=_read_place(stored["place"]),
    )


def from_version_1(memory: Table, place: Table) -> Table:
    """Version 1 put a morph's field in at its end; here it crosses over in the time that is left."""
    morph, annealer = memory["morph"], dict(memory["annealer"])
    annealer["extra_visits"] = annealer.pop("hurried")
    return {
        key: memory[key] for key in ("progression", "seed", "transport", "voices", "sounding", "morph")
    } | {
        "scene": {"recall": memory["name"], "state": memory["field"], "chain_visits": memory["visits"]}
        | {key: memory[key] for key in ("about", "values", "script")},
        "ramps": memory["glides"],
        "crossing": morph and {"goal": morph["state"] or {}, "order": 0, "crossed": 0, "still": {}},
        "annealer": annealer,
        "place": {key: place.get(key) for key in ("set_list", "entry", "bars_left")}
        | {
            "is_on_list": place.get("entry") is not None,
            "waiting": None,
            "upcoming": None,
            "saved_again": [],
        },
    }


def _read_step(stored: Table) -> Step | SetField:
    if "step" in stored:
        return Step(str(stored["step"]), stored["value"])
    if "field" not in stored:
        raise UserError("it holds a cue of an unknown kind; restore it from a copy")
    divisions = DIVISIONS.read(stored["divisions"])
    return SetField(divisions, FieldState.read(stored["field"], divisions), stored["running"])


def _store_scene(scene: Scene) -> Table:
    return {
        "recall": scene.name,
        "about": scene.about,
        "file": scene.file,
        "chain_visits": scene.visits,
        "values": _store_values(scene.values),
        "state": scene.state and scene.state.stored(scene.divisions),
        "script": list(map(store_cue, scene.script)),
    }


def _read_scene(stored: Table) -> Scene:
    values = _read_values(stored["values"])
    return Scene(
        name=str(stored["recall"]),
        values=values,
        state=None if stored["state"] is None else FieldState.read(stored["state"], values["divisions"]),
        script=tuple(map(_read_step, stored["script"])),
        about=str(stored["about"]),
        file=str(stored.get("file", "")),
        visits=int(stored.get("chain_visits", 0)),
    )


def _store_values(values: Table) -> Table:
    controls = controls_for(values["divisions"])
    return {"divisions": values["divisions"]} | {
        address: controls[address].store(value)
        for address, value in values.items()
        if controls[address].scope is not Scope.MUSIC or value != controls[address].default
    }


def _read_values(stored: Table) -> Table:
    console = Console(DIVISIONS.read(stored["divisions"]))
    defaults = console.values_of(lambda control: control.scope is Scope.MUSIC)
    return defaults | dict(console.check(Step(*pair)) for pair in stored.items())


def _console(stored: Table) -> Console:
    values = _read_values(stored)
    console = Console(values["divisions"])
    console.update(values)
    return console


def _read_voice(voice: type[Voice], stored: Table) -> Voice:
    """What a voice of another release remembered, as far as this one knows it."""
    known = {field.name for field in fields(voice)}
    return voice(**{name: value for name, value in stored.items() if name in known})


def _read_place(stored: Table) -> Place:
    waiting, upcoming = stored["waiting"], stored["upcoming"]
    return Place(
        set_list=stored["set_list"] and str(stored["set_list"]),
        entry=_count(stored["entry"]),
        is_on_list=bool(stored["is_on_list"]),
        bars_left=_count(stored["bars_left"]),
        waiting=waiting
        and Waiting(Recall(_read_scene(waiting), float(waiting["beats"])), _count(waiting["entry"])),
        upcoming=upcoming and _read_scene(upcoming),
        saved_again=frozenset(map(str, stored["saved_again"])),
        is_edited=bool(stored.get("is_edited")),
    )


def _count(stored: object) -> int | None:
    if stored is None or (isinstance(stored, int) and stored >= 0):
        return stored
    raise TypeError("not a count")


def _plain(value: object) -> object:
    if isinstance(value, frozenset | tuple):
        return sorted(value) if isinstance(value, frozenset) else list(value)
    return value if value is None or isinstance(value, str | int | float | list) else str(value)
