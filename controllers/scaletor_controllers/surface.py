"""One connected surface: it turns messages into moves of its targets, and their state into lights."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from .decoding import ENCODINGS, TOPS, Decoder, Signal, Source
from .feedback import Outbox, mackie_cell, message_for
from .handshakes import HANDSHAKES
from .learn import Binding
from .profile import DISPLAYS, TURNS, Element, Profile
from .takeover import Takeover
from .targets import Light, Reading, Targets

_KNEE = 0.82  # above this, the travel of a short fader is stretched to reach the top
_HAND_SECONDS = 0.3  # how long a control with no touch sensor counts as held after it moves
_DISPLAY_STRIPS = 8


class Assignment(NamedTuple):
    """What one of a surface's controls does just now."""

    row: str
    kind: str
    across: int  # how many of its row stand side by side
    target: str
    is_learnt: bool


class Layout(NamedTuple):
    name: str
    page: str
    assignments: tuple[Assignment, ...]
    lights: bytes = b""  # a `Light` for each, as of the last refresh; none before the first
    device: str = ""  # by the name under which it can be left alone


class Surface:
    def __init__(self, profile: Profile, targets: Targets, last_goodbye: tuple[bytes, ...] = ()) -> None:
        """`last_goodbye` is that of the profile which the device had until now."""
        self.profile, self._targets = profile, targets
        self.page = self.bank = 0
        self._elements = dict(profile.elements)
        self._learnt: dict[Source, str] = {}
        self._decoder = Decoder(self._elements)
        self._touches = {element.touch: element for element in self._elements.values() if element.touch}
        self._takeovers: defaultdict[Source, Takeover] = defaultdict(Takeover)
        self._tops: dict[Source, int] = {}
        self._left: dict[Source, int] = {}  # what each fader sent when it last set its value
        self._held: dict[Source, int] = {}  # buttons that are down, and faders that are touched
        self._moved: dict[Source, float] = {}
        self._echoes = False
        self._assigned: dict[Source, str] = {}
        self._before_handshake: tuple[bytes, ...] = ()
        self._darkening: tuple[bytes, ...]
        self.layout: Layout
        self.teach([])
        self.start_afresh(last_goodbye)

    @property
    def page_title(self) -> str:
        first = self.bank * self.profile.strips + 1
        return self.profile.pages[self.page].name + (f", from track {first}" if self.bank else "")

    @property
    def goodbye(self) -> tuple[bytes, ...]:
        """What hands the device back. The lights go out first, while it is in the mode that has them."""
        return (*self._darkening, *self._before_handshake, *self.profile.goodbye)

    def start_afresh(self, last_goodbye: tuple[bytes, ...] = ()) -> None:
        """Assume nothing of what the device shows or where its faders stand. The page stays."""
        self.outbox = Outbox()
        self._takeovers.clear()
        self.outbox.show("goodbye", *last_goodbye)
        for message in self.profile.hello:
            self.outbox.show(message, message)

    def teach(self, bindings: list[Binding]) -> None:
        """Learnt controls hold on every page, in place of what the profile puts there."""
        self._elements.clear()
        self._elements.update(self.profile.elements)
        for binding in bindings:
            self._elements.setdefault(binding.element.source, binding.element)
        self._learnt = {binding.element.source: binding.target for binding in bindings}
        shown = (each for element in self._elements.values() for each in element.shown_as)
        self._darkening = (
            *(message_for(each, None) for each in shown if each.feedback != "motor"),
            *(cell for _, cell in self._display([None] * _DISPLAY_STRIPS)),
        )
        self._lay_out()

    def target_of(self, source: Source) -> str:
        return self._assigned.get(source, "")

    def name_of(self, source: Source) -> str:
        return self.profile.elements[source].name if source in self.profile.elements else str(source)

    def is_echo(self, message: bytes, now: float) -> bool:
        """Some surfaces send back all that they get. A press is doubted only once that has been seen."""
        if not self.outbox.just_sent(message, now):
            return False
        signal = Decoder(self._elements).decode(message)
        element = signal and self._elements.get(signal.source)
        if signal and element and element.kind == "button":
            # Nobody can let go of a button that is not down.
            self._echoes |= not signal.value and signal.source not in self._held and not element.latching
            return self._echoes
        return element is None or element.source not in self._held

    def hear(self, message: bytes, now: float) -> str | None:
        """Act on a message, and say what it did. None if it means nothing on this surface."""
        if answer := HANDSHAKES[self.profile.handshake](message):
            self._before_handshake = (message,)
            self.outbox.show("handshake", answer)
            return "switches the lights on"
        signal = self._decoder.decode(message)
        if signal and (touched := self._touches.get(signal.source)):
            self._hold(touched.source, signal.value)
            self.outbox.forget(touched.source)
            return f"{touched.name}: {'touched' if signal.value else 'let go'}"
        element = signal and self._elements.get(signal.source)
        if not signal or not element:
            return None
        target = self._assigned[element.source]
        if element.kind == "button":
            self._button(element, signal, target)
        elif target and element.kind == "encoder":
            self._targets.nudge(target, ENCODINGS[element.encoding](signal.value & 127))
        else:
            self._fader(element, signal, target, now)
        return f"{element.name}: {target or 'nothing on this page'}"

    def refresh(self, now: float) -> None:
        """Work out what the surface should show. Lights that are off go first: they reveal an echo."""
        messages, lights = [], bytearray()
        for source, element in self._elements.items():
            is_button, is_shown = element.kind == "button", element.feedback != "none"
            reading = self._read(source) if is_button or is_shown else None
            lights.append(reading.light if reading and is_button else Light.OFF)
            in_hand = source in self._held or now - self._moved.get(source, -1.0) < _HAND_SECONDS
            if is_shown and (is_button or not in_hand):
                messages.append((source, [self._message_for(each, reading) for each in element.shown_as]))
        self.layout = self.layout._replace(lights=bytes(lights))
        for source, shown in sorted(messages, key=lambda pair: pair[1][0][-1] > 0):
            self.outbox.show(source, *shown)
        faders = (source for source, element in self._elements.items() if element.kind == "fader")
        for place, cell in self._display(map(self._read, islice(faders, _DISPLAY_STRIPS))):
            self.outbox.show(place, cell)

    def holders(self) -> dict[str, tuple[str, float | None]]:
        """By address: the control that holds it, and where that stands if it has not caught the value."""
        found = {}
        for source, element in self._elements.items():
            if element.kind != "button" and (reading := self._read(source)):
                takeover = self._takeovers[source]
                apart = element.feedback == "none" and not takeover.holds(reading)
                found[reading.address] = element.name, takeover.position if apart else None
        return found

    def _display(self, readings: Iterable[Reading | None]) -> Iterator[tuple[tuple[int, int], bytes]]:
        if device := DISPLAYS.get(self.profile.display):
            for strip, reading in enumerate(readings):
                for line, text in enumerate((reading.label, reading.text) if reading else ("", "")):
                    yield (line, strip), mackie_cell(device, line, strip, text)

    def _message_for(self, element: Element, reading: Reading | None) -> bytes:
        source = element.source
        if element.feedback != "motor" or reading is None or reading.position is None:
            return message_for(element, reading)
        assert element.shown_by
        # The control rounds, and has a detent. A motor that obeyed those would twitch when let go.
        if source in self._left and self._takeovers[source].holds(reading):
            return element.shown_by.message(self._left[source])
        return message_for(element, reading._replace(position=self._travel(element, reading.position)))

    def _read(self, source: Source) -> Reading | None:
        target = self._assigned[source]
        if target.lower().startswith("page="):
            here = target[5:].lower() == self.profile.pages[self.page].name.lower()
            return Reading(target, target, light=Light.ON if here else Light.DIM)
        if target in TURNS:
            turned = self.page if target.startswith("page") else self.bank
            return Reading(target, target, light=Light.ON if turned else Light.DIM)
        return self._targets.read(target) if target else None

    def _hold(self, source: Source, value: int) -> None:
        self._moved.pop(source, None)
        if value:
            self._held[source] = value
        else:
            self._held.pop(source, None)

    def _button(self, element: Element, signal: Signal, target: str) -> None:
        # The same value twice is a button that never says when it is let go; another value is pressure.
        pressed = element.latching or (
            signal.value and self._held.get(signal.source, signal.value) == signal.value
        )
        self._hold(signal.source, signal.value)
        if element.feedback == "light" and element.lights_itself and not signal.value:
            # On an X-Touch Compact, one transport button can put out another.
            for other in self._elements.values():
                if other.row == element.row:
                    self.outbox.forget(other.source)
        if not pressed or not target:
            return
        if target in TURNS or target.lower().startswith("page="):
            self._turn(target.lower())
        else:
            self._targets.press(target)

    def _turn(self, target: str) -> None:
        names = [f"page={page.name}".lower() for page in self.profile.pages]
        way = -1 if target.endswith(".previous") else 1
        if target.startswith("bank"):
            self.bank = (self.bank + way) % -(-self._targets.strip_count // self.profile.strips)
        else:
            self.page = names.index(target) if target in names else (self.page + way) % len(names)
        self._lay_out()

    def _lay_out(self) -> None:
        on_page = {
            s: self.profile.target(element, self.page, self.bank) for s, element in self._elements.items()
        }
        self._assigned = on_page | self._learnt
        assignments = (
            Assignment(
                element.row, element.kind, element.width, self._assigned[source], source in self._learnt
            )
            for source, element in self._elements.items()
        )
        self.layout = Layout(self.profile.name, self.page_title, tuple(assignments))

    def _fader(self, element: Element, signal: Signal, target: str, now: float) -> None:
        position, takeover = self._position(element, signal.value), self._takeovers[signal.source]
        reading = self._targets.read(target) if target else None
        if reading is None or reading.position is None:
            takeover.position = position
            takeover.left_at(None)
            return
        # A motor, or a knob that is told its value, is always where the value is.
        follows = element.feedback in ("motor", "value")
        if follows:
            self.outbox.forget(signal.source)
            if signal.source not in self._held:
                self._moved[signal.source] = now
                takeover.position = reading.position
        goal = takeover.move(position, reading, "jump" if follows else self._targets.takeover)
        if goal is not None:
            self._targets.move(target, goal)
            self._left[signal.source] = signal.value
            takeover.left_at(self._targets.read(target))

    def _position(self, element: Element, value: int) -> float:
        full = TOPS[element.source.type]
        top = self._tops[element.source] = max(value, self._tops.get(element.source, element.top or full))
        if value <= _KNEE * full or top == full:
            return value / full
        return _KNEE + (1 - _KNEE) * (value - _KNEE * full) / (top - _KNEE * full)

    def _travel(self, element: Element, position: float) -> float:
        """The inverse of `_position`, as a share of the full range. The top is the top on any fader."""
        if not _KNEE < position < 1:
            return position
        full = TOPS[element.source.type]
        top = self._tops.get(element.source, element.top or full) / full
        return _KNEE + (position - _KNEE) * (top - _KNEE) / (1 - _KNEE)
