"""Makes a scene the present one, all at once. A morph is only a fade from what was heard before."""

from ..controls.control import Scope
from .console import Console
from .events import TICKS
from .field_state import FieldState, pack
from .harmony import Harmony
from .morph import Morph
from .progression import Progression
from .ramp import Ramp
from .scale_field import Crossing
from .scene import Recall, Scene
from .state import State

_MOST_HELD_STILL = 1 << 16  # scales, each of which is put back in every tick of a morph


def recall(state: State, cue: Recall) -> None:
    scene, old, tick = cue.scene, state.console, state.transport.tick
    ticks = round(cue.beats * TICKS) if scene.divisions == old.divisions else 0
    fading = state.morph.interrupted(old, tick) if state.morph else ((1.0, old),)
    was_still = not old["running"] or bool(state.field.crossing and state.field.crossing.still)
    take_controls(state, scene)
    state.ramps, state.morph, state.field.crossing = {}, None, None
    state.annealer.cancel_all()
    state.chain.visits = max(state.chain.visits, scene.visits)
    if "selected" in scene.values:
        state.progression, state.harmony = Progression(), Harmony()
    goal = scene.state or FieldState.released(scene.divisions)
    if ticks:
        is_held = was_still and state.console["running"] and state.chain.space.size <= _MOST_HELD_STILL
        still = pack(state.chain.on) if is_held else None
        state.morph = Morph(Ramp(0, 1, tick, ticks), fading)
        state.field.crossing = Crossing(goal, state.chance("morph", tick).getrandbits(62), still=still)
        for address, value in scene.values.items():
            if old.controls[address].glides and value != old[address]:
                state.ramp(address, old[address], value, cue.beats)
    else:
        state.field.put(goal)
    state.follow_console()


def take_controls(state: State, scene: Scene) -> None:
    """On a console of their own, since a morph goes on reading the one before."""
    state.retune(scene.divisions)
    console = Console(scene.divisions)
    console.update(state.console.values_of(lambda control: control.scope is not Scope.MUSIC) | scene.values)
    state.console, state.script = console, list(scene.script)
    state.name, state.about, state.file = scene.name, scene.about, scene.file
