"""Takes every step, and hands it to whoever its declaration names."""

from collections import deque
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from ..controls.control import Control, Handler, Scope, Step
from ..controls.status import Status
from ..errors import UserError, printable
from ..library import presets, shelf
from ..library.sequences import first_symbol_rule
from ..library.set_lists import SetList, load_set_list
from ..library.shelf import Listing
from ..music.cues import Key
from ..music.events import TICKS, Event
from ..music.instrument import Instrument
from ..music.scene import Preset
from .editor import Editor
from .listening import Listening
from .recalls import Recalls
from .sender import LOCAL, Jobs, Notify, Sender
from .status import status_of
from .tap import Taps

Actions = dict[str, Callable[[Any, Sender], None]]
"""By address, what takes a step's checked value."""

TRACE_LENGTH = 256
_TRACE_STRIDE = TICKS // 4


class Session:
    """A performance that is being played. `Replay` is one that is played back."""

    is_live = True
    length: int | None = None  # in ticks, if it ends by itself

    def __init__(self, instrument: Instrument, notify: Notify = lambda text: None) -> None:
        self.notify = notify
        self.editor = Editor(instrument)
        self.recalls = Recalls(self.editor, notify)
        self.shelf: list[Listing] = []
        self.rig_changes: dict[str, Any] = {}  # that the player has made, for the stage to store
        self.trace: deque[int] = deque(maxlen=TRACE_LENGTH)
        self.finished = False
        self.wall_clock: Callable[[], float] = lambda: self.now
        self.actions: dict[Handler, Actions] = {Handler.SESSION: self._own_actions(), Handler.STAGE: {}}
        self._taps, self._listening = Taps(), Listening()
        self._status: Status | None = None

    @property
    def instrument(self) -> Instrument:
        return self.editor.instrument

    @property
    def jobs(self) -> Jobs:
        return self.recalls.jobs

    @property
    def now(self) -> float:
        """The time of the next tick, in seconds."""
        return self.instrument.transport.now

    @property
    def seconds_a_beat(self) -> float:
        return 60 / self.instrument.transport.tempo

    @property
    def seconds_a_tick(self) -> float:
        return self.seconds_a_beat / TICKS

    @property
    def is_played_out(self) -> bool:
        """Whether it has come to its own end, so that its last notes may ring."""
        return False

    @property
    def status(self) -> Status:
        self._status = self._status or self._make_status()
        return self._status

    @property
    def values(self) -> dict[str, Any]:
        """The controls as a player should see them."""
        return self.instrument.console.values

    @property
    def stage_actions(self) -> dict[Handler, Actions]:
        return {Handler.STAGE: self.actions[Handler.STAGE]}

    @property
    def own_rig(self) -> dict[str, Any]:
        """The rig as the player has set it."""
        return self.instrument.console.values_of(lambda control: not control.in_presets)

    def take_over_rig(self, rig: dict[str, Any]) -> None:
        for address, value in rig.items():
            if address != "playing" and value != self.values[address]:
                self.do(Step(address, value))
        self.rig_changes = {}

    def silence(self) -> None:
        """Stop, and forget the keys that were down."""
        self.do(Step("playing", False))
        self.do(Step("panic"))
        self.tick()
        self.instrument.restate()

    def see_shelf(self, listed: list[Listing]) -> None:
        """The preset that is playing may have been renamed or described."""
        self.shelf, self._status, instrument = listed, None, self.instrument
        for item in listed:
            if item.file == instrument.file and item.readable and self.is_live:
                instrument.name, instrument.about = item.name, item.about

    def begin(self, preset: Preset, entry: int | None = None) -> None:
        self.recalls.begin(preset, entry)
        self.instrument.follow_meter()

    def do(self, step: Step, sender: Sender = LOCAL) -> None:
        console = self.instrument.console
        step, self._status = console.check(step), None
        control = console.controls[step.address]
        self._take(control, step, sender)
        if control.scope is Scope.RIG:
            self.rig_changes[step.address] = step.value

    def hear(self, notes: Collection[int]) -> None:
        """The pitch classes that sound at the input just now."""
        self._listening.hear(notes, self.now)

    def play_key(self, key: Key) -> list[Event]:
        self.instrument.apply(key)
        self._listening.play(key)
        return self.instrument.take_events()

    def tick(self) -> list[Event]:
        instrument, self._status = self.instrument, None
        self.recalls.tick()
        if self.is_live:
            self._listening.tick(instrument)
        if instrument.transport.tick % _TRACE_STRIDE == 0:
            self.trace.append(instrument.chain.on_count)
        instrument.tick()
        return instrument.take_events()

    def end(self) -> list[Event]:
        self.instrument.sounding.stop_all()
        return self.instrument.take_events()

    def _take(self, control: Control, step: Step, sender: Sender) -> None:
        if control.handler is Handler.INSTRUMENT:
            relocations = self.instrument.relocations
            self.editor.edit(step, control)
            if self.instrument.relocations != relocations and self.instrument.transport.position == 0:
                self.recalls.start_entry_again()
        elif act := self.actions[control.handler].get(step.address):
            act(step.value, sender)
        else:
            raise UserError(f"{step.address} cannot be used here; leave it out")

    def _make_status(self) -> Status:
        return status_of(self.editor, self.recalls, self.shelf)

    def _own_actions(self) -> Actions:
        recalls, editor = self.recalls, self.editor
        return {
            "recall": recalls.by_name,
            "slot": recalls.by_slot,
            "entry": recalls.by_entry,
            "next_preset": lambda _, sender: recalls.step(1, sender),
            "previous_preset": lambda _, sender: recalls.step(-1, sender),
            "undo": lambda *_: editor.undo(),
            "redo": lambda *_: editor.redo(),
            "save": self._save,
            "set_list": self._open_set_list,
            "reread": lambda _, sender: self.jobs.run(shelf.listings, self.see_shelf, sender),
            "first_symbol_rule": self._first_symbol_rule,
            "divisions": self._retune,
            "tempo": lambda tempo, _: self._set_tempo(tempo),
            "tap": lambda *_: self._set_tempo(self._taps.tempo_after(self.wall_clock())),
            "quit": lambda *_: setattr(self, "finished", True),
        }

    def _first_symbol_rule(self, name: str, sender: Sender) -> None:
        console = self.instrument.console
        divisions, control = console.divisions, console.controls["first_symbol_rule"]
        self.jobs.run(
            lambda: first_symbol_rule(name, divisions, sender.folder),
            lambda cue: self.editor.edit(cue, control),
            sender,
        )

    def _open_set_list(self, name: str | None, sender: Sender) -> None:
        def read() -> SetList | None:
            set_list = load_set_list(name, sender.folder) if name else None
            for entry in set_list.entries if set_list else ():
                self.recalls.admitted(entry.preset)
            return set_list

        self.jobs.run(read, self.recalls.change_to, sender)

    def _retune(self, divisions: int, sender: Sender) -> None:
        step, control = Step("divisions", divisions), self.instrument.console.controls["divisions"]
        self.jobs.run(
            lambda: self.recalls.admit(divisions), lambda _: self.editor.edit(step, control), sender
        )

    def _set_tempo(self, tempo: float | None) -> None:
        if self.editor.keeps_tempo:
            raise UserError("the outside clock sets the tempo; change it there")
        if tempo:
            self.editor.edit(Step("tempo", tempo), self.instrument.console.controls["tempo"])

    def _save(self, name: str | None, sender: Sender) -> None:
        playing, edits = self.instrument.scene, self.editor.edits

        def write() -> tuple[Preset, list[Listing]]:
            named = printable(name).strip() if name else ""
            named = named or presets.fresh_name(playing.name)
            # A description belongs to the preset that is written over, not to the one that was recalled.
            own = (
                item.about
                for item in shelf.listings()
                if item.is_users and item.readable and item.name == named
            )
            preset = playing.as_preset(named, next(own, ""))
            return replace(preset, file=shelf.file_of(presets.save(preset))), shelf.listings()

        def saved(result: tuple[Preset, list[Listing]]) -> None:
            preset, listed = result
            if self.instrument.name == playing.name:
                self.instrument.name, self.instrument.file = preset.name, preset.file
                self.editor.place = replace(self.editor.place, is_edited=self.editor.edits != edits)
            self.see_shelf(listed)
            self.recalls.take_up(preset)
            self.notify(f'Saved "{preset.name}".')

        self.jobs.run(write, saved, sender)
