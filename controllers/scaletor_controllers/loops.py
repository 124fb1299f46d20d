"""Keeps our own output from being heard when a bus, a cable or another program hands it back.

Names cannot show a loop, and equal bytes cannot prove one, since a player may strike the very note that
we have just sent. So when an input repeats what an output has sent, a probe goes down that output. If the
probe comes back on that input, the two are a loop, and each message that is sent excuses one that arrives.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import cycle

# Pressure on the top key of channel 16: it goes wherever notes go, and makes no sound.
_PROBE = b"\xaf\x7f"
_CLOCK = b"\xf8"
_ECHO_SECONDS = 0.5  # how long a message may take to come back
# The first message that could be an echo waits for the probe: as long as it took itself, and a margin.
_MARGIN_SECONDS, _LONGEST_WAIT_SECONDS = 0.1, 0.3
_RETRY_SECONDS = 0.04  # within that margin, since a dropout can lose a probe
_RECHECK_SECONDS = 1.0  # and afterwards, since a loop can be patched at any time


@dataclass
class _Sent:
    time: float
    output: str
    message: bytes
    returned_on: set[str] = field(default_factory=set)


@dataclass
class _Listener:
    """One input. An output that was suspected long ago and is no loop has been cleared."""

    suspected: dict[str, float] = field(default_factory=dict)  # since when, by output
    loops: dict[str, float] = field(default_factory=dict)
    waiting: deque[tuple[float, bytes]] = field(default_factory=deque)
    doubted: set[bytes] = field(default_factory=set)  # the note-offs of notes that may have been ours

    def forget(self, output: str) -> None:
        self.suspected.pop(output, None)
        self.loops.pop(output, None)


class LoopGuard:
    def __init__(self, send: Callable[[str, bytes], None]) -> None:
        self._send = send
        self._sent: deque[_Sent] = deque()
        self._by_message: dict[bytes, deque[_Sent]] = {}
        self._listeners: defaultdict[str, _Listener] = defaultdict(_Listener)
        self._probes: dict[bytes, _Sent] = {}
        self._probed: dict[str, float] = {}
        self._probe_values = cycle(range(1, 128))

    def sent(self, output: str, message: bytes, now: float) -> None:
        self._forget_old(now)
        self._sent.append(sent := _Sent(now, output, _plain(message)))
        self._by_message.setdefault(sent.message, deque()).append(sent)

    def arrived(self, port: str, message: bytes, now: float) -> None:
        probe = self._probes.get(message)
        if probe and now - probe.time < 2 * _ECHO_SECONDS:
            self._listeners[port].loops.setdefault(probe.output, now)
        else:
            self._listeners[port].waiting.append((now, message))

    def heard(self, now: float) -> Iterator[tuple[str, bytes]]:
        """What has arrived and is not ours, in the order in which each input gave it."""
        for port, listener in self._listeners.items():
            while listener.waiting and not self._must_wait(port, *listener.waiting[0], now):
                arrival, message = listener.waiting.popleft()
                if not self._is_echo(port, arrival, message):
                    yield port, message
            for output, since in listener.suspected.items():
                if now - since < _MARGIN_SECONDS and output not in listener.loops:
                    self._probe(output, now, _RETRY_SECONDS)

    def forget_input(self, port: str) -> None:
        self._listeners.pop(port, None)

    def forget_output(self, output: str) -> None:
        for listener in self._listeners.values():
            listener.forget(output)

    def _originals(self, port: str, arrival: float, message: bytes) -> list[_Sent]:
        """What we have sent that this could be an echo of, oldest first."""
        return [
            sent
            for sent in self._by_message.get(_plain(message), ())
            if 0 <= arrival - sent.time < _ECHO_SECONDS and port not in sent.returned_on
        ]

    def _must_wait(self, port: str, arrival: float, message: bytes, now: float) -> bool:
        """Suspects each output that this could have come from, and says whether to wait for its probe."""
        listener, originals = self._listeners[port], self._originals(port, arrival, message)
        if any(sent.output in listener.loops for sent in originals):
            return False
        unanswered = False
        for sent in originals:
            self._probe(sent.output, now, _RECHECK_SECONDS)
            wait = min(arrival - sent.time + _MARGIN_SECONDS, _LONGEST_WAIT_SECONDS)
            unanswered |= now - listener.suspected.setdefault(sent.output, now) < wait
        # A stray pulse or note-off does no harm, and a player's must not be late.
        return unanswered and message != _CLOCK and _plain(message)[0] & 0xF0 != 0x80

    def _is_echo(self, port: str, arrival: float, message: bytes) -> bool:
        listener, originals = self._listeners[port], self._originals(port, arrival, message)
        looped, plain = [sent for sent in originals if sent.output in listener.loops], _plain(message)
        if originals:
            (looped or originals)[0].returned_on.add(port)
        if plain in listener.doubted:  # a note that was let through must end
            listener.doubted.remove(plain)
            return False
        if originals and not looped and plain[0] & 0xF0 == 0x90:
            listener.doubted.add(_plain(plain[:2] + b"\0"))
        return bool(looped)

    def _probe(self, output: str, now: float, pause: float) -> None:
        if now - self._probed.get(output, float("-inf")) >= pause:
            message = _PROBE + bytes([next(self._probe_values)])
            self._probes[message], self._probed[output] = _Sent(now, output, message), now
            self._send(output, message)

    def _forget_old(self, now: float) -> None:
        while self._sent and now - self._sent[0].time > _ECHO_SECONDS + _LONGEST_WAIT_SECONDS:
            old = self._sent.popleft()
            self._by_message[old.message].popleft()
            if not self._by_message[old.message]:
                del self._by_message[old.message]
            for port, listener in self._listeners.items():
                if listener.loops.get(old.output, now) < old.time and port not in old.returned_on:
                    listener.forget(old.output)  # it may have been unpatched


def _plain(message: bytes) -> bytes:
    """A note-off in one spelling, since a loop may change it to another."""
    kind = message[0] & 0xF0
    if len(message) == 3 and (kind == 0x80 or (kind == 0x90 and not message[2])):
        return bytes([0x80 | message[0] & 15, message[1], 0])
    return message
