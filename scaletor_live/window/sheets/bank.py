"""Choosing a bank of sampled instruments, and the program in it that a voice plays."""

from functools import partial
from pathlib import Path

from ...controls.control import Control
from ...controls.declared.rig import BANK, NO_PORT
from ...controls.sound_kinds import Program
from ...library import banks
from ..ui import Ui
from .chooser import Chooser, Option


class BankChooser(Chooser):
    name, title = "banks", "Sampled instruments"
    prompt = "Choose a SoundFont, or drop one on the window"

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.found: list[Path] = []

    def open(self) -> None:
        super().open()
        self.ui.worker.run_slowly(banks.found, partial(setattr, self, "found"))

    def close(self) -> None:
        self.ui.sheets["sound"].open()

    def take_in(self, path: Path) -> None:
        """It is read first, so that a bad file leaves the bank as it was."""

        def choose(programs: dict[Program, str]) -> None:
            self.ui.do(BANK, str(path.absolute()))
            self.ui.say(f"The bank is now “{path.stem}”, which has {len(programs)} programs.")

        self.ui.worker.run_slowly(partial(banks.programs_of, path), choose)

    def options(self) -> list[Option]:
        ui, chosen = self.ui, self.ui[BANK]
        paths = dict.fromkeys([*self.found, *[Path(chosen)] * (chosen != NO_PORT)])
        options = [
            Option(_marked("The built-in sounds", chosen == NO_PORT), "", partial(ui.do, BANK, NO_PORT))
        ]
        options += [
            Option(_marked(path.stem, path == Path(chosen)), str(path), partial(self.take_in, path))
            for path in paths
        ]
        return [option for option in options if self.is_wanted(option.label)]


class ProgramChooser(Chooser):
    name, title = "programs", "The bank's programs"
    prompt = "Type a program's name or number"

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.address = ""
        self.programs: dict[Program, str] = {}

    def open_for(self, control: Control[str]) -> None:
        self.address, self.programs, choice = control.address, {}, self.ui[BANK]
        self.open()
        self.ui.worker.run_slowly(
            lambda: banks.programs_of(path) if (path := banks.named(choice)) else {},
            partial(setattr, self, "programs"),
        )

    def options(self) -> list[Option]:
        ui, control = self.ui, self.ui.console.controls.get(self.address)
        names = {"none": "The voice's timbre", **{str(each): name for each, name in self.programs.items()}}
        options = [
            Option(_marked(name, value == ui[control]), value, partial(ui.do, control, value))
            for value, name in names.items()
            if control and self.is_wanted(f"{value} {name}")
        ]
        return [*options, Option("Choose a bank…", ui[BANK], ui.sheet(BankChooser).open)]

    def close(self) -> None:
        self.ui.sheets["sound"].open()


def _marked(label: str, is_chosen: bool) -> str:
    return label + " (in use)" * is_chosen
