"""The selected scale and the chord, and the next of each."""

import cmath
import math
import re

from scaletor_engine import Scale

from ...controls.declared.scale import ADVANCE_RULE, ANCHOR, TONIC
from ...music.voices import Arp, Keys
from ...theory.catalogue import aliases, name_of, ring_number
from ...theory.tonality import Tonality
from .. import study, theme, widgets
from ..canvas import Box
from ..shapes import on_circle
from ..sheets.search import ScaleSearch
from ..spot import Spot
from ..ui import Ui
from ..watching import by_outcome

_WHITE_KEYS = (0, 2, 4, 5, 7, 9, 11)
_LARGE, _SIDE = 26, 126
_BEFORE_CENTS = re.compile(r"(?=[+−]\d+¢)")
_MOST_CAPTIONS = 9  # with their cents, more would run into each other


def draw(ui: Ui, box: Box) -> None:
    inner, big = box.inset(16, 10), 1.5 if ui.state.stage else 1.0
    heading = inner._replace(h=88 * big)
    coming = Box(inner.x - 4, inner.bottom - 54 * big, inner.w + 8, 54 * big)
    middle = Box(inner.x, heading.bottom, inner.w, coming.y - heading.bottom - 6 * big)
    ui.patches.draw(_heading, heading, big)
    if not ui.state.stage:
        side = Box(middle.right - _SIDE, middle.centre[1] - 92, _SIDE, 184)
        middle = middle._replace(w=middle.w - _SIDE - 6)
        _keyboard(ui, side._replace(y=side.y + 2, h=40))
        ui.patches.draw(_controls, Box(side.x, side.y + 48, side.w, side.h - 48))
    _polygon(ui, middle, big)
    (count_in if ui.status.counting_in else _coming)(ui, coming, big)


def _heading(ui: Ui, box: Box, big: float) -> None:
    canvas, tonality, room = ui.canvas, ui.status.tonality, box.w
    canvas.fill(box, theme.PANEL)
    if not ui.state.stage:
        study.star(ui, Box(box.right - 30, box.y + 3, 30, 26), tonality.scale)
        room -= 36
    canvas.text(tonality.title, (box.x, box.y + 16 * big), _LARGE * big, theme.SELECTED, bold=True, room=room)
    _facts(ui, Box(box.x, box.y + 34 * big, box.w, 16 * big), tonality.scale)
    _chords(ui, Box(box.x, box.y + 52 * big, box.w, 36 * big), big)


def _facts(ui: Ui, box: Box, scale: Scale) -> None:
    """Those that only a theorist wants are told under the mouse."""
    facts = [f"{scale.length} note{'s' * (scale.length > 1)}"]
    facts += [f"steps {scale}"] * (str(scale) != name_of(scale))
    facts += [f"also called {alias}" for alias in aliases(scale)[:1]]
    ui.canvas.text("  ·  ".join(facts), (box.x, box.centre[1]), 12.5, theme.QUIET, room=box.w)
    more = [f"{len(scale.modes)} mode{'s' * (len(scale.modes) > 1)}"]
    more += [f"balance {scale.balance:.2f}, where 0 is perfect (the gold ring)"]
    more += [f"number {ring_number(scale)} in Ian Ring's catalogue"] * (scale.divisions == 12)
    ui.spots.append(Spot("facts", box, "  ·  ".join(more)))


def _chords(ui: Ui, box: Box, big: float) -> None:
    """Each keeps its own half, so that a player's eye need not look for it."""
    tonality, y = ui.status.tonality, box.centre[1]
    now, then = tonality.chord_label(() if tonality.chord else ui.status.moving_chord), _next_chord(ui)
    chords = ("chord", now, theme.NEIGHBOUR), ("next", then, theme.WARNING)
    for place, (word, label, colour) in zip(box.columns(2, 8), chords, strict=True):
        if label:
            used = ui.canvas.text(word, (place.x, y + 4 * big), 11.5 * big, theme.QUIET) + 7 * big
            _chord(ui, place._replace(x=place.x + used, w=place.w - used), label, colour, big)


def _chord(ui: Ui, box: Box, label: str, colour: theme.Colour, big: float) -> None:
    """One that has no symbol is given by its notes, which may need two lines."""
    notes, lines, size = label.split(), [label], _LARGE * big
    if len(notes) > 1 and ui.canvas.width(label, size) > box.w:
        half = math.ceil(len(notes) / 2)
        lines, size = [" ".join(notes[:half]), " ".join(notes[half:])], 14 * big
    for row, line in zip(box.rows(len(lines)), lines, strict=True):
        ui.canvas.text(line, (box.x, row.centre[1]), size, colour, bold=True, room=box.w)


def _next_chord(ui: Ui) -> str:
    if not ui.status.next_chord:
        return ""
    tonality, notes = ui.status.next_chord
    return tonality.chord_label(notes) if notes or tonality.chord else ""


@by_outcome
def _counted_beat(ui: Ui) -> int:
    """It leads up to the beat at which the band stands. A take is counted in by whole bars."""
    status = ui.status
    beat = (0 if status.take else status.beat) - (status.beats_to_start or 0)
    return math.floor(round(beat, 6)) % status.beats_per_bar


def count_in(ui: Ui, box: Box, big: float) -> None:
    beats, counted = ui.status.beats_per_bar, _counted_beat(ui)
    for beat, place in enumerate(box.columns(beats, 4)):
        face, ink = (theme.WARNING, theme.BACKDROP) if beat == counted else (theme.RAISED, theme.QUIET)
        ui.canvas.rounded(place, face, 7)
        ui.canvas.text(str(beat + 1), place.centre, min(30 * big, 0.7 * place.w), ink, align=0.5, bold=True)


@by_outcome
def _beats_to_next(ui: Ui) -> int:
    return math.ceil(ui.status.beats_to_next or 0)


@by_outcome
def _sounding(ui: Ui) -> set[int | None]:
    snapshot = ui.snapshot
    return {
        snapshot.status.tonality.note_at(pitch)
        for voice, pitch in snapshot.sounding
        if voice in (Arp.name, Keys.name)
    }


def _note_names(tonality: Tonality) -> list[str]:
    return tonality.note_captions if tonality.scale.length <= _MOST_CAPTIONS else tonality.note_labels


def _polygon(ui: Ui, box: Box, big: float) -> None:
    canvas, tonality, sounding = ui.canvas, ui.status.tonality, _sounding(ui)
    scale, radius = tonality.scale, min(box.w, box.h) / 2 - 27 * big
    canvas.polygon(box.centre, radius, scale, theme.SELECTED)
    corners = [on_circle(box.centre, radius, note / scale.divisions) for note in sorted(ui.status.chord)]
    if len(corners) > 1:
        canvas.line([*corners, corners[0]], theme.NEIGHBOUR)
    balance = on_circle(box.centre, radius * scale.balance, cmath.phase(scale.centre) / math.tau)
    canvas.dot(box.centre, 1.5, theme.QUIET)
    canvas.dot(balance, 4.5 * big, theme.ON, ring=1.5)
    for note, name in zip(scale.notes, _note_names(tonality), strict=True):
        turn, colour = note / scale.divisions, theme.WHITE if note in sounding else theme.TEXT
        label = on_circle(box.centre, radius + 19 * big, turn)
        size = (14 if scale.divisions <= 12 else 11.5) * big
        lines = _BEFORE_CENTS.split(name)
        for number, line in enumerate(lines):
            y = label[1] + size * (number - (len(lines) - 1) / 2)
            canvas.text(line, (label[0], y), size * (0.85 if number else 1), colour, align=0.5)
        if note in ui.status.chord:
            size = (6 if note == ui.status.chord[0] else 4.5) * big
            canvas.dot(on_circle(box.centre, radius, turn), size, theme.NEIGHBOUR)
        if note in sounding:
            canvas.dot(on_circle(box.centre, radius, turn), 9 * big, theme.WHITE, ring=1.6 * big)


def _controls(ui: Ui, box: Box) -> None:
    ui.canvas.fill(box, theme.PANEL)
    tonic, anchor, rule, hear, search = box.rows(5, 4)
    widgets.stepper(ui, tonic, TONIC, "Tonic {}")
    widgets.cycler(ui, anchor, "Modes keep tonic" if ui[ANCHOR] else "Modes keep notes", ANCHOR)
    study.play_button(ui, hear)
    widgets.cycler(ui, rule, f"Advance: {ui[ADVANCE_RULE]}", ADVANCE_RULE)
    help = "Find scales by name, by steps, or by conditions such as “5 notes, no half steps”.   /"
    widgets.opener(ui, search, "Find…", ui.sheet(ScaleSearch), help)


def _keyboard(ui: Ui, box: Box) -> None:
    """An octave from C or, in other tunings, a key for every step."""
    tonality, sounding = ui.status.tonality, _sounding(ui)

    def key(place: Box, pitch: float, idle: theme.Colour) -> None:
        note = tonality.note_at(pitch)
        lit = (
            theme.WHITE
            if note in sounding
            else theme.mixed(theme.PANEL, theme.SELECTED, 1 if note == 0 else 0.62)
        )
        ui.canvas.rounded(place, idle if note is None else lit, 2)

    if tonality.scale.divisions != 12:
        for step, place in enumerate(box.columns(tonality.scale.divisions, 1.5)):
            key(place, tonality.pitch(step), theme.BUTTON)
        return
    whites = box.columns(7, 1.5)
    for pitch, place in zip(_WHITE_KEYS, whites, strict=True):
        key(place, pitch, theme.MUTED)
    for pitch, place in zip(_WHITE_KEYS, whites, strict=True):
        if pitch not in (4, 11):
            black = Box(place.right - 5.5, place.y - 1, 12.5, 0.62 * box.h)
            ui.canvas.rounded(black, theme.PANEL, 2)
            key(black.inset(1.5), pitch + 1, theme.BUTTON)


def _coming(ui: Ui, box: Box, big: float) -> None:
    canvas, snapshot = ui.canvas, ui.snapshot
    canvas.rounded(box, theme.RAISED, 7)
    if snapshot.status.coming is None:
        notes = "  ".join(_note_names(snapshot.status.tonality))
        canvas.text(notes, box.centre, 17 * big, align=0.5, room=box.w - 20)
        return
    canvas.polygon((box.x + 33 * big, box.centre[1]), 20 * big, snapshot.status.coming.scale, theme.ON)
    x, room, beats = box.x + 66 * big, box.w - 118 * big, _beats_to_next(ui)
    canvas.text(
        f"Next: {snapshot.status.coming.title}", (x, box.y + 17 * big), 14.5 * big, bold=True, room=room
    )
    canvas.text(
        _changes(snapshot.status.tonality, snapshot.status.coming),
        (x, box.y + 38 * big),
        13 * big,
        theme.WARNING,
        room=room,
    )
    canvas.text(
        str(beats), (box.right - 26 * big, box.y + 20 * big), 26 * big, theme.WARNING, align=0.5, bold=True
    )
    canvas.text(
        "beat" + "s" * (beats != 1),
        (box.right - 26 * big, box.y + 43 * big),
        11 * big,
        theme.QUIET,
        align=0.5,
    )


def _changes(now: Tonality, coming: Tonality) -> str:
    def only_in(one: Tonality, other: Tonality) -> list[str]:
        names = dict(zip(one.note_labels, _note_names(one), strict=True))
        return [names[label] for label in one.notes_not_in(other, as_labels=True)]

    leaving, arriving = only_in(now, coming), only_in(coming, now)
    if len(leaving) == len(arriving):
        return (
            "    ".join(f"{old} → {new}" for old, new in zip(leaving, arriving, strict=True))
            or "the same notes"
        )
    return "    ".join(
        f"{word} {' '.join(names)}" for word, names in (("add", arriving), ("drop", leaving)) if names
    )
