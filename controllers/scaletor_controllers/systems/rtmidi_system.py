"""ALSA, CoreMIDI and WinMM. Their ports are polled, since a callback would run on the driver's thread."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from ..port_names import CLIENT, PortList, is_own, is_virtual, virtual_label
from .alsa_departures import Departures
from .rtmidi_binding import RtMidiLibrary
from .system import NoMidiError, PortError


class RtMidiPort:
    def __init__(self, client: Any, failures: tuple[type[Exception], ...], label: str | None) -> None:
        self._client, self._failures = client, failures
        self.label = label  # while it is an open virtual port

    def read(self) -> Iterator[bytes]:
        while message := self._client.get_message():
            if message[0]:
                yield bytes(message[0])

    def send(self, message: bytes) -> None:
        with suppress(*self._failures):  # unplugged since the list was last read
            self._client.send_message(message)

    def close(self) -> None:
        self.label = None
        for step in (self._client.close_port, self._client.delete):
            with suppress(*self._failures):
                step()


class _Side:
    """The inputs, or the outputs."""

    def __init__(self, api: str, make_client: Callable[[str, str], Any], role: str) -> None:
        self.make_client, self.role = make_client, role
        self.lister = make_client(api, f"{CLIENT}-ports")
        self.listing = PortList(numbered=api == "winmm")
        self.places: list[int] = []  # of each of the listing's names, in RtMidi's own list
        self.own: list[RtMidiPort] = []  # our virtual ports of the other direction, which are listed here


class RtMidiSystem:
    alive = True

    def __init__(self, api: str) -> None:
        self.api = api
        self._doubtful: set[str] = set()
        try:
            self._binding = binding = RtMidiLibrary()
        except ImportError:  # as where Linux has no libasound
            raise NoMidiError from None
        if not binding.has(api):
            raise NoMidiError
        try:
            self._ins, self._outs = _Side(api, binding.midi_in, "in"), _Side(api, binding.midi_out, "out")
        except binding.failures:
            raise NoMidiError from None
        self._departures = Departures() if api == "alsa" else None

    def names(self) -> tuple[list[str], list[str]]:
        gone = tuple(self._departures.since_last_asked()) if self._departures else ()
        inputs, outputs = self._list(self._ins), self._list(self._outs)
        self._doubtful |= {name for name in (*inputs, *outputs) if name.endswith(gone)}
        return inputs, outputs

    def open_input(self, name: str) -> RtMidiPort:
        return self._open(name, self._ins, self._outs)

    def open_output(self, name: str) -> RtMidiPort:
        return self._open(name, self._outs, self._ins)

    def doubtful(self) -> set[str]:
        names, self._doubtful = self._doubtful, set()
        return names

    def missed_input(self) -> bool:
        return False

    def dropped_out(self) -> bool:
        return False

    def close(self) -> None:
        self._ins.lister.delete()
        self._outs.lister.delete()
        if self._departures:
            self._departures.close()

    def _list(self, side: _Side) -> list[str]:
        try:
            listed = [name or "" for name in side.lister.get_ports()]
        except self._binding.failures:  # a port went away while the list was being read
            return list(side.listing.names)
        places = [place for place, name in enumerate(listed) if name and not is_own(name)]
        side.own = [port for port in side.own if port.label]
        if self.api == "coremidi":
            # It lists a virtual port by its label alone, and after any hardware of that name.
            for port in side.own:
                if namesakes := [place for place in places if listed[place] == port.label]:
                    places.remove(namesakes[-1])
        self._doubtful |= side.listing.update([listed[place] for place in places])
        side.places = places
        return list(side.listing.names)

    def _open(self, name: str, side: _Side, other_side: _Side) -> RtMidiPort:
        label, failures = virtual_label(name) if is_virtual(name) else None, self._binding.failures
        try:
            client = side.make_client(self.api, f"{CLIENT}-{side.role if label is None else 'live'}")
        except failures:
            raise PortError from None
        port = RtMidiPort(client, failures, label)
        try:
            if label is None:
                self._list(side)
                client.open_port(side.places[side.listing.names.index(name)], side.role)
            else:
                client.open_virtual_port(label)
                other_side.own.append(port)
        except failures:
            port.close()
            raise PortError from None
        return port
