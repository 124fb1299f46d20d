"""All the surfaces at once: which port is which, plugging and unplugging, and learn."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

from .decoding import Decoder
from .devices import port_number
from .learn import Binding, Lesson
from .port_names import device_name, without_place
from .profile import Profile
from .surface import Surface
from .targets import Targets

_REFRESH_SECONDS = 0.04


def recognise(port: str, profiles: Sequence[Profile]) -> Profile | None:
    best = max(profiles, key=lambda profile: profile.fit(port), default=None)
    return best if best and best.fit(port) else None


def _rank(port: str, ports: Sequence[str]) -> tuple[str, int]:
    """A port's name, and how many of that name come before it."""
    name = without_place(port)
    return name, [without_place(other) for other in ports[: ports.index(port)]].count(name)


@dataclass
class Connection:
    surface: Surface
    output: str | None


class Hub:
    """It is told of ports and messages, and says which ports it wants and what to send. It opens none.

    `chosen` pairs a part of a port's name with the profile that the player asked for.
    """

    def __init__(
        self,
        targets: Targets,
        profiles: Sequence[Profile],
        notify: Callable[[str], None],
        chosen: Sequence[tuple[str, Profile]] = (),
    ) -> None:
        self._targets, self._profiles, self._notify, self._chosen = targets, profiles, notify, chosen
        self.connections: dict[str, Connection] = {}
        self.bindings: list[Binding] = []  # a later one for the same control hides an earlier
        self.lesson: Lesson | None = None
        self.on_learnt: Callable[[], None] = lambda: None
        self._inputs: Sequence[str] = ()
        self._outputs: Sequence[str] = ()
        self._refreshed = float("-inf")

    @property
    def wanted_inputs(self) -> set[str]:
        # A through port would hand our own notes back as a lesson.
        others = [port for port in self._inputs if self.lesson and "through" not in port.casefold()]
        return {*self.connections, *others}

    @property
    def wanted_outputs(self) -> set[str]:
        return {connection.output for connection in self.connections.values() if connection.output}

    @property
    def goodbyes(self) -> dict[str, tuple[bytes, ...]]:
        """By output: what is to be sent last, to hand its device back."""
        return {each.output: each.surface.goodbye for each in self.connections.values() if each.output}

    def see_ports(
        self, inputs: Sequence[str], outputs: Sequence[str], left_alone: Collection[str] = ()
    ) -> None:
        """The ports that are `left_alone` are never wanted, not even for a lesson."""
        self._inputs = inputs = [port for port in inputs if port not in left_alone]
        self._outputs = outputs = [port for port in outputs if port not in left_alone]
        for port in self.connections.keys() - set(inputs):
            name = self.connections.pop(port).surface.profile.name
            if port not in left_alone:
                self._notify(f"{name} is unplugged.")
        for port in inputs:
            if port not in self.connections and (profile := self._profile_for(port)):
                self._connect(port, profile, None)
                self._notify(f"{profile.name} is connected.")
        for port, connection in self.connections.items():
            if connection.output not in outputs:
                connection.output = None
                if output := self._output_for(port):
                    self._connect(port, connection.surface.profile, output)

    def relight(self, ports: Collection[str]) -> None:
        """These have only now opened, or have been opened again, so their surfaces may show anything."""
        for port, connection in self.connections.items():
            if port in ports or connection.output in ports:
                connection.surface.start_afresh()

    def hear(self, port: str, message: bytes, now: float) -> str | None:
        """What the message did, or None if it is left for others, such as a keyboard's note."""
        connection = self.connections.get(port)
        if connection and connection.surface.is_echo(message, now):
            return "an echo"
        if self.lesson and self.lesson.hear(device_name(port), message, now):
            return "learning"
        if connection is None:
            return None
        done = connection.surface.hear(message, now)
        if done is None and (other := self._other_mode(connection.surface.profile, message)):
            self._notify(f"{other.name} is connected. {other.note}".strip())
            surface = self._connect(port, other, connection.output, connection.surface.goodbye)
            return surface.hear(message, now)
        return done

    def tick(self, now: float) -> list[tuple[str, bytes]]:
        """The messages to send now, each with its port."""
        if self.lesson and (binding := self.lesson.result(now)):
            self._learn(binding, self.lesson.replaces)
            self.lesson = None
        if now - self._refreshed < _REFRESH_SECONDS:
            return []
        self._refreshed, sends = now, []
        for connection in self.connections.values():
            connection.surface.refresh(now)
            if connection.output:
                sends += [(connection.output, message) for message in connection.surface.outbox.due(now)]
        return sends

    def unlearn(self, place: int = -1) -> Binding | None:
        if not self.bindings:
            return None
        forgotten = self.bindings.pop(place)
        self._teach()
        return forgotten

    def reassign(self, place: int, target: str) -> None:
        self.bindings[place] = replace(self.bindings[place], target=target)
        self._teach()

    def surface_of(self, device: str) -> Surface | None:
        ports = (port for port in self.connections if device_name(port).casefold() == device.casefold())
        return next((self.connections[port].surface for port in ports), None)

    def _learn(self, binding: Binding, replaces: Binding | None) -> None:
        surface, source = self.surface_of(binding.device), binding.element.source
        before = surface.target_of(source) if surface else ""
        displaced = f", in place of {before}" * (before not in ("", binding.target))
        latches = " It is taken for a latching switch." * binding.element.latching
        self.bindings = [*(each for each in self.bindings if each is not replaces), binding]
        self._notify(f"Learnt: {source} of {binding.device} is {binding.target}{displaced}.{latches}")
        self._teach()

    def _teach(self) -> None:
        self.see_ports(self._inputs, self._outputs)
        for port, connection in self.connections.items():
            connection.surface.teach(self._bindings_of(port))
        self.on_learnt()

    def _bindings_of(self, port: str) -> list[Binding]:
        latest = {
            b.element.source: b for b in self.bindings if b.device.casefold() == device_name(port).casefold()
        }
        return list(latest.values())

    def _connect(
        self, port: str, profile: Profile, output: str | None, last_goodbye: tuple[bytes, ...] = ()
    ) -> Surface:
        surface = Surface(profile, self._targets, last_goodbye)
        surface.teach(self._bindings_of(port))
        self.connections[port] = Connection(surface, output)
        return surface

    def _profile_for(self, port: str) -> Profile | None:
        for part, profile in self._chosen:
            if part.casefold() in port.casefold() if part else profile.fit(port):
                return profile
        if known := recognise(port, self._profiles):
            return known
        # ALSA can cut a spare port's name to the surface's own, under which its controls are learnt.
        surface = self.surface_of(device_name(port))
        is_spare = port_number(port) > 1 and surface and surface.profile.key
        return Profile("", device_name(port)) if self._bindings_of(port) and not is_spare else None

    def _output_for(self, port: str) -> str | None:
        """Input and output names can differ, so the free output of the same profile is taken."""
        profile = self._profile_for(port)
        free = [name for name in self._outputs if name not in self.wanted_outputs]
        same = [name for name in free if profile and profile.key and self._profile_for(name) is profile]

        def likeness(output: str) -> tuple[bool, ...]:
            return (
                # Twins come in the same order in both lists, though WinMM numbers the two apart.
                _rank(output, self._outputs) == _rank(port, self._inputs),
                without_place(output) == without_place(port),
                # On ALSA and JACK, what comes before the colon tells two of a kind apart.
                output.split(":")[0] == port.split(":")[0],
            )

        return max(same, key=likeness, default=None)

    def _other_mode(self, profile: Profile, message: bytes) -> Profile | None:
        """The mode that the device must be in, to have sent a message that means nothing in this one."""
        signal = Decoder(()).decode(message)
        modes = (other for other in self._profiles if profile.is_mode_of(other))
        return next((other for other in modes if signal and other.is_proved_by(signal.source)), None)
