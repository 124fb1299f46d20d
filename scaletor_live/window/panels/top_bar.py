"""The preset, the transport, and the state of the rig."""

from .. import theme, widgets
from ..canvas import Box
from ..ui import Spot, Ui

_CONTROLS = ("playing", "tempo", "beats_per_bar", "recording", "stands")
_LAMP_COLOURS = {True: theme.SELECTED, False: theme.ALARM, None: theme.MUTED}


def shows(ui: Ui) -> object:
    snapshot, rig = ui.snapshot, ui.snapshot.rig
    about_rig = rig.lamps, _recorded(ui), rig.learning, ui.look.choosing
    return (
        snapshot.status.name,
        snapshot.status.entry,
        snapshot.status.is_on_list,
        _after(ui),
        _place(ui),
        about_rig,
        [ui[a] for a in _CONTROLS],
    )


def draw(ui: Ui, box: Box) -> None:
    row = box.inset(4, (box.h - 26) / 2)
    _preset(ui, row._replace(w=400))
    _transport(ui, Box(row.x + 406, row.y, 360, row.h))
    record, stands, learn = Box(row.right - 240, row.y, 206, row.h).columns(3, 4)
    widgets.switch(ui, record, _recorded(ui) or "Record", "recording", theme.ALARM)
    lit = theme.SELECTED if ui["stands"] else None
    widgets.button(
        ui,
        stands,
        "Stands",
        "stands",
        lambda: _stands(ui),
        "Serve music stands, and show their address.",
        lit=lit,
    )
    lit = theme.WARNING if ui.look.choosing or ui.snapshot.rig.learning else None
    help = "MIDI learn: choose a control here, then move a knob or press a pad. A right click does it too."
    widgets.button(ui, learn, "Learn", "learn", lambda: _learn(ui), help, lit=lit)
    widgets.opener(ui, Box(row.right - 30, row.y, 30, row.h), "?", "keys", "The keys.")
    _lamps(ui, Box(row.x + 770, row.y, record.x - row.x - 774, row.h))


def _place(ui: Ui) -> str:
    snapshot = ui.snapshot
    return (
        "count-in"
        if snapshot.status.counting_in
        else f"bar {snapshot.status.bar}.{int(snapshot.status.beat) + 1}"
    )


def _recorded(ui: Ui) -> str:
    seconds = ui.snapshot.rig.recorded_seconds
    return "" if seconds is None else f"{int(seconds // 60)}:{int(seconds % 60):02}"


def _after(ui: Ui) -> str:
    snapshot = ui.snapshot
    following = snapshot.status.set_list[0 if snapshot.status.entry is None else snapshot.status.entry + 1 :]
    if snapshot.status.waiting or snapshot.status.morphing:
        return f"coming: {snapshot.status.waiting}" if snapshot.status.waiting else "morphing"
    return f"next: {following[0]}" if following else ""


def _preset(ui: Ui, box: Box) -> None:
    snapshot, x, y = ui.snapshot, box.x + 62, box.centre[1]
    for place, label, way in zip(box._replace(w=54).columns(2, 2), "‹›", ("previous", "next"), strict=True):
        widgets.step_button(ui, place, label, f"{way}_preset", size=16)
    if snapshot.status.entry is not None and snapshot.status.is_on_list:
        x += 8 + ui.canvas.text(
            f"{snapshot.status.entry + 1}/{len(snapshot.status.set_list)}", (x, y), 13, theme.QUIET
        )
    colour, after = theme.WHITE if ui.look.hover == "open presets" else theme.ON, _after(ui)
    room = box.right - 54 - x
    width = ui.canvas.text(
        snapshot.status.name, (x, y), 16, colour, bold=True, room=room * (0.6 if after else 1)
    )
    ui.canvas.text(after, (x + width + 12, y), 12, theme.QUIET, room=room - width - 14)
    help = "Browse, recall and save presets.   P"
    ui.spots.append(Spot("open presets", Box(x, box.y, room, box.h), help, lambda _: ui.look.open("presets")))
    widgets.step_button(ui, Box(box.right - 50, box.y, 44, box.h), "Save", "save")


def _transport(ui: Ui, box: Box) -> None:
    play, stop = Box(box.x + 10, box.y, 64, box.h).columns(2, 2)
    widgets.step_button(ui, play, "", "playing=true", lit=theme.SELECTED if ui["playing"] else None)
    ui.canvas.triangle(play.centre, 11, theme.SELECTED if ui["playing"] else theme.TEXT)
    widgets.step_button(ui, stop, "", "stop", lit=None if ui["playing"] else theme.WARNING)
    ui.canvas.rounded(Box(stop.centre[0] - 5, stop.centre[1] - 5, 10, 10), theme.TEXT, 1.5)
    widgets.stepper(ui, Box(box.x + 80, box.y, 100, box.h), "tempo", "{} bpm")
    widgets.step_button(ui, Box(box.x + 184, box.y, 38, box.h), "Tap", "tap")
    ui.canvas.text(_place(ui), (box.x + 234, box.centre[1]), 14, room=84)
    ui.canvas.text(f"{ui['beats_per_bar']}/4", (box.x + 322, box.centre[1]), 13, theme.QUIET)


def _lamps(ui: Ui, box: Box) -> None:
    """From the right, with the room shared out so that the short ones are never cut."""
    lamps, y = ui.snapshot.rig.lamps, box.centre[1]
    widths = [ui.canvas.width(lamp.text, 12) for lamp in lamps]
    most = box.w
    while most > 20 and sum(min(most, width) + 26 for width in widths) > box.w:
        most -= 6
    x = box.right
    for number, lamp in reversed(list(enumerate(lamps))):
        width = ui.canvas.text(lamp.text, (x - 10, y), 12, theme.QUIET, align=1, room=most + 1)
        x -= width + 26
        ui.canvas.dot((x + 7, y), 3.5, _LAMP_COLOURS[lamp.well])
        ui.spots.append(Spot(f"lamp {number}", Box(x, box.y, width + 20, box.h), lamp.text))


def _stands(ui: Ui) -> None:
    ui.do("stands", True)
    ui.look.open("stands")


def _learn(ui: Ui) -> None:
    if ui.snapshot.rig.learning:
        ui.do("learn")
    else:
        ui.look.choosing = not ui.look.choosing
