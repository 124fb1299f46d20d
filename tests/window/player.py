"""A window without a display, and a player who finds its spots by name."""

import itertools

from scaletor_controllers.hub import Hub
from scaletor_live.controls.control import Handler
from scaletor_live.library import layouts
from scaletor_live.library.preset import shelf
from scaletor_live.session.rig_state import Lamp, Learnt, RigPart, RigState
from scaletor_live.session.show import Show
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.stage.instrument.inputs.surface_targets import SurfaceTargets
from scaletor_live.stage.instrument.jobs import attempt
from scaletor_live.window import keys
from scaletor_live.window.canvas import Canvas
from scaletor_live.window.follower import Follower
from scaletor_live.window.mouse import Mouse
from scaletor_live.window.screen import Screen
from scaletor_live.window.ui import Ui
from tests.support import begun


class Player:
    def __init__(self, session=None, rig=None, size=(1440, 860)):
        self.session, self.rig = session or begun("first-light"), rig or RigState()
        self.said, self.for_the_stage = [], []
        around = self.session.around
        around.notify = around.presets.notify = self.said.append
        around.presets.see(shelf.listings())
        self.ui = Ui(Canvas(size), take_snapshot(self.session, self.rig, 0), self._send)
        self.state, self.screen, self._follower = self.ui.state, Screen(self.ui), Follower(self.ui)
        self.mouse, self._seconds = Mouse(self.screen), itertools.count()
        self.see()

    def _send(self, step):
        if self.session.instrument.console.control(step.address).handler is Handler.STAGE:
            self.for_the_stage.append(step)
        else:
            attempt(self.session, step)

    def see(self):
        self.ui.see(take_snapshot(self.session, self.rig, 0))
        self._follower.follow()
        self.screen.draw()

    def box(self, name):
        return next(spot.box for spot in self.screen.spots if spot.name == name)

    def click(self, *names):
        for name in names:
            self.mouse.press(self.box(name).centre, next(self._seconds))
            self.mouse.release()
            self.see()

    def double_click(self, name):
        point, now = self.box(name).centre, next(self._seconds)
        for later in (0, 0.1):
            self.mouse.press(point, now + later)
            self.mouse.release()
            self.see()

    def press(self, *names):
        for name in names:
            keys.press(self.ui, name, name if len(name) == 1 else "")
            self.see()

    def type(self, text):
        keys.type_text(self.ui, text)
        self.see()

    def answer(self, text):
        self.type(text)
        self.press("return")


def arrange(ui, sheet=None, **state):
    """Opens a sheet by its name, and sets its state or else the window's."""
    ui.sheets[sheet].open() if sheet else ui.state.show(None)
    for name, value in state.items():
        owner = next(each for each in (ui.state.sheet, ui.state, ui) if hasattr(each, name))
        setattr(owner, name, value)


def full_rig(session):
    """Five devices with long names, and every light on."""
    desks = [
        "APC mini mk2 Control",
        "X-Touch Mackie Control MCU",
        "nanoKONTROL2 SLIDER/KNOB",
        "Launch Control XL",
    ]
    ports = (*desks, "Keystation 49 MK3:Keystation 49 MK3 MIDI 1")
    hub = Hub(SurfaceTargets(Show(session), session.do), layouts.load_profiles(print), lambda text: None)
    hub.see_ports(ports, ports)
    hub.tick(0)
    surfaces = [connection.surface for connection in hub.connections.values()]
    lamps = dict.fromkeys(RigPart, Lamp("Scarlett 18i20 USB (PipeWire), 11 ms", True))
    return RigState(
        lamps=lamps
        | {RigPart.LINK: Lamp("12 peers", True)}
        | {RigPart.CLOCK_IN: Lamp("Waiting for TR-8S", False, "It connects when it is plugged in.")},
        inputs=ports,
        outputs=ports,
        keyboard_on_offer=ports[-1],
        surfaces=[surface.layout for surface in surfaces],
        holders={address: held for surface in surfaces for address, held in surface.holders().items()},
        learnt=[Learnt(ports[-1], "CC 74 on channel 1", "track.interval2.volume", True)],
        stands_address="http://192.168.1.20:8765/?key=0123456789abcdefghijkl",
        sequences=["pi"],
    )
