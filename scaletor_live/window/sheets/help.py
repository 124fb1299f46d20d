"""The words of the instrument, and the keys."""

from functools import partial

from .. import theme, tour, widgets
from ..canvas import Box
from ..keys import shortcuts
from ..sheet import Sheet
from ..ui import Ui
from .parts import paragraph, tabs

_WORDS = {
    "β (beta)": "How cold it is. At 0 every scale flickers and the music is noise. Raise it, and only the "
    "scales that the tracks ask for stay On. Anneal moves it for you.",
    "Track": "One wish about scales, such as few half steps. Its fader says how much that wish counts. "
    "A violet track adds its vote, and a green one has a veto.",
    "Equalizer": "Each track has a band for each size of scale. Those of the track Scale size raise and "
    "thin the columns directly.",
    "Subspace": "Keeps the scales that are On, and takes all others out of play. Keep, under a column, does "
    "so for that column. Release others brings them back.",
    "Freeze": "Holds the scales that are On, like a sustain pedal. New scales can join them. "
    "Release frozen lets them go.",
    "Magnetic": "Compares scales with the frozen ones. Freeze a scale that you like, and the tracks for "
    "modes or neighbours gather its relatives.",
    "Evolve and Scramble": "While Evolve is lit, scales go On and Off. Without it they stand still, and "
    "the band plays on. Scramble turns each On or Off by chance.",
    "Find": "Takes a name, steps, or conditions such as “5 notes, no half steps, has the fifth”. "
    "The arrows beside the count step through what it finds.",
    "Favourites": "The star keeps a scale across presets and restarts. Favourites, under the picture, shows "
    "them and can make them the subspace.",
}
_MOUSE = {
    "Shift + drag": "Move a fader finely",
    "Click a number": "Type it",
    "Double click": "Put a fader back to its default",
    "Right click": "MIDI learn",
    "Drop a file": "A preset, lead sheet, set list or sequence",
}


class WordsHelp(Sheet):
    name, title = "help", "Help"

    def draw(self, box: Box) -> None:
        ui = self.ui
        _tabs(ui, box)
        places = [place for row in box.rows(3, 6) for place in row.columns(3, 28)]
        for place, (word, meaning) in zip(places, _WORDS.items(), strict=True):
            ui.canvas.text(word, (place.x, place.y + 14), 15, theme.ON, bold=True)
            paragraph(ui, place._replace(y=place.y + 30), meaning, theme.TEXT, 13.5)


class KeysHelp(Sheet):
    name, title = "keys", "Help"

    def draw(self, box: Box) -> None:
        ui = self.ui
        _tabs(ui, box)
        lines = [*((key.label, key.help) for key in shortcuts(ui) if key.label), *_MOUSE.items()]
        rows = -(-len(lines) // 2)
        for number, (label, help) in enumerate(lines):
            column, y = box.columns(2, 20)[number // rows], box.y + 10 + number % rows * min(32, box.h / rows)
            ui.canvas.text(label, (column.x + 140, y), 13, theme.ON, align=1)
            ui.canvas.text(help, (column.x + 156, y), 13, room=column.w - 156)


def _tabs(ui: Ui, body: Box) -> None:
    *places, again = Box(body.x + 220, body.y - 40, 360, 26).columns(3, 6)
    tabs(ui, places, {ui.sheet(WordsHelp): "Words", ui.sheet(KeysHelp): "Keys"})
    widgets.button(
        ui,
        again,
        "Take the tour",
        "tour",
        partial(tour.start, ui),
        "β, the drums, a style, a track and a save.",
    )
