"""MIDI learn, and changes to what has been learnt. Bindings are numbered from 1, the oldest first."""

from functools import partial

from scaletor_controllers.hub import Hub
from scaletor_controllers.learn import Binding, Lesson

from ...controls.kinds import Whole
from ...errors import UserError, at
from ...library import layouts
from ...session.rig_state import Learnt
from ...session.sender import LOCAL
from ...session.session import Actions
from .desk import SessionDesk


class Learning:
    def __init__(self, hub: Hub, desk: SessionDesk) -> None:
        self._hub, self._desk, self._notify = hub, desk, desk.session.notify
        hub.bindings, hub.on_learnt = layouts.load_learnt(self._notify), self._save
        self._known = [*hub.bindings]

    @property
    def actions(self) -> Actions:
        return {
            "learn": lambda target, _: self._learn(target),
            "unlearn": lambda number, _: self._unlearn(number),
            "relearn": lambda number, _: self._relearn(number),
            "reassign": lambda text, _: self._reassign(text),
        }

    def listed(self) -> list[Learnt]:
        rows = []
        for binding in self._hub.bindings:
            surface, source = self._hub.surface_of(binding.device), binding.element.source
            control = surface.name_of(source) if surface else str(source)
            rows.append(Learnt(binding.device, control, binding.target, surface is not None))
        return rows

    def _learn(self, target: str | None, replaces: Binding | None = None) -> None:
        if target:
            layouts.check_target(target)
            self._notify(f"Learning {target}: move a fader, turn a knob to the right, or press a pad.")
        self._hub.lesson = Lesson(target, self._desk.wants_button(target), replaces) if target else None

    def _relearn(self, number: int) -> None:
        binding = self._hub.bindings[self._place(number)]
        self._learn(binding.target, binding)

    def _reassign(self, text: str) -> None:
        number, _, target = text.partition(" ")
        with at("reassign"):
            place = self._place(number)
            layouts.check_target(target := target.strip())
        before = self._hub.bindings[place]
        self._hub.reassign(place, target)
        self._notify(f"{before.element.source} of {before.device} is {target}, in place of {before.target}.")

    def _unlearn(self, number: int | None) -> None:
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
        self._desk.session.jobs.run(save, lambda _: None, LOCAL)
