"""Finding a scale, a rhythm, or a sequence for the first symbol rule."""

from contextlib import suppress
from functools import partial

from ...controls.declared.field import FIRST_SYMBOL_RULE
from ...controls.declared.scale import SELECTED
from ...errors import UserError
from ...music.rhythm.controls import SELECTED_RHYTHM
from ...theory.catalogue import aliases, name_of, search
from ...theory.keys import read_key
from ...theory.rhythm_names import KNOWN_RHYTHMS, Gaps, read_rhythm, rhythm_name
from ...theory.tonality import Tonality
from ..ui import target_of
from .chooser import Chooser, Option

_MOST_FOUND = 200


class ScaleSearch(Chooser):
    name, title = "search", "Find a scale"
    prompt = "A name such as D dorian or Bbm, or steps such as 2 1 2 2"

    def options(self) -> list[Option]:
        ui = self.ui
        typed, selected = self.search.text, ui.status.tonality.scale
        found = search(typed, selected.divisions, _MOST_FOUND) if typed.strip() else selected.modes
        keys = []
        with suppress(UserError):
            tonic, scale = read_key(typed, selected.divisions)
            keys = [Tonality(tonic, scale)] if tonic else []
        return [
            Option(key.title, str(key.scale), partial(ui.select, key), f"{target_of(SELECTED)}={key}")
            for key in keys
        ] + [
            Option(
                name_of(s),
                "  ·  ".join([str(s), *aliases(s)]),
                partial(ui.do, SELECTED, s),
                target_of(SELECTED, s),
            )
            for s in found
        ]

    def why_empty(self) -> str:
        try:
            read_key(self.search.text, self.ui.console.divisions)
        except UserError as error:
            return str(error)
        return ""


class RhythmSearch(Chooser):
    name, title = "rhythms", "Known rhythms"
    prompt = "A name, gaps such as 3 3 2, or boxes such as x..x..x."

    def options(self) -> list[Option]:
        found = {name: gaps for name, gaps in KNOWN_RHYTHMS.items() if self.is_wanted(name)}
        with suppress(UserError):
            if (typed := read_rhythm(self.search.text)) not in found.values():
                found = {rhythm_name(typed) or "As typed": typed} | found
        return [self._option(name, gaps) for name, gaps in found.items()]

    def why_empty(self) -> str:
        try:
            read_rhythm(self.search.text)
        except UserError as error:
            return str(error)
        return ""

    def _option(self, name: str, gaps: Gaps) -> Option:
        detail = f"{' '.join(map(str, gaps))}  ·  {sum(gaps)} pulses"
        return Option(
            name, detail, partial(self.ui.do, SELECTED_RHYTHM, gaps), target_of(SELECTED_RHYTHM, gaps)
        )


class SequenceSearch(Chooser):
    name, title = "sequences", "First symbol rule"
    prompt = "Choose a sequence, or drop a text file on the window"

    def options(self) -> list[Option]:
        return [
            Option(name, "", partial(self.ui.do, FIRST_SYMBOL_RULE, name), target_of(FIRST_SYMBOL_RULE, name))
            for name in self.ui.rig.sequences
            if self.is_wanted(name)
        ]
