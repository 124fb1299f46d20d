"""All that the instrument holds, and the small changes that keep its parts in step."""

from collections.abc import Callable
from random import Random
from typing import Any

from scaletor_engine import Blend, Chain, Mix, Scale

from ..controls.control import Scope, Step
from ..errors import UserError
from ..theory.chords import Chord
from ..theory.tonality import Tonality
from .annealer import Annealer
from .console import Console
from .energy import coldness
from .events import TICKS, Event
from .harmony import Harmony, period
from .morph import Morph
from .progression import Progression
from .ramp import Ramp
from .scale_field import ScaleField
from .scene import Scene, SetField
from .sounding import Sounding
from .tide import tide
from .transport import Transport
from .voices import VOICES, Keys
from .voices.voice import NextChord


class State:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.name = self.about = self.file = ""
        self.console = Console()
        self.field = ScaleField(12, seed)
        self.ramps: dict[str, Ramp] = {}
        self.morph: Morph | None = None
        self.script: list[Step | SetField] = []
        self.annealer = Annealer()
        self.progression = Progression()
        self.harmony = Harmony()
        self.transport = Transport()
        self.relocations = 0
        self.voices = {voice.name: voice() for voice in VOICES}
        self.events: list[Event] = []
        self.sounding = Sounding(self.transport, self.events.append)
        self.tonality: Tonality = Tonality(self.console["tonic"], self.console["selected"])

    @property
    def chain(self) -> Chain:
        return self.field.chain

    @property
    def keys(self) -> Keys:
        keys = self.voices[Keys.name]
        assert isinstance(keys, Keys)
        return keys

    @property
    def restlessness(self) -> float:
        return self.annealer.restlessness

    @property
    def coldness(self) -> float:
        return coldness(self.restlessness)

    @property
    def coming(self) -> Tonality | None:
        return self.progression.next_tonality(self.tonality, self.console)

    @property
    def chord(self) -> Chord:
        return self.harmony.chord(self.tonality.scale, self.console)

    @property
    def moving_chord(self) -> tuple[int, ...]:
        """None while the band keeps to one, which the scale's own symbol then stands for."""
        return self.chord.notes if self.console["harmony.beats"] else ()

    @property
    def next_chord(self) -> NextChord | None:
        """None if the band keeps to one chord."""
        if not (ticks := period(self.console)):
            return None
        ticks -= self.transport.in_meter % ticks
        is_due = self.progression.due <= self.transport.position + ticks
        then = (self.coming if is_due else None) or self.tonality
        return NextChord(self.harmony.chord(then.scale, self.console, self.harmony.next_root), then, ticks)

    @property
    def mix(self) -> Mix | Blend:
        transport = self.transport
        parts = self.morph.weights(self.console, transport.tick) if self.morph else [(1.0, self.console)]
        mixes = [(weight * tide(console, transport.in_meter), console.mix) for weight, console in parts]
        return mixes[0][1] if len(mixes) == 1 and mixes[0][0] == 1 else Blend(mixes)

    @property
    def is_annealing(self) -> bool:
        return "beta" in self.ramps

    @property
    def scene(self) -> Scene:
        """The music as it stands or, in mid-morph, as it is going to. An anneal counts where it is."""
        console = self.console
        values = console.values_of(lambda control: control.in_presets)
        values |= {
            address: ramp.end for address, ramp in self.ramps.items() if console.controls[address].glides
        }
        return Scene(self.name, values, self.field.of_scene, about=self.about, file=self.file)

    def value(self, address: str) -> float:
        return float(self.console[address])

    def word(self, address: str) -> str:
        return str(self.console[address])

    def pitches_within(self, ticks: float, but: str = "") -> list[float]:
        """What sounds, and what the voices are about to play."""
        heard = (
            voice for name, voice in self.voices.items() if name != but and self.console[f"{name}.level"]
        )
        return sorted(
            {*self.sounding.pitched(but), *(p for voice in heard for p in voice.coming_pitches(self, ticks))}
        )

    def read(self, address: str) -> Any:
        """The value of any control, the read-only ones too."""
        control = self.console.control(address)
        if control.scope is Scope.ACTION:
            raise UserError(f"{address} is an action and has no value; ask for a control, such as beta")
        return self.console[control.address] if control.has_value else _READINGS[control.address](self)

    def chance(self, *about: object) -> Random:
        """Luck that depends only on the seed and on what it is for, so no voice can disturb another's."""
        return Random(repr((self.seed, *about)))

    def set(self, address: str, value: Any) -> None:
        """Set a control to a value that has been checked. This ends its ramp, if it has one."""
        self.ramps.pop(address, None)
        if address == "divisions":
            self.retune(value)
        elif address == "selected":
            self.select(value)
        else:
            self.console.set(address, value)
        self.follow_console()

    def ramp(self, address: str, start: float, end: float, beats: float) -> None:
        self.ramps.pop(address, None)
        self.console.set(address, end)  # widens the fader for the whole way
        if ticks := round(beats * TICKS):
            self.console.set(address, start)
            self.ramps[address] = Ramp(start, end, self.transport.tick, ticks)

    def select(self, scale: Scale | Tonality) -> None:
        self.progression.coming = None
        self.move_to(
            scale if isinstance(scale, Tonality) else self.tonality.moved_to(scale, self.console["anchor"])
        )

    def move_to(self, tonality: Tonality) -> None:
        self.console.set("tonic", tonality.tonic)
        self.console.set("selected", tonality.scale)
        self.follow_console()

    def locate(self, position: int) -> None:
        self.transport.locate(position)
        self.progression.coming = None
        self.relocations += 1

    def retune(self, divisions: int) -> None:
        if divisions != self.console.divisions:
            self.sounding.stop_all()
            self.console, self.field = self.console.retuned(divisions), ScaleField(divisions, self.seed)
            self.annealer, self.progression, self.morph = Annealer(), Progression(), None
            self.harmony = Harmony()
            self.voices = {voice.name: voice() for voice in VOICES}

    def follow_console(self) -> None:
        """Bring the tempo and the sounding notes into line with the controls."""
        console, voices = self.console, self.voices
        if console["tempo"] != self.transport.tempo:
            self.transport.set_tempo(console["tempo"])
        tonality = Tonality(console["tonic"], console["selected"])
        if tonality != self.tonality:
            self.tonality = tonality
            self.sounding.stop_all(
                lambda note: not voices[note.voice].is_played_by_hand and tonality.note_at(note.pitch) is None
            )
        self.sounding.stop_all(
            lambda note: (
                not console[f"{note.voice}.level"]
                or not (console["playing"] or voices[note.voice].is_played_by_hand)
            )
        )
        self.keys.damp(self)

    def follow_meter(self) -> None:
        """Only as time moves on, so that a change which is taken back at once moves no bar line."""
        console, transport = self.console, self.transport
        if console["beats_per_bar"] != transport.beats_per_bar:
            transport.set_meter(console["beats_per_bar"])
        transport.beat_unit, transport.grouping = console["beat_unit"], console["beat_groups"]


_READINGS: dict[str, Callable[[State], object]] = {
    "on_count": lambda state: state.chain.on_count,
    "frozen_count": lambda state: sum(state.chain.count_by_length("frozen")),
    "sweeps": lambda state: state.chain.visits // state.chain.space.size,
    "beat": lambda state: state.transport.position / TICKS,
    "chord": lambda state: ",".join(map(str, state.chord.notes)),
    "next": lambda state: state.coming and state.coming.scale,
}
