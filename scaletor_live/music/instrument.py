"""The instrument: cues and ticks go in, events come out. The same seed and cues give the same notes."""

import math
from collections.abc import Callable
from dataclasses import replace
from random import Random
from typing import Any

from scaletor_engine import Blend, Chain, Mix, Scale

from ..controls.control import Scope, Step
from ..errors import UserError
from ..theory.tonality import Tonality
from .actions import ACTIONS
from .annealer import Annealer, Ration, unrationed
from .announcer import Announcer
from .console import Console
from .cues import Cue, Key, Preset, Recall, Refield
from .events import TICKS, Event
from .field_state import FieldState
from .glides import Glide, Morph
from .progression import Progression
from .sounding import Sounding
from .transport import Transport
from .voices import VOICES, Keys

Journal = Callable[[int, Cue | int], None]
"""Told of each cue with its tick, and of the visits made in a tick where load cut them short."""

_GLIDING = (".level", ".mix", ".feedback", "field.focus", "field.density")
_MORPH_STRIDE = 4  # ticks between new blends, each of which the engine must plan


class Instrument:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.name = self.about = ""
        self.console = Console()
        self.chain: Chain = Chain(12, seed)
        self.transport = Transport()
        self.events: list[Event] = []
        self.sounding = Sounding(self.transport, self.events.append)
        self.annealer = Annealer()
        self.progression = Progression()
        self.voices = {voice.name: voice() for voice in VOICES}
        self.glides: dict[str, Glide] = {}
        self.morph: Morph | None = None
        self.script: list[Cue] = []
        self.announcer = Announcer()
        self.ration: Ration = unrationed
        self.journal: Journal | None = None
        self.tonality: Tonality = Tonality(self.console["tonic"], self.console["selected"])

    @property
    def keys(self) -> Keys:
        keys = self.voices[Keys.name]
        assert isinstance(keys, Keys)
        return keys

    @property
    def restlessness(self) -> float:
        return self.annealer.restlessness

    @property
    def coming(self) -> Tonality | None:
        if self.progression.coming is None:
            return None
        scale = Scale(self.console.divisions, self.progression.coming)
        return self.tonality.moved_to(scale, self.console["anchor"])

    @property
    def mix(self) -> Mix | Blend:
        if self.morph is None:
            return self.console.mix
        since = self.transport.tick - self.morph.progress.first_tick
        return self.morph.blend(self.console, self.transport.tick - since % _MORPH_STRIDE)

    def value(self, address: str) -> float:
        return float(self.console[address])

    def word(self, address: str) -> str:
        return str(self.console[address])

    def read(self, address: str) -> Any:
        """The value of any control, the read-only ones too."""
        control = self.console.control(address)
        if control.scope is Scope.ACTION:
            raise UserError(f"{address} is an action and has no value; ask for a control, such as beta")
        readings: dict[str, Callable[[], object]] = {
            "on_count": lambda: self.chain.on_count,
            "frozen_count": lambda: int(self.chain.frozen.sum()),
            "sweeps": lambda: self.chain.visits // self.chain.space.size,
            "beat": lambda: self.transport.position / TICKS,
            "next": lambda: self.coming and self.coming.scale,
        }
        return readings[address]() if control.scope is Scope.READ_ONLY else self.console[control.address]

    def chance(self, *about: object) -> Random:
        """Luck that depends only on the seed and on what it is for, so no voice can disturb another's."""
        return Random(repr((self.seed, *about)))

    def preset(self, name: str) -> Preset:
        """The music as it stands or, in mid-morph, as it is about to."""
        values = {c.address: self.console[c.address] for c in self.console.controls.values() if c.in_presets}
        values |= {address: glide.end for address, glide in self.glides.items() if address != "beta"}
        state = self.morph.state if self.morph and self.morph.state else FieldState.of(self.chain)
        return Preset(name, values, state, about=self.about)

    def apply(self, cue: Cue) -> None:
        """Do it now, or raise UserError and change nothing."""
        if isinstance(cue, Step):
            cue = self.console.check(cue)
        self._perform(cue)
        if self.journal:
            self.journal(self.transport.tick, cue)

    def settle(self, most_visits: float = math.inf) -> None:
        """Run sweeps and a preset's steps to their end, in no musical time. An anneal waits for beats."""
        while self.annealer.hurried <= most_visits:
            self.annealer.finish(self.chain, self.mix, self.console["running"])
            if not self._follow_script():
                return

    def tick(self) -> None:
        transport, console = self.transport, self.console
        self._glide()
        if self.script and self._follow_script():
            console = self.console
        speed = console["speed"] if console["running"] else 0.0
        cut_short = self.annealer.tick(self.chain, self.mix, transport.tick, speed, self.ration)
        if cut_short is not None and self.journal:
            self.journal(transport.tick, cut_short)
        self.sounding.stop_due()
        playing = console["playing"]
        if playing and (scale := self.progression.tick(self, console)):
            self._move_to(self.tonality.moved_to(scale, console["anchor"]))
        self.announcer.tick(self)
        if playing:
            for name, voice in self.voices.items():
                if console[f"{name}.level"]:
                    voice.play(self)
            transport.position += 1
        transport.tick += 1

    def take_events(self) -> list[Event]:
        events = self.events.copy()
        self.events.clear()
        return events

    def restate(self) -> None:
        """Say everything again, sounding notes too, for a listener who has just arrived."""
        self.announcer = Announcer()
        self.announcer.state(self)
        now = self.transport
        self.events += [
            replace(note, tick=now.tick, seconds=now.now) for note, _ in self.sounding.notes.values()
        ]

    def select(self, scale: Scale) -> None:
        self.progression.coming = None
        self._move_to(self.tonality.moved_to(scale, self.console["anchor"]))

    def locate(self, position: int) -> None:
        self.transport.locate(position)
        self.progression.coming = None
        self.announcer.relocated()

    def set(self, address: str, value: Any) -> None:
        """Set a control to a value that has been checked. This ends its glide, if it has one."""
        self.glides.pop(address, None)
        if address == "divisions":
            self._retune(value)
        elif address == "selected":
            self.select(value)
        else:
            self.console.set(address, value)
        self._follow_console()

    def glide(self, address: str, start: float, end: float, beats: float) -> None:
        self.glides.pop(address, None)
        self.console.set(address, end)  # widens the fader for the whole way
        if ticks := round(beats * TICKS):
            self.console.set(address, start)
            self.glides[address] = Glide(start, end, self.transport.tick, ticks)

    def _perform(self, cue: Cue) -> None:
        match cue:
            case Step(address, value) if address.endswith(".eq_all"):
                self.console.set_bands(address, value)
            case Step(address, value) if address in ACTIONS:
                ACTIONS[address](self, value)
            case Step(address, value) if address in self.console.values:
                self.set(address, value)
            case Step(address):
                raise UserError(f"{address} cannot be used here; leave it out")
            case Key(number, 0, ago):
                self.keys.release(self, number, -ago)
            case Key(number, velocity, ago):
                self.keys.press(self, number, velocity, -ago)
                if self.console["keys.mode"] == "hold":
                    self.console.set("track.notes.hold", self.keys.chord_notes(self.tonality))
                    self.console.set("track.notes.on", True)
            case Refield(divisions, state, running) if divisions == self.console.divisions:
                self.annealer.cancel_all()
                state.put_in(self.chain)
                if running is not None:
                    self.console.set("running", running)
            case Recall(preset, beats):
                self._recall(preset, beats)

    def _recall(self, preset: Preset, beats: float) -> None:
        old, tick = self.console, self.transport.tick
        ticks = round(beats * TICKS) if preset.divisions == old.divisions else 0
        fading = self.morph.interrupted(old, tick) if self.morph else [(1.0, old)]
        self._retune(preset.divisions)
        self.console = Console(preset.divisions)
        kept = (c.address for c in old.controls.values() if c.scope in (Scope.KEPT, Scope.RIG))
        self.console.update({a: old[a] for a in kept if a != "selected" or old.divisions == preset.divisions})
        self.console.update(preset.values)
        self.name, self.about, self.script = preset.name, preset.about, list(preset.script)
        self.glides, self.morph = {}, None
        self.annealer.cancel_all()
        if "selected" in preset.values:
            self.progression = Progression()
        released = FieldState.released(preset.divisions)
        if ticks:
            # Stored sets would jump, so they wait until the mix has arrived.
            released.put_in(self.chain)
            self.morph = Morph(Glide(0, 1, tick, ticks), fading, preset.state)
            for address, value in preset.values.items():
                if address.endswith(_GLIDING) and value != old[address]:
                    self.glide(address, old[address], value, beats)
        else:
            (preset.state or released).put_in(self.chain)
        self._follow_console()
        self._follow_script()

    def _retune(self, divisions: int) -> None:
        if divisions != self.console.divisions:
            self.sounding.stop_all()
            self.console, self.chain = self.console.retuned(divisions), Chain(divisions, self.seed)
            self.annealer, self.progression, self.morph = Annealer(), Progression(), None
            self.voices = {voice.name: voice() for voice in VOICES}

    def _follow_script(self) -> bool:
        """Take the next of a preset's steps, as far as one that needs time. Says whether any was taken.

        They wait for a morph to end, since they are written for the preset's own mix.
        """
        before = len(self.script)
        while self.script and not (self.annealer.busy or self.morph or "beta" in self.glides):
            cue = self.script.pop(0)
            try:
                self._perform(self.console.check(cue) if isinstance(cue, Step) else cue)
            except UserError:  # the performer has changed the divisions under it
                self.script.clear()
        return len(self.script) < before

    def _glide(self) -> None:
        tick = self.transport.tick
        for address, glide in list(self.glides.items()):
            self.console.set(address, glide.at(tick))
            if tick >= glide.first_tick + glide.ticks:
                self.set(address, glide.end)
        if self.morph and self.morph.progress.at(tick) >= 1:
            if self.morph.state:
                self.morph.state.put_in(self.chain)
            self.morph = None

    def _move_to(self, tonality: Tonality) -> None:
        self.console.set("tonic", tonality.tonic)
        self.console.set("selected", tonality.scale)
        self._follow_console()

    def _follow_console(self) -> None:
        """Bring time and the sounding notes into line with the controls."""
        console, transport = self.console, self.transport
        if console["tempo"] != transport.tempo:
            transport.set_tempo(console["tempo"])
        if console["beats_per_bar"] != transport.beats_per_bar:
            transport.set_meter(console["beats_per_bar"])
        tonality = Tonality(console["tonic"], console["selected"])
        if tonality != self.tonality:
            self.tonality = tonality
            self.sounding.stop_all(lambda n: n.voice != Keys.name and tonality.note_at(n.pitch) is None)
        stopped = not console["playing"]
        self.sounding.stop_all(
            lambda n: not console[f"{n.voice}.level"] or (stopped and n.voice != Keys.name)
        )
        self.keys.damp(self)
