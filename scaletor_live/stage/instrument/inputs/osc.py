"""OSC: steps and questions come in; answers, errors and subscribed news go out."""

import ipaddress
import socket
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from select import select
from typing import Any

from pythonosc.osc_message import OscMessage
from pythonosc.osc_message_builder import BuildError, OscMessageBuilder

from ....controls.control import Control, Step
from ....controls.favourites_kind import ScaleList
from ....controls.kinds import Choice, NumberSet, Order, Text, Whole
from ....errors import UserError, at
from ....music.events import Event, NoteOff, NoteOn, ScaleChange
from ....session.sender import Notify, Sender
from ....session.show import Show
from ....theory.catalogue import name_of
from ..jobs import attempt

_USUAL_TOPICS = ("scale", "on_count", "notes")
TOPICS = (*_USUAL_TOPICS, "controls")
MOST_SUBSCRIBERS = 16
_BUNDLE = b"#bundle\0"
_MOST_NESTING = 8
_COUNT_SECONDS = 0.05
_CONTROLS_AT_A_TIME = 60

Client = tuple[str, int]


class OscPort:
    def __init__(self, port: socket.socket, show: Show) -> None:
        self._socket, self._show = port, show
        port.setblocking(False)
        self._inbox: deque[tuple[bytes, Client]] = deque()
        self._subscribers: dict[Client, set[str]] = {}
        self._listening: dict[Client, Client] = {}  # where a sender has said that it listens
        self._sender: Client = "", 0
        self._told: dict[Client, dict[str, Any]] = {}  # the controls as each subscriber knows them
        self._news: deque[tuple[float, Event]] = deque()
        self._on_count, self._counted = -1, 0.0
        self.heard_at = self._now = float("-inf")

    def wait(self, seconds: float, now: float) -> bool:
        """Says whether a message came, or news fell due, before the time was up."""
        due = self._news[0][0] - now if self._news else seconds
        has_come = self._inbox or select([self._socket], [], [], max(0, min(seconds, due)))[0]
        return bool(has_come) or due < seconds

    def serve_one(self) -> bool:
        """Handle one message, and say whether there was one."""
        if not self._inbox:
            try:
                packet, client = self._socket.recvfrom(65536)
            except OSError:  # nothing to read or, on Windows, an answer that found no listener
                return False
            self._inbox.extend((message, client) for message in list(_unbundled(packet)) or [b""])
        (message, client), self.heard_at = self._inbox.popleft(), self._now
        self._sender, client = client, self._listening.get(client, client)
        refuse = partial(self._send, client, "/error")
        try:
            self._handle(*read_message(message), client, refuse)
        except UserError as error:
            refuse(str(error))
        return True

    def hear(self, events: list[tuple[float, Event]]) -> None:
        if self._subscribers:
            self._news.extend(pair for pair in events if isinstance(pair[1], NoteOn | NoteOff | ScaleChange))

    def publish(self, now: float) -> None:
        """News goes out when it is heard, not when it is worked out."""
        self._now = now
        while self._news and self._news[0][0] <= now:
            match self._news.popleft()[1]:
                case NoteOn(voice=voice, pitch=pitch, velocity=velocity):
                    self._tell("notes", "/note", voice, float(pitch), velocity)
                case NoteOff(voice=voice, pitch=pitch):
                    self._tell("notes", "/note", voice, float(pitch), 0)
                case ScaleChange(tonality=new):
                    self._tell("scale", "/scale", str(new.scale), new.tonic, name_of(new.scale))
        if self._subscribers and now - self._counted > _COUNT_SECONDS:
            self._counted, count = now, self._show.heard.instrument.field.on_count
            if count != self._on_count:
                self._on_count = count
                self._tell("on_count", "/on_count", count)
            self._tell_of_controls()

    def _tell_of_controls(self) -> None:
        """A few at a time, since a new subscriber is told of them all, and the music must not wait."""
        values = self._show.console.values
        for client, told in self._told.items():
            changed = (address for address, value in values.items() if told.get(address, told) != value)
            for address in list(islice(changed, _CONTROLS_AT_A_TIME)):
                told[address] = values[address]
                self._answer(address, client)

    def _handle(self, address: str, arguments: list[Any], client: Client, refuse: Notify) -> None:
        if address == "get":
            for asked in arguments or [None]:
                with at("/get"):
                    self._answer(_address(Text('an address, such as "beta"').read(asked)), client)
        elif address in ("subscribe", "unsubscribe"):
            self._subscribe(address == "subscribe", arguments, client)
        else:
            control = self._show.console.control(address, ("get", "subscribe", "unsubscribe"))
            if control.local_only and not ipaddress.ip_address(client[0]).is_loopback:
                raise UserError(f"{address} is taken only from this machine; send it from there")
            sender = Sender(folder=None, refuse=refuse)
            if _is_a_button(control, arguments):
                if arguments[0]:
                    attempt(self._show, Step(address), sender)
                return
            attempt(
                self._show,
                Step(address, arguments[0] if len(arguments) == 1 else arguments or None),
                sender,
            )

    def _answer(self, address: str, client: Client) -> None:
        value, control = self._show.read(address), self._show.console.control(address)
        if value is None:
            value = "none"
        elif isinstance(control.kind, NumberSet | Order | ScaleList):
            value = control.kind.show(value)
        self._send(
            client, "/" + address.replace(".", "/"), value if isinstance(value, str) else control.store(value)
        )

    def _subscribe(self, adding: bool, arguments: list[Any], client: Client) -> None:
        with at("/subscribe"):
            ports = [Whole(1024, 65535).read(given) for given in arguments if not isinstance(given, str)]
            topics = {Choice(TOPICS).read(given) for given in arguments if isinstance(given, str)} or set(
                _USUAL_TOPICS if adding else TOPICS
            )
        client = client[0], ports[0] if ports else client[1]
        if client[1] == self._socket.getsockname()[1]:
            raise UserError("/subscribe: that is the instrument's own port; name the one that you listen on")
        before = self._subscribers.pop(client, set())
        if wanted := before | topics if adding else before - topics:
            self._subscribers[client] = wanted
            self._listening[self._sender] = client
        if len(self._subscribers) > MOST_SUBSCRIBERS:
            oldest = next(iter(self._subscribers))
            del self._subscribers[oldest]
            self._send(
                oldest, "/error", f"there are more than {MOST_SUBSCRIBERS} subscribers; subscribe again"
            )
        self._listening = {
            sender: to
            for sender, to in [*self._listening.items()][-4 * MOST_SUBSCRIBERS :]
            if to in self._subscribers
        }
        self._told = {
            each: {} if each == client else self._told[each]
            for each, news in self._subscribers.items()
            if "controls" in news
        }
        if adding:
            self._on_count = -1
            self._news.appendleft((0.0, ScaleChange(0, 0, self._show.heard.instrument.tonality)))

    def _tell(self, topic: str, address: str, *arguments: Any) -> None:
        for client, topics in self._subscribers.items():
            if topic in topics:
                self._send(client, address, *arguments)

    def _send(self, client: Client, address: str, *arguments: Any) -> None:
        builder = OscMessageBuilder(address)
        for argument in arguments:
            builder.add_arg(argument)
        with suppress(OSError, BuildError):
            self._socket.sendto(builder.build().dgram, client)


def _is_a_button(control: Control, arguments: list[Any]) -> bool:
    """A tablet sends 1.0 for a press and 0.0 for a release. A whole 1 can still be an argument."""
    if arguments not in ([0], [1]):
        return False
    return control.kind is None or (control.optional and isinstance(arguments[0], float))


def read_message(data: bytes) -> tuple[str, list[Any]]:
    """The control's address and the arguments."""
    try:
        message = OscMessage(data) if data.startswith(b"/") else None
    except Exception:  # python-osc lets several kinds through
        message = None
    if message is None:
        raise UserError("that is not an OSC message; send one such as /beta 2.5")
    # OSC's floats have seven digits, so 0.1 arrives as 0.10000000149.
    return _address(message.address), [
        float(f"{a:.7g}") if isinstance(a, float) else a for a in message.params
    ]


def _address(path: str) -> str:
    return path.strip("/ ").replace("/", ".").lower()


def _unbundled(packet: bytes, depth: int = 0) -> Iterator[bytes]:
    """python-osc's own reading of a bundle never ends if a size in it is negative. Times are ignored."""
    if not packet.startswith(_BUNDLE) or depth > _MOST_NESTING:
        yield packet
        return
    place = 16
    while place + 4 < len(packet):
        end = place + 4 + int.from_bytes(packet[place : place + 4])
        yield from _unbundled(packet[place + 4 : end], depth + 1)
        place = end
