"""One moment of a performance, whole. Undo, the last state and the head of a take all hold this.

Making one copies little and encodes nothing, so it can be done between two ticks.
"""

from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..controls.control import Undo
from .annealer import Annealer
from .events import NoteOn
from .field_state import FieldState
from .harmony import Harmony
from .morph import Morph
from .progression import Progression
from .ramp import Ramp
from .recall import take_controls
from .scale_field import Crossing
from .scene import Recall, Scene
from .state import State
from .transport import Transport
from .voices import Voice


class Waiting(NamedTuple):
    """A recall that waits for the beat or the bar, and its entry if it is the set list's."""

    recall: Recall
    entry: int | None


@dataclass(frozen=True)
class Place:
    """Where a performance stands in its set list, and what it is about to recall."""

    set_list: str | None = None
    entry: int | None = None  # the last that was recalled
    is_on_list: bool = False  # that entry is what is playing
    bars_left: int | None = None  # of the entry, after the bar in hand
    waiting: Waiting | None = None
    upcoming: Scene | None = None  # the next entry, settled during this one's last bar
    # The names of its presets that the player has saved since it was read.
    saved_again: frozenset[str] = frozenset()
    is_edited: bool = False  # the player has changed the music since it was recalled or saved


@dataclass(frozen=True)
class Capture:
    """`scene` holds the controls and the field as they are heard; the rest says where they are going."""

    scene: Scene
    ramps: dict[str, Ramp]
    morph: Morph | None
    crossing: Crossing | None
    annealer: Annealer
    progression: Progression
    harmony: Harmony
    seed: int
    transport: Transport
    voices: dict[str, Voice]
    sounding: tuple[tuple[NoteOn, int | None], ...]
    place: Place = field(default_factory=Place)


class Restore(NamedTuple):
    """Brings back so much of a capture, while time and the rig go on as they are."""

    capture: Capture
    reach: Undo


class Change(NamedTuple):
    """A step of undo or redo. With no `reach`, it brings back only the recall that was waiting."""

    key: str
    capture: Capture
    reach: Undo | None


def capture(state: State, place: Place | None = None) -> Capture:
    values = state.console.values_of(lambda control: control.in_takes)
    heard, script = FieldState.of(state.chain), tuple(state.script)
    return Capture(
        scene=Scene(state.name, values, heard, script, state.about, state.file, visits=state.chain.visits),
        ramps=dict(state.ramps),
        morph=state.morph,
        crossing=state.field.crossing,
        annealer=deepcopy(state.annealer),
        progression=deepcopy(state.progression),
        harmony=deepcopy(state.harmony),
        seed=state.seed,
        transport=replace(state.transport),
        voices=deepcopy(state.voices),
        sounding=tuple(state.sounding.notes.values()),
        place=place or Place(),
    )


def unheard(moment: Capture) -> Capture:
    """Without what the input had heard."""
    values = moment.scene.values | {"heard.notes": frozenset(), "heard.tonic": -1}
    return replace(moment, scene=replace(moment.scene, values=values))


def revive(state: State, moment: Capture) -> None:
    """Make a new state go on exactly as the captured one would have."""
    vars(state.transport).update(vars(moment.transport))
    _restore_scene(state, moment, moment.scene)
    state.chain.visits = moment.scene.visits
    state.voices |= deepcopy(moment.voices)
    for note, until in moment.sounding:
        state.sounding.hold(note, until)


def restore(state: State, cue: Restore) -> None:
    moment, scene = cue.capture, cue.capture.scene
    if cue.reach is Undo.SCENE:
        controls = state.console.controls
        music = {a: value for a, value in scene.values.items() if a not in controls or controls[a].in_presets}
        _restore_scene(state, moment, replace(scene, values=music))
    elif scene.divisions == state.console.divisions:
        _restore_field(state, moment)
        if cue.reach is Undo.CHAIN:
            state.set("running", scene.values["running"])


def _restore_scene(state: State, moment: Capture, scene: Scene) -> None:
    """Ramps and the morph go on from where they were."""
    since = state.transport.tick - moment.transport.tick
    take_controls(state, scene)
    state.ramps = {address: ramp.later_by(since) for address, ramp in moment.ramps.items()}
    state.morph = moment.morph and replace(moment.morph, progress=moment.morph.progress.later_by(since))
    state.progression, state.harmony = deepcopy(moment.progression), deepcopy(moment.harmony)
    if state.transport.position != moment.transport.position:
        state.progression.coming = None  # its beat has gone by
    _restore_field(state, moment)
    state.chain.visits = max(state.chain.visits, scene.visits)
    state.follow_console()


def _restore_field(state: State, moment: Capture) -> None:
    assert moment.scene.state
    state.annealer, state.field.crossing = deepcopy(moment.annealer), None
    state.field.put(moment.scene.state)
    if state.morph:
        state.field.crossing = moment.crossing
    elif moment.crossing:  # that morph has ended since
        state.field.put(moment.crossing.goal)
