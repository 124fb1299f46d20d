"""Controllers as their makers and owners describe them: what their ports are called, and what they obey."""

from typing import NamedTuple

LONGEST_NAME = 31  # on ALSA and on Windows


class Model(NamedTuple):
    profile: str
    product: str
    jacks: tuple[str, ...] = ("",)  # its ports' own names, if they have any
    surface: int = 0  # which of them has the controls
    on_windows: str = ""  # where that is not the product's name


MODELS = [
    Model("apc-mini", "APC MINI"),
    Model("apc-mini-mk2", "APC mini mk2", ("APC mini mk2 Control", "APC mini mk2 Notes")),
    Model("apc40-mk2", "APC40 mkII"),
    Model("launch-control-xl", "Launch Control XL", ("Launch Control XL", "Launch Control XL HUI")),
    Model(
        "launch-control-xl-3",
        "LCXL3 1",
        ("MIDI In", "DAW In", "To DIN Out", "To DIN Out 2"),
        1,
        "LCXL3 1 MIDI",
    ),
    Model("launchkey-mk3", "Launchkey MK3 49", ("LKMK3 MIDI In", "LKMK3 DAW In"), 1, "LKMK3 MIDI"),
    *(
        Model(profile, name, (f"{name} MIDI {end}", f"{name} DAW {end}"), 1, f"{name} MIDI")
        for profile, name, end in [
            ("launchkey-mk3", "Launchkey Mini MK3", "Port"),
            ("launchkey-mk4", "Launchkey MK4 49", "In"),
            ("launchkey-mk4", "Launchkey MK4 61", "In"),
            ("launchkey-mk4", "Launchkey Mini MK4 25", "In"),
        ]
    ),
    Model(
        "launchpad-mini-mk3",
        "Launchpad Mini MK3",
        ("LPMiniMK3 DAW In", "LPMiniMK3 MIDI In"),
        1,
        "LPMiniMK3 MIDI",
    ),
    Model("launchpad-x", "Launchpad X", ("LPX DAW In", "LPX MIDI In"), 1, "LPX MIDI"),
    Model("mackie-control", "X-Touch", ("INT", "EXT")),
    Model("mackie-control", "MCU Pro USB v3.1", ("Port 1", "Port 2", "Port 3", "Port 4")),
    Model("mackie-control", "iCON V1-M", ("Port 1", "Port 2", "Port 3", "Port 4")),
    Model("mackie-extender", "X-Touch-Ext"),
    Model("midimix", "MIDI Mix"),
    Model("minilab-3", "Minilab3", ("MIDI", "DIN THRU", "MCU/HUI", "ALV")),
    Model("mpk-mini-3", "MPK mini 3"),
    Model("nanokontrol2", "nanoKONTROL2", ("SLIDER/KNOB",)),
    Model("x-touch-compact", "X-TOUCH COMPACT"),
    Model("x-touch-mini", "X-TOUCH MINI"),
]


def model_of(product):
    return next(model for model in MODELS if model.product == product)


def on_macos(model, socket=0):
    names = [
        jack if jack.startswith(model.product) else f"{model.product} {jack}".strip() for jack in model.jacks
    ]
    return names, names


def on_windows(model, socket=0):
    """Without the places that RtMidi adds. In another socket, a device gets a number before its name."""
    name = f"{socket + 1}- " * bool(socket) + (model.on_windows or model.product)
    further = range(2, len(model.jacks) + 1)
    return tuple(
        [each[:LONGEST_NAME] for each in (name, *(f"MIDI{way}{number} ({name})" for number in further))]
        for way in ("IN", "OUT")
    )


def _kernel_names(model, has_names):
    return [
        f"{model.product} {jack if has_names and jack else f'MIDI {number}'}"[:LONGEST_NAME]
        for number, jack in enumerate(model.jacks, 1)
    ]


def on_alsa(model, socket=0, has_names=True):
    """The kernel puts the product's name first, even if the port's own name has it already."""
    numbered = enumerate(_kernel_names(model, has_names))
    names = [f"{model.product}:{name} {20 + 4 * socket}:{index}" for index, name in numbered]
    return names, names


def on_old_alsa(model, socket=0):
    return on_alsa(model, socket, has_names=False)


def on_pipewire(model, socket=0):
    numbered = [*enumerate(_kernel_names(model, True))]
    return tuple(
        [f"Midi-Bridge:{model.product} {socket + 2}:({way}_{index}) {name}" for index, name in numbered]
        for way in ("capture", "playback")
    )


def on_new_pipewire(model, socket=0):
    names = [name.removeprefix(model.product) for name in _kernel_names(model, False)]
    return tuple(
        [f"Midi-Bridge:{model.product}:{name} ({way})" for name in names] for way in ("capture", "playback")
    )


def on_a2j(model, socket=0):
    numbered = [*enumerate(_kernel_names(model, True))]
    return tuple(
        [f"a2j:{model.product} [{20 + 4 * socket}] ({way}): [{index}] {name}" for index, name in numbered]
        for way in ("capture", "playback")
    )


class Firmware:
    """Keeps what it is told. `modes` gives, for a message in hex, the setting that it changes and to what."""

    def __init__(self, modes=(), dark=0):
        self._modes, self._dark = {bytes.fromhex(text): to for text, to in dict(modes).items()}, dark
        self.state = {}  # whatever is not as it was at power-on

    def obey(self, message):
        if message in self._modes:
            self._set(*self._modes[message])
        elif message.startswith(bytes.fromhex("F0 00 00 66")):
            self._set(("display", message[6]), message[7:-1].strip())
        elif message[0] & 0xF0 in (0x90, 0xB0):
            self._set(message[:2], message[2] not in (0, self._dark))

    def _set(self, setting, value):
        self.state[setting] = value
        if not value:
            del self.state[setting]


class NanoKontrol(Firmware):
    SCENE = (
        bytes.fromhex("F0 42 40 00 01 13 00 7F 7F 02 03 05 40 00 00 00 00") + bytes(range(128)) * 3 + b"\xf7"
    )

    def __init__(self, say, scene=SCENE):
        super().__init__()
        self._say, self.scene = say, scene

    def obey(self, message):
        if message == bytes.fromhex("F0 42 40 00 01 13 00 1F 10 00 F7"):
            self._say(self.scene)
        elif message[:13] == self.SCENE[:13]:
            self.scene = message
        elif self.scene[16]:  # its lights are External
            super().obey(message)


class CompactOnItsGlobalChannel:
    """Only the table of Behringer's guide, with the lights' values as they were measured on firmware 1.14."""

    def __init__(self):
        self.layer, self.lights, self.rings, self.styles, self.faders = None, set(), {}, {}, {}

    def obey(self, message):
        match tuple(message):
            case 0xC1, (0 | 1) as layer:
                self.layer = "AB"[layer]
            case 0x91, note, velocity if note <= 38 and velocity <= 3:
                (self.lights.add if velocity == 2 else self.lights.discard)(note)
            case 0xB1, number, value if 1 <= number <= 9:
                self.faders[number] = value
            case 0xB1, number, value if 10 <= number <= 25 and value <= 4:
                self.styles[number - 9] = value
            case 0xB1, number, value if 26 <= number <= 41 and value <= 28:
                self.rings[number - 25] = value
