"""The words of the instrument, and the keys."""

from functools import partial

from .. import theme, tour, widgets
from ..canvas import Box
from ..keys import shortcuts
from ..sheet import Sheet
from ..ui import Ui
from .parts import paragraph, tabs

_WORDS = {
    "β (beta)": "How cold it is. At 0 every scale flickers and the music is noise. Raise it, "
    "and only the scales "
    "that the tracks ask for stay on.",
    "Track": "One wish about scales, such as few half steps. Its fader says how much that wish counts.",
    "Subspace": "Keeps the scales that are on now, and takes all others out of play, "
    "so that you can go on to "
    "choose among these. Release brings the others back.",
    "Freeze": "Holds the scales that are on now, like a sustain pedal. They stay on whatever you do, and new "
    "scales can join them. Release lets them go.",
    "Magnetic": "Makes the frozen scales the ones that others are compared with. "
    "Freeze a scale that you like, and "
    "the tracks for modes or neighbours gather its relatives.",
    "Master": "One switch for all the tracks. With it off none of them is heard, and their settings wait.",
}
_MOUSE = {
    "Shift + drag": "Move a fader finely",
    "Double click": "Back to the default",
    "Right click": "MIDI learn",
    "Drop a file": "A preset, lead sheet, set list or sequence",
}


class WordsHelp(Sheet):
    name, title = "help", "Help"

    def draw(self, box: Box) -> None:
        ui = self.ui
        _tabs(ui, box)
        places = [place for row in box.rows(3, 6) for place in row.columns(2, 36)]
        for place, (word, meaning) in zip(places, _WORDS.items(), strict=True):
            ui.canvas.text(word, (place.x, place.y + 14), 15, theme.ON, bold=True)
            paragraph(ui, place._replace(y=place.y + 30), meaning, theme.TEXT, 14)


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
        ui, again, "Take the tour", "tour", partial(tour.start, ui), "Melt, cool, filter and save."
    )
