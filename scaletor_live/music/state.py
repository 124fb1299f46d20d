"""All that the instrument holds, and the small changes that keep its pieces in step."""

from collections.abc import Callable
from functools import cached_property
from random import Random
from typing import Any, cast

from scaletor_engine import Scale

from ..controls.control import Control, Scope, Step, Value
from ..controls.declared.field import DIVISIONS
from ..controls.declared.form import MUTE_QUANTIZE
from ..controls.declared.scale import ANCHOR, CHORD, HARMONY_BEATS, NEXT, SELECTED, TONIC
from ..controls.declared.time import BEAT, BEAT_GROUPS, PLAYING, TEMPO
from ..controls.handling import handles
from ..controls.status import MAIN, RHYTHM, GrooveStatus
from ..controls.values import Values
from ..errors import UserError
from ..theory.chord_symbols import NO_CHORD
from ..theory.tonality import Tonality
from .changes.chart_player import ChartPlayer
from .changes.harmony import Harmony, period
from .changes.over_chords import band_chord
from .changes.progression import Progression
from .console.console import Console
from .console.ramp import Ramps
from .events import TICKS, Event, Motion
from .fields.context import FieldContext
from .fields.field import Field
from .fields.specs import FIELDS
from .form.arranger import Arranger
from .form.count_in import CountIn
from .form.force import force_of
from .form.form import FormPlayer
from .form.mutes import Mutes
from .moments.captured import Captured, Recalling
from .moments.scene import Recall, Scene, SetField
from .notes.energy import chance, coldness
from .notes.sounding import Sounding
from .remembered import Remembered
from .rhythm.groove import Groove
from .rhythm.swing import Swing, swing_asked
from .scale_run import ScaleRun
from .transport import Transport
from .voices import VOICES, Drums, Keys
from .voices.voice import BandChord, NextChord, Voice


class State:
    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.name = self.about = self.identity = ""
        self.console = console = Console()
        self.script: list[Step | SetField] = []
        self.events: list[Event] = []
        self.relocations = self.endings = 0
        self.tonality = Tonality(console[TONIC], console[SELECTED])

        self.transport = transport = Transport()
        self.sounding = Sounding(transport, self.events.append, self._force_of)
        self.ramps = Ramps(console, transport)
        self.fields = {spec.prefix: Field(spec, seed, console, transport, self.ramps) for spec in FIELDS}
        self.form = FormPlayer(console, transport)
        self.arranger = Arranger(console, self.ramps, self.form)
        self.count_in = CountIn()
        self.scale_run = ScaleRun()
        self.mutes = Mutes()
        self.chart = ChartPlayer(console, transport, self.form, self.field)
        self.progression = Progression()
        self.harmony = Harmony()
        self._chord = Remembered(lambda: self._chord_of(self.tonality, self.harmony.root))
        self.swing = Swing()
        self.groove = Groove(seed, console, transport, self.rhythms)
        self.voices = {voice.name: voice() for voice in VOICES}

    def __getitem__(self, control: Control[Value]) -> Value:
        value: Value = self.console.values[control.address]
        return value

    @cached_property
    def pieces(self) -> dict[str, Captured[Any]]:
        """Every attribute that is `Captured`, or a table of such, so that none can be forgotten."""
        held = (each.values() if isinstance(each, dict) else [each] for each in vars(self).values())
        return {piece.key: piece for group in held for piece in group if isinstance(piece, Captured)}

    @property
    def field(self) -> Field:
        """That of the scales."""
        return self.fields[MAIN]

    @property
    def rhythms(self) -> Field:
        return self.fields[RHYTHM]

    @property
    def drums(self) -> Drums:
        return cast(Drums, self.voices[Drums.name])

    @property
    def groove_status(self) -> GrooveStatus:
        return self.groove.status(swing_asked(self.console, self.transport), self.drums.is_filling)

    @property
    def is_swinging(self) -> bool:
        return self.swing.lag > 0

    @property
    def starts_a_section(self) -> bool:
        return self.form.starts_a_section

    @property
    def ends_a_section(self) -> bool:
        return self.form.ends_a_section

    @property
    def keys(self) -> Keys:
        return cast(Keys, self.voices[Keys.name])

    @property
    def heat(self) -> float:
        return self.field.heat

    @property
    def coldness(self) -> float:
        return coldness(self.heat)

    @property
    def coming(self) -> tuple[Tonality, int] | None:
        """The next scale, once it has been chosen, and the ticks until it."""
        if change := self.chart.next_change(self.tonality):
            return change[:2] if change[2] else None
        then = self.progression.next_tonality(self.tonality, self.console)
        return (then, self.progression.due - self.transport.position) if then else None

    @property
    def chord(self) -> BandChord:
        return self._chord.given(
            self.tonality, self.harmony.root, self.console.revision, self.chart.is_leading
        )

    @property
    def moving_chord(self) -> tuple[int, ...]:
        """None while the tonality's own symbol stands for what the band plays."""
        return self.chord.notes if self[HARMONY_BEATS] and not self._is_written(self.tonality) else ()

    @property
    def next_chord(self) -> NextChord | None:
        """None if the band keeps to one chord."""
        ticks, change = period(self.console), self.chart.next_change(self.tonality)
        if self._is_written(self.tonality) or self.form.now.bar.is_landing:
            ticks = 0
        ticks -= ticks and self.transport.in_meter % ticks
        if change and (not ticks or change[1] <= ticks):
            return NextChord(self._chord_of(change[0], 0, is_charted=True), *change[:2])
        if not ticks:
            return None
        coming = self.coming
        then = coming[0] if coming and coming[1] <= ticks else self.tonality
        return NextChord(self._chord_of(then, self.harmony.next_root), then, ticks)

    @property
    def motion(self) -> Motion:
        transport = self.transport
        return Motion(
            transport.tick, transport.now, self[PLAYING], transport.position, transport.quarter_ticks
        )

    @property
    def scene(self) -> Scene:
        """The music as it stands or, in mid-morph, as it is going to."""
        values = self.console.values_of(lambda control: control.in_presets)
        values |= self.ramps.goals | self.arranger.beneath
        saved = {
            key: kept for piece in self.pieces.values() for key, kept in piece.saved(self.console).items()
        }
        states = {prefix: field.scene_state for prefix, field in self.fields.items()}
        return Scene(self.name, values, states, about=self.about, saved=saved, identity=self.identity)

    def is_heard(self, voice: type[Voice]) -> bool:
        return bool(self[voice.level]) and voice.name not in self.mutes.silent

    def pitches_within(self, ticks: float, but: str = "") -> list[float]:
        """What sounds, and what the voices are about to play."""
        heard = (voice for name, voice in self.voices.items() if name != but and self.is_heard(type(voice)))
        return sorted(
            {*self.sounding.pitched(but), *(p for voice in heard for p in voice.coming_pitches(self, ticks))}
        )

    def read(self, address: str) -> Any:
        """The value of any control by its address, the read-only ones too."""
        control = self.console.control(address)
        if control.scope is Scope.ACTION:
            raise UserError(f"{address} is an action and has no value; ask for a control, such as beta")
        return self[control] if control.has_value else self._readings()[control]()

    def chance(self, *about: object) -> Random:
        return chance(self.seed, *about)

    def set(self, control: Control[Value], value: Value) -> None:
        """Set a control to a value that has been checked. Its ramp and its section let go of it."""
        self.ramps.end(control)
        self.arranger.let_go(control)
        if control == TONIC and not self.chart.is_leading:
            self.harmony.written, self.progression.home_tonic = None, ""
        self.console.set(control, value)
        self.follow_console()

    def select(self, scale: Scale | Tonality) -> None:
        self.progression.choose_by_hand()
        self.move_to(scale if isinstance(scale, Tonality) else self.tonality.moved_to(scale, self[ANCHOR]))

    def move_to(self, tonality: Tonality) -> None:
        self.console.set(TONIC, tonality.tonic)
        self.console.set(SELECTED, tonality.scale)
        self.harmony.written = tonality.chord
        self.follow_console()

    def locate(self, position: int) -> None:
        self.form.locate(position)
        self.relocations += 1
        for piece in self.pieces.values():
            piece.relocate()

    @handles(DIVISIONS)
    def retune(self, divisions: int) -> None:
        if divisions != self.console.divisions:
            self.console.retune(divisions)
            for piece in self.pieces.values():
                piece.retune()
            self.follow_console()

    def take_controls(self, scene: Scene) -> None:
        self.retune(scene.divisions)
        self.console.update({a: value for a, value in scene.values.items() if a in self.console.values})
        self.name, self.about, self.identity, self.script = (
            scene.name,
            scene.about,
            scene.identity,
            [*scene.script],
        )

    def recall(self, cue: Recall) -> None:
        """Make a scene the present one, all at once. A morph is only a fade from what was heard before."""
        before = Values(self.console.values)
        self.take_controls(cue.scene)
        self.follow_fields()
        how = Recalling(
            cue.scene,
            before,
            round(cue.beats * TICKS) * (before[DIVISIONS] == cue.scene.divisions),
            cue.glides_tempo,
        )
        for piece in self.pieces.values():
            piece.recall(how)
        self.mutes.follow(self.console)
        self.follow_console()

    def follow_console(self) -> None:
        """Bring the fields, the tempo and the sounding notes into line with the controls."""
        voices = self.voices
        self.follow_fields()
        if self[TEMPO] != self.transport.tempo:
            self.transport.set_tempo(self[TEMPO])
        if self[MUTE_QUANTIZE] == "now" or not self[PLAYING] or self.transport.in_bar == 0:
            self.mutes.follow(self.console)
        before, self.tonality = self.tonality, Tonality(self[TONIC], self[SELECTED], self.harmony.written)
        tonality = self.tonality
        if (tonality.tonic, tonality.scale) != (before.tonic, before.scale):
            self.sounding.stop_all(
                lambda note: not voices[note.voice].is_played_by_hand and tonality.note_at(note.pitch) is None
            )
        self.sounding.stop_all(
            lambda note: (
                not self.is_heard(type(voices[note.voice]))
                or not (self[PLAYING] or voices[note.voice].is_played_by_hand)
            )
        )
        self.keys.damp(self)

    def follow_fields(self) -> None:
        context = FieldContext.of(self.console, self.form.metre, self.groove.scales)
        for field in self.fields.values():
            field.follow(context)

    def follow_meter(self) -> None:
        """Only as time moves on, so that a change which is taken back at once moves no bar line."""
        transport, metre = self.transport, self.form.metre
        if metre.beats != transport.beats_per_bar:
            transport.set_meter(metre.beats)
        transport.beat_unit, transport.grouping = metre.unit, self[BEAT_GROUPS]

    def _force_of(self, voice: str) -> float:
        return (
            1.0 if self.voices[voice].is_played_by_hand else force_of(self.console, self.form, self.transport)
        )

    def _is_written(self, tonality: Tonality) -> bool:
        """A chord that the player has typed gives way if the band has chords of its own to move through."""
        return bool(tonality.chord) and (self.chart.is_leading or not self[HARMONY_BEATS])

    def _chord_of(self, tonality: Tonality, root: int, is_charted: bool = False) -> BandChord:
        written = tonality.chord if is_charted or self._is_written(tonality) else None
        if written and written != NO_CHORD:
            return band_chord(written, tonality)
        chord = BandChord.of(self.harmony.chord(tonality.scale, self.console, 0 if written else root))
        return chord._replace(upper=(), is_written=True) if written else chord

    def _readings(self) -> dict[Control, Callable[[], object]]:
        return {
            BEAT: lambda: self.transport.position / TICKS,
            CHORD: lambda: ",".join(map(str, self.chord.notes)),
            NEXT: lambda: (coming := self.coming) and coming[0].scale,
            **{control: read for field in self.fields.values() for control, read in field.readings.items()},
        }
