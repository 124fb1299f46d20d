"""The whole state of an instrument as JSON holds it: where a take starts, and what a crash resumes."""

from copy import deepcopy
from dataclasses import asdict, astuple
from typing import Any

from scaletor_engine import Chain

from ..controls.control import Scope
from .annealer import Annealer
from .console import Console
from .cues import read_cue, read_values, store_cue
from .events import NoteOn
from .field_state import FieldState
from .glides import Glide, Morph
from .instrument import Instrument
from .progression import Progression
from .transport import Transport

_SETTABLE = Scope.MUSIC, Scope.KEPT, Scope.RIG


def remember(instrument: Instrument) -> dict[str, Any]:
    divisions, morph = instrument.console.divisions, instrument.morph
    return {
        "name": instrument.name,
        "about": instrument.about,
        "seed": instrument.seed,
        "visits": instrument.chain.visits,
        "values": instrument.console.stored(*_SETTABLE),
        "field": FieldState.of(instrument.chain).stored(divisions),
        "transport": asdict(instrument.transport),
        "annealer": asdict(instrument.annealer),
        "progression": asdict(instrument.progression),
        "voices": {name: asdict(voice) for name, voice in instrument.voices.items()},
        "sounding": [[astuple(note), until] for note, until in instrument.sounding.notes.values()],
        "glides": {address: astuple(glide) for address, glide in instrument.glides.items()},
        "script": list(map(store_cue, instrument.script)),
        "morph": morph
        and {
            "progress": astuple(morph.progress),
            "fading": [[weight, console.stored(Scope.MUSIC)] for weight, console in morph.fading],
            "state": morph.state and morph.state.stored(divisions),
        },
    }


def revive(memory: dict[str, Any]) -> Instrument:
    """An instrument that goes on exactly as the remembered one would have."""
    memory = deepcopy(memory)  # its lists become the instrument's, and a loop revives it again and again
    instrument = Instrument(int(memory["seed"]))
    instrument.name, instrument.about = str(memory["name"]), str(memory["about"])
    instrument.console = _console(memory["values"])
    divisions = instrument.console.divisions
    instrument.chain = Chain(divisions, instrument.seed)
    instrument.chain.visits = int(memory["visits"])
    FieldState.read(memory["field"], divisions).put_in(instrument.chain)
    vars(instrument.transport).update(vars(Transport(**memory["transport"])))
    instrument.set("tonic", instrument.console["tonic"])
    instrument.annealer = Annealer(**memory["annealer"])
    instrument.progression = Progression(**memory["progression"])
    for name, remembered in memory["voices"].items():
        instrument.voices[name] = type(instrument.voices[name])(**remembered)
    for note, until in memory["sounding"]:
        instrument.sounding.hold(NoteOn(*note), until)
    instrument.glides = {address: Glide(*glide) for address, glide in memory["glides"].items()}
    instrument.script = list(map(read_cue, memory["script"]))
    if morph := memory["morph"]:
        fading = [(weight, _console(values)) for weight, values in morph["fading"]]
        state = morph["state"] and FieldState.read(morph["state"], divisions)
        instrument.morph = Morph(Glide(*morph["progress"]), fading, state)
    return instrument


def _console(stored: dict[str, Any]) -> Console:
    values = read_values(stored)
    console = Console(values["divisions"])
    console.update(values)
    return console
