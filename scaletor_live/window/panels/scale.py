"""The selected scale, and the next one."""

import cmath
import math

from ...controls.declared.scale import ADVANCE_RULE, ANCHOR, TONIC
from ...music.voices import Arp, Keys
from ...theory.catalogue import aliases, name_of, ring_number
from ...theory.tonality import Tonality
from .. import theme, widgets
from ..canvas import Box
from ..shapes import on_circle
from ..sheets.search import ScaleSearch
from ..ui import Ui
from ..watching import by_outcome

_WHITE_KEYS = (0, 2, 4, 5, 7, 9, 11)


def draw(ui: Ui, box: Box) -> None:
    canvas, tonality, inner = ui.canvas, ui.status.tonality, box.inset(16, 12)
    scale, big = tonality.scale, 1.5 if ui.state.stage else 1.0
    canvas.text(
        tonality.title, (inner.x, inner.y + 16 * big), 26 * big, theme.SELECTED, bold=True, room=inner.w
    )
    modes = f"{len(scale.modes)} mode{'s' * (len(scale.modes) > 1)}"
    facts = [str(scale), *aliases(scale)[:1], modes, f"balance {scale.balance:.2f}"]
    facts += [f"Ring {ring_number(scale)}"] * (scale.divisions == 12)
    facts = [fact for fact in facts if fact != name_of(scale)]
    canvas.text("  ·  ".join(facts), (inner.x, inner.y + 43 * big), 12.5, theme.QUIET, room=inner.w)
    coming = Box(inner.x - 4, inner.bottom - 62 * big, inner.w + 8, 62 * big)
    middle = Box(inner.x, inner.y + 56 * big, inner.w, coming.y - inner.y - 62 * big)
    if not ui.state.stage:
        side = Box(middle.right - 118, middle.centre[1] - 86, 118, 172)
        middle = middle._replace(w=middle.w - 124)
        _controls(ui, side)
    _polygon(ui, middle, big)
    if symbol := tonality.chord or tonality.symbol(ui.status.moving_chord):
        canvas.text(symbol.signed, (middle.x, middle.y + 12 * big), 17 * big, theme.NEIGHBOUR, bold=True)
    if following := _next_written_chord(ui):
        canvas.text(f"→ {following}", (middle.right, middle.y + 12 * big), 15 * big, theme.WARNING, align=1)
    (count_in if ui.status.counting_in else _coming)(ui, coming, big)


@by_outcome
def _next_written_chord(ui: Ui) -> str:
    following = ui.status.next_chord
    return following[0].chord.signed if following and following[0].chord else ""


@by_outcome
def _counted_beat(ui: Ui) -> int:
    """The transport stands still during a count-in, so its beats are told from the time."""
    seconds = ui.snapshot.time - (ui.state.counting_since or 0)
    return int(seconds * ui.status.tempo / 60) % ui.status.beats_per_bar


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
    for note, name in zip(scale.notes, tonality.note_labels, strict=True):
        turn, colour = note / scale.divisions, theme.WHITE if note in sounding else theme.TEXT
        label = on_circle(box.centre, radius + 19 * big, turn)
        canvas.text(name, label, (14 if scale.divisions <= 12 else 11.5) * big, colour, align=0.5)
        if note in ui.status.chord:
            size = (6 if note == ui.status.chord[0] else 4.5) * big
            canvas.dot(on_circle(box.centre, radius, turn), size, theme.NEIGHBOUR)
        if note in sounding:
            canvas.dot(on_circle(box.centre, radius, turn), 9 * big, theme.WHITE, ring=1.6 * big)


def _controls(ui: Ui, box: Box) -> None:
    _keyboard(ui, box._replace(h=50))
    tonic, anchor, rule, search = Box(box.x, box.y + 58, box.w, box.h - 58).rows(4, 5)
    widgets.stepper(ui, tonic, TONIC, "Tonic {}")
    widgets.switch(ui, anchor, "Anchor", ANCHOR)
    widgets.cycler(ui, rule, f"Advance: {ui[ADVANCE_RULE]}", ADVANCE_RULE)
    widgets.opener(ui, search, "Find…", ui.sheet(ScaleSearch), "Find a scale by its name or its steps.   /")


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
            black = Box(place.right - 5.5, place.y - 1, 12.5, 31)
            ui.canvas.rounded(black, theme.PANEL, 2)
            key(black.inset(1.5), pitch + 1, theme.BUTTON)


def _coming(ui: Ui, box: Box, big: float) -> None:
    canvas, snapshot = ui.canvas, ui.snapshot
    canvas.rounded(box, theme.RAISED, 7)
    if snapshot.status.coming is None:
        notes = "  ".join(snapshot.status.tonality.note_labels)
        canvas.text(notes, box.centre, 17 * big, align=0.5, room=box.w - 20)
        return
    canvas.polygon((box.x + 33 * big, box.centre[1]), 22 * big, snapshot.status.coming.scale, theme.ON)
    x, room, beats = box.x + 66 * big, box.w - 118 * big, _beats_to_next(ui)
    canvas.text(
        f"Next: {snapshot.status.coming.title}", (x, box.y + 20 * big), 14.5 * big, bold=True, room=room
    )
    canvas.text(
        _changes(snapshot.status.tonality, snapshot.status.coming),
        (x, box.y + 42 * big),
        13 * big,
        theme.WARNING,
        room=room,
    )
    canvas.text(
        str(beats), (box.right - 26 * big, box.y + 24 * big), 26 * big, theme.WARNING, align=0.5, bold=True
    )
    canvas.text(
        "beat" + "s" * (beats != 1),
        (box.right - 26 * big, box.y + 48 * big),
        11 * big,
        theme.QUIET,
        align=0.5,
    )


def _changes(now: Tonality, coming: Tonality) -> str:
    leaving, arriving = (a.notes_not_in(b, as_labels=True) for a, b in ((now, coming), (coming, now)))
    if len(leaving) == len(arriving):
        return (
            "    ".join(f"{old} → {new}" for old, new in zip(leaving, arriving, strict=True))
            or "the same notes"
        )
    return "    ".join(
        f"{word} {' '.join(names)}" for word, names in (("add", arriving), ("drop", leaving)) if names
    )
