"""RtMidi as it behaves on Windows, on macOS and on ALSA, to be imported in place of python-rtmidi."""

from collections import deque


class RtMidiError(Exception):
    pass


class Endpoint:
    """One direction of a device. The clients that have it open keep hold of it, wherever it is listed."""

    def __init__(self, name):
        self.name, self.clients, self.openings, self.busy = name, [], 0, False
        self.deliver = lambda message: None

    def say(self, *messages):
        for client in self.clients:
            client.queue.extend(bytes.fromhex(m) if isinstance(m, str) else m for m in messages)


class Device:
    def __init__(self, name, output_name):
        self.source, self.destination, self.heard = Endpoint(name), Endpoint(output_name or name), []
        self.destination.deliver = self.heard.append
        self.send = self.source.say

    def sounding(self):
        notes = set()
        for status, *data in self.heard:
            if status & 0xF0 in (0x80, 0x90):
                (notes.add if status & 0x10 and data[1] else notes.discard)(data[0])
        return notes


class Client:
    def __init__(self, system, listed, opposite):
        self._system, self._listed, self._opposite = system, listed, opposite
        self._endpoint = self._virtual = None
        self.queue = deque()

    def ignore_types(self, sysex, timing, active_sense):
        pass

    def get_ports(self):
        return [self._system.listed_name(end.name, place) for place, end in enumerate(self._listed)]

    def open_port(self, place, name):
        endpoint = self._listed[place]
        if self._system.exclusive and (endpoint.busy or endpoint.clients):
            raise RtMidiError("MidiInWinMM::openPort: error creating Windows MM MIDI input port.")
        self._endpoint = endpoint
        endpoint.clients.append(self)
        endpoint.openings += 1

    def open_virtual_port(self, name):
        if not self._system.has_virtual:
            raise NotImplementedError("Virtual ports are not supported by the Windows MultiMedia API.")
        self._virtual = Endpoint(name)
        self._virtual.deliver = self.queue.append
        self._opposite.append(self._virtual)

    def get_message(self):
        return (list(self.queue.popleft()), 0.0) if self.queue else None

    def send_message(self, message):
        if self._virtual:
            self._virtual.say(bytes(message))
        elif self._endpoint in self._listed:
            self._endpoint.deliver(bytes(message))
        elif self._system.exclusive:
            raise RtMidiError("MidiOutWinMM::sendMessage: error sending MIDI message.")

    def close_port(self):
        if self._endpoint:
            self._endpoint.clients.remove(self)
        self._endpoint = None

    def delete(self):
        """Only this takes a virtual port away."""
        if self._virtual:
            self._opposite.remove(self._virtual)


class _RtMidi:
    API_MACOSX_CORE, API_LINUX_ALSA, API_UNIX_JACK, API_WINDOWS_MM = 1, 2, 3, 4
    RtMidiError = RtMidiError

    def __init__(self):
        self.sources, self.destinations = [], []

    def get_compiled_api(self):
        return [self.api]

    def MidiIn(self, api, name, queue):  # noqa: N802
        return Client(self, self.sources, self.destinations)

    def MidiOut(self, api, name):  # noqa: N802
        return Client(self, self.destinations, self.sources)

    def plug(self, name, output_name=None, first=False):
        """Hardware is listed before virtual ports, and may come before other hardware."""
        device = Device(name, output_name)
        for listed, endpoint in ((self.sources, device.source), (self.destinations, device.destination)):
            endpoint.is_hardware = True
            listed.insert(0 if first else sum(hasattr(end, "is_hardware") for end in listed), endpoint)
        return device

    def plug_bus(self, name, output_name=None):
        """An IAC bus, or a loopMIDI port."""
        bus = self.plug(name, output_name)
        bus.destination.deliver = lambda message: (bus.heard.append(message), bus.send(message))
        return bus

    def unplug(self, device):
        self.sources.remove(device.source)
        self.destinations.remove(device.destination)


class WinMM(_RtMidi):
    """Names end in their place, a port has one user, and the system's synth is always the first output."""

    platform, api, exclusive, has_virtual = "win32", _RtMidi.API_WINDOWS_MM, True, False

    def __init__(self):
        super().__init__()
        self.sources.remove(self.plug("Microsoft GS Wavetable Synth").source)

    def listed_name(self, name, place):
        return f"{name} {place}"


class CoreMidi(_RtMidi):
    """Names have no number and no client, so twins are alike and our virtual ports look like any other."""

    platform, api, exclusive, has_virtual = "darwin", _RtMidi.API_MACOSX_CORE, False, True

    def listed_name(self, name, place):
        return name


class Alsa(_RtMidi):
    """Names come as they are given, with the client before them and its numbers after."""

    platform, api, exclusive, has_virtual = "linux", _RtMidi.API_LINUX_ALSA, False, True

    def listed_name(self, name, place):
        return name
