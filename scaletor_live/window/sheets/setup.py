"""The devices and ports: on the left how each is doing, and on the right what one of them can be."""

from functools import partial
from typing import Any

from ...controls.control import Control
from ...controls.declared.rig import (
    AUDIO_BLOCK,
    AUDIO_DEVICE,
    AUDIO_OFFSET,
    CLOCK_IN,
    CLOCK_OUT,
    CLOCK_PROGRAMS,
    LINK_ON,
    LINK_START_STOP,
    LISTEN_BEAT,
    LISTEN_DEVICE,
    LISTEN_TIGHTNESS,
    MIDI_KEYS,
    MIDI_OUT,
    NO_PORT,
    OSC_LISTEN,
    OSC_PORT,
    RECONNECT,
    RESET_MTS,
    TEST_TONE,
    keyboards_in,
)
from ...session.rig_state import RigPart
from ...sound.choice import in_order
from .. import heard, theme, widgets
from ..canvas import Box
from ..spot import Spot
from ..state import Question
from ..ui import Devices, Ui
from .listing import ListSheet
from .outputs import OutputsSheet
from .parts import Action, buttons, cell, counter, paragraph
from .routing import RoutingSheet

CONTROLS: dict[RigPart, Control] = {
    RigPart.SOUND: AUDIO_DEVICE,
    RigPart.INPUT: LISTEN_DEVICE,
    RigPart.KEYS: MIDI_KEYS,
    RigPart.MIDI_OUT: MIDI_OUT,
    RigPart.CLOCK_IN: CLOCK_IN,
    RigPart.CLOCK_OUT: CLOCK_OUT,
    RigPart.DRUMMER: LISTEN_BEAT,
    RigPart.LINK: LINK_ON,
    RigPart.OSC: OSC_LISTEN,
}
_PURPOSES = {
    RigPart.SOUND: "Where the instrument is heard. If it crackles, choose a larger block.",
    RigPart.INPUT: (
        "A microphone or an instrument that leads the track Heard, "
        "as in the preset Listening in. Nothing is stored."
    ),
    RigPart.KEYS: (
        "The keyboards that play the Keys voice; choose as many as you like. The light flickers as you play."
    ),
    RigPart.MIDI_OUT: "Sends every voice to a synth or a DAW, each on a channel of its own.",
    RigPart.CLOCK_IN: "Follows the tempo, Start and Stop of a drum machine or a DAW.",
    RigPart.CLOCK_OUT: "Sends the tempo, Start and Stop to other devices.",
    RigPart.DRUMMER: (
        "Keeps to the beat of the players at the input. Tap or count in near their tempo, "
        "and the band follows as they push and drag."
    ),
    RigPart.LINK: "Shares the tempo and the bar lines with Ableton Link apps on the room's network.",
    RigPart.OSC: "Lets a tablet or a program move every control. OSC has no password.",
}
_SIDE = 270


class SetupSheet(ListSheet):
    name, title = "setup", "Set-up"
    tab_help = "Sound, keyboard, MIDI, clock and OSC."

    def __init__(self, ui: Ui) -> None:
        super().__init__(ui)
        self.part = RigPart.SOUND
        self.devices: Devices | None = [], []  # None while they are looked for

    def open(self) -> None:
        was_open = self.is_open
        super().open()
        self.cursor = [*self._options(self.part)].index(_chosen(self.ui, self.part)[0])
        if not was_open:
            self._look_for_devices()

    def show(self, part: RigPart) -> None:
        self.part = part
        self.open()

    def draw(self, box: Box) -> None:
        ui = self.ui
        part, parts = self.part, [*CONTROLS]
        for place, each in zip(Box(box.x, box.y, _SIDE, box.h).rows(len(parts), 5), parts, strict=True):
            self._part(place, each)
        for key, way in (("left", -1), ("right", 1)):
            ui.sheet_keys[key] = partial(self.show, parts[(parts.index(part) + way) % len(parts)])
        main, lamp = Box(box.x + _SIDE + 24, box.y, box.w - _SIDE - 24, box.h), ui.rig.lamp(part)
        y = paragraph(ui, main, _PURPOSES[part], theme.TEXT)
        if lamp.remedy:
            y = paragraph(ui, main._replace(y=y + 2), lamp.remedy, theme.WARNING)
        control, options = CONTROLS[part], [*self._options(part).items()]

        def line(number: int, row: Box) -> None:
            value, label = options[number]
            ui.spots[-1].name, is_chosen = f"{control.address}={value}", value in _chosen(ui, part)
            centre = row.x + 15, row.centre[1]
            ui.canvas.dot(centre, 6, theme.SELECTED if is_chosen else theme.MUTED, ring=1.4)
            if is_chosen:
                ui.canvas.dot(centre, 3.2, theme.SELECTED)
            cell(ui, row, 32, row.w, label, theme.SELECTED if is_chosen else theme.TEXT)

        if part is RigPart.MIDI_OUT and ui.rig.mts_is_taken:
            reset = Action("Reset MTS-ESP…", ui.help_for(RESET_MTS), partial(_ask_to_reset_mts, ui))
            buttons(ui, Box(main.x, y + 6, main.w, 26), [reset])
            y += 32
        table = Box(main.x, y + 10, main.w, main.bottom - y - 44)
        self.draw_rows(
            table,
            len(options),
            line,
            lambda number: _choose(ui, part, options[number][0]),
            enters_on_click=True,
        )
        self._settings(Box(main.x, main.bottom - 26, main.w, 26), part)

    def _part(self, box: Box, part: RigPart) -> None:
        ui = self.ui
        lamp, name = ui.rig.lamp(part), f"part {part.value}"
        if part is self.part or ui.is_hovered(name):
            ui.canvas.rounded(box, theme.BUTTON if part is self.part else theme.RAISED, 7)
        widgets.lamp(ui, (box.x + 16, box.centre[1]), lamp)
        ui.canvas.text(part.value, (box.x + 32, box.centre[1] - 9), 13.5, bold=True)
        colour = theme.WARNING if lamp.well is False else theme.QUIET
        ui.canvas.text(lamp.state, (box.x + 32, box.centre[1] + 10), 12, colour, room=box.w - 40)
        ui.spots.append(Spot(name, box, f"{lamp.state}.   ← →", lambda _: self.show(part)))

    def _options(self, part: RigPart) -> dict[Any, str]:
        """Each value with its label. One that is remembered but absent stays in the list."""
        rig = self.ui.rig
        if part in (RigPart.DRUMMER, RigPart.LINK):
            return {False: "Off", True: "On"}
        if part is RigPart.OSC:
            return {
                "off": "Off",
                "computer": "From this computer only",
                "network": "From anyone on the room's network",
            }
        outputs, inputs = self.devices or ([], [])
        if part is RigPart.INPUT:
            options = {NO_PORT: "Off", **{each.title: each.title for each in in_order(inputs)}}
        elif part is RigPart.SOUND:
            found = {output.title: output.title for output in in_order(outputs)}
            options = {"auto": "Automatic: the computer's usual output", **found, NO_PORT: "No sound"}
        else:
            ports = rig.outputs if part in (RigPart.MIDI_OUT, RigPart.CLOCK_OUT) else rig.inputs
            own = (
                {"virtual": "A port of our own, for other programs to find"} if rig.has_virtual_ports else {}
            )
            options = {NO_PORT: "Off", **{port: port for port in ports}, **own}
        remark = " (waited for)" * (rig.lamp(part).well is False)
        return options | {name: name + remark for name in _chosen(self.ui, part) if name not in options}

    def _settings(self, box: Box, part: RigPart) -> None:
        ui = self.ui
        first, rest = box._replace(w=170), box._replace(x=box.x + 176)
        look = None if self.devices is None else self._look_for_devices
        search = Action("Look again" if look else "Looking…", "List the devices.", look)
        if part is RigPart.SOUND:
            widgets.stepper(ui, first, AUDIO_BLOCK, "Block of {} samples")
            actions = [
                Action("Test tone", "Left, right, then both.", partial(ui.do, TEST_TONE)),
                Action("Outputs…", "For each voice, and for the click.", ui.sheet(OutputsSheet).open),
                search,
            ]
            buttons(ui, rest, actions)
        elif part is RigPart.INPUT:
            heard.draw(ui, box._replace(w=360))
            buttons(ui, box._replace(x=box.x + 372), [search])
        elif part is RigPart.OSC:
            counter(ui, first, OSC_PORT, "Port {}", (1024, 65535))
        elif part is RigPart.DRUMMER:
            widgets.slider(ui, first, LISTEN_TIGHTNESS, text="Tightness {}")
            _sureness(ui, rest._replace(w=170))
        elif part is RigPart.LINK:
            widgets.switch(ui, first, "Share start and stop", LINK_START_STOP)
        else:
            actions = [Action("Reconnect", ui.help_for(RECONNECT), partial(ui.do, RECONNECT))]
            if part is RigPart.MIDI_OUT:
                widgets.stepper(ui, first, AUDIO_OFFSET, "Audio {} ms later")
                actions.append(
                    Action(
                        "Voices and tunings…",
                        "A port and a channel for each voice.",
                        ui.sheet(RoutingSheet).open,
                    )
                )
            elif part is RigPart.CLOCK_IN:
                widgets.switch(ui, first, "Take its program changes", CLOCK_PROGRAMS)
            buttons(ui, rest if part in (RigPart.MIDI_OUT, RigPart.CLOCK_IN) else box, actions)

    def _look_for_devices(self) -> None:
        if self.ui.list_devices and self.devices is not None:
            self.devices = None
            self.ui.worker.run_slowly(
                self.ui.list_devices, lambda found: setattr(self, "devices", found or ([], []))
            )


def _ask_to_reset_mts(ui: Ui) -> None:
    warning = "Do this only if no other program is tuning your plug-ins. One that is would lose them."
    ui.state.ask(Question("Reset MTS-ESP?", warning, "Reset", lambda _: ui.do(RESET_MTS)))


def _sureness(ui: Ui, box: Box) -> None:
    share, meter = ui.rig.beat_sureness, Box(box.x, box.bottom - 4, box.w, 4)
    ui.canvas.text(f"{share:.0%} sure of the beat", (box.centre[0], box.y + 9), 12, theme.TEXT, align=0.5)
    ui.canvas.rounded(meter, theme.BUTTON, 2)
    ui.canvas.rounded(meter._replace(w=meter.w * share), theme.SELECTED, 2)
    ui.spots.append(Spot("sureness", box, "While it is unsure of the beat, the band keeps its own tempo."))


def _chosen(ui: Ui, part: RigPart) -> list[Any]:
    value = ui[CONTROLS[part]]
    return keyboards_in(value) or [NO_PORT] if part is RigPart.KEYS else [value]


def _choose(ui: Ui, part: RigPart, value: Any) -> None:
    """A keyboard joins the others, or leaves them."""
    if part is RigPart.KEYS and value != NO_PORT:
        chosen = keyboards_in(ui[CONTROLS[part]])
        value = (
            "; ".join([name for name in chosen if name != value] + [value] * (value not in chosen)) or NO_PORT
        )
    ui.do(CONTROLS[part], value)
