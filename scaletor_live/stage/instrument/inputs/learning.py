"""MIDI learn, and changes to what has been learnt. Bindings are numbered from 1, the oldest first."""

from functools import partial

from scaletor_controllers.hub import Hub
from scaletor_controllers.learn import Binding, Lesson

from ....controls.declared.rig import LEARN, REASSIGN, RELEARN, UNLEARN
from ....controls.handling import handles
from ....controls.kinds import Whole
from ....errors import UserError, at
from ....library import layouts
from ....session.performance import Surroundings
from ....session.rig_state import Learnt
from ....session.sender import LOCAL, Sender
from .surface_targets import SurfaceTargets


class Learning:
    def __init__(self, hub: Hub, targets: SurfaceTargets, around: Surroundings) -> None:
        self._hub, self._targets, self._jobs, self._notify = hub, targets, around.jobs, around.notify
        hub.bindings, hub.on_learnt = layouts.load_learnt(self._notify), self._save
        self._known = [*hub.bindings]

    def listed(self) -> list[Learnt]:
        rows = []
        for binding in self._hub.bindings:
            surface, source = self._hub.surface_of(binding.device), binding.element.source
            control = surface.name_of(source) if surface else str(source)
            rows.append(Learnt(binding.device, control, binding.target, surface is not None))
        return rows

    @handles(LEARN)
    def _learn(self, target: str | None, sender: Sender) -> None:
        self._start_lesson(target)

    def _start_lesson(self, target: str | None, replaces: Binding | None = None) -> None:
        if target:
            layouts.check_target(target)
            self._notify(f"Learning {target}: move a fader, turn a knob to the right, or press a pad.")
        self._hub.lesson = Lesson(target, self._targets.wants_button(target), replaces) if target else None

    @handles(RELEARN)
    def _relearn(self, number: int, sender: Sender) -> None:
        binding = self._hub.bindings[self._place(number)]
        self._start_lesson(binding.target, binding)

    @handles(REASSIGN)
    def _reassign(self, text: str, sender: Sender) -> None:
        number, _, target = text.partition(" ")
        with at("reassign"):
            place = self._place(number)
            layouts.check_target(target := target.strip())
        before = self._hub.bindings[place]
        self._hub.reassign(place, target)
        self._notify(f"{before.element.source} of {before.device} is {target}, in place of {before.target}.")

    @handles(UNLEARN)
    def _unlearn(self, number: int | None, sender: Sender) -> None:
        forgotten = self._hub.unlearn(self._place(number) if number else -1)
        if forgotten is None:
            raise UserError("nothing has been learnt, so there is nothing to take back")
        self._notify(f"Forgot {forgotten.element.source} of {forgotten.device}.")

    def _place(self, number: object) -> int:
        if not self._hub.bindings:
            raise UserError("nothing has been learnt; learn a knob first")
        return Whole(1, len(self._hub.bindings)).read(number) - 1

    def _save(self) -> None:
        self._known += [binding for binding in self._hub.bindings if binding not in self._known]
        save = partial(layouts.save_learnt, [*self._hub.bindings], [*self._known])
        self._jobs.run(save, lambda _: None, LOCAL)
