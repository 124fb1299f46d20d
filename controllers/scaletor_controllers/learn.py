"""MIDI learn: works out what kind of control is being moved, from a moment of its messages."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, Self

from .decoding import Decoder, Signal, Source
from .profile import Element, ProfileError, read_row

_PAUSE_SECONDS = 0.4
_RELEASE_SECONDS = 1.0  # for which a foot may stay on a switch that does not latch
_ENOUGH = 16
_SHORTEST_TRAVEL = 14843  # the lowest top seen on a fader that sends pitch bend
_SMALL_STEP = 12
_WITH_RESTS = {64: "offset", 0: "twos-complement", 16: "offset-16"}
"""Arturia's encoders send their resting value between clicks."""


@dataclass(frozen=True)
class Binding:
    device: str
    element: Element
    target: str
    written: dict[str, Any] = field(
        default_factory=dict, compare=False
    )  # as it was read, keys by hand and all

    @classmethod
    def read(cls, table: object) -> Self:
        spec = dict(table) if isinstance(table, dict) else {}
        device, target = spec.pop("device", None), spec.pop("target", None)
        if not isinstance(device, str) or not isinstance(target, str):
            raise ProfileError("it needs a device and a target, in quotes")
        return cls(device, read_row("learnt", spec, {})[0], target, spec)

    def stored(self) -> dict[str, Any]:
        return {
            "device": self.device,
            "target": self.target,
            **_spec(self.element.source, self.element.kind),
            **({"encoding": self.element.encoding} if self.element.kind == "encoder" else {}),
            **({"latching": True} if self.element.latching else {}),
            **self.written,
        }


class Lesson:
    """Listens to the first device that speaks, until it pauses or has said enough."""

    def __init__(self, target: str, wants_button: bool, replaces: Binding | None = None) -> None:
        self.target, self._wants_button, self.replaces = target, wants_button, replaces
        self._device: str | None = None
        self._decoder = Decoder(())
        self._signals: list[Signal] = []
        self._last = 0.0

    def hear(self, device: str, message: bytes, now: float) -> bool:
        """Whether the message was taken as part of the lesson."""
        signal = self._decoder.decode(message) if self._device in (None, device) else None
        if signal is None or (not self._signals and signal.source.type == "note" and not signal.value):
            return False
        self._device, self._last = device, now
        self._signals.append(signal)
        return True

    def result(self, now: float) -> Binding | None:
        if self._device is None:
            return None
        is_pad = self._signals[0].source.type in ("note", "program") and self._wants_button
        pause = _RELEASE_SECONDS if self._is_one_switching else _PAUSE_SECONDS
        if not is_pad and len(self._signals) < _ENOUGH and now - self._last < pause:
            return None
        return Binding.read({"device": self._device, "target": self.target, **self._work_out()})

    @property
    def _is_one_switching(self) -> bool:
        """A switch that says nothing when it is let go sends one message for each press."""
        first = self._signals[0]
        return len(self._signals) == 1 and first.source.type == "cc" and self._wants_button

    def _work_out(self) -> dict[str, Any]:
        sources = [signal.source for signal in self._signals]
        # A fader may say that it is touched, or choose its parameter, before it says where it is.
        # A foot switch may choose a bank before its program.
        source = max(
            sources, key=lambda source: {"program": 4, "nrpn": 3, "bend": 2, "cc": 1}.get(source.type, 0)
        )
        values = [signal.value for signal in self._signals if signal.source == source]
        if self._is_one_switching:
            return _spec(source, "button") | {"latching": True}
        if source.type in ("note", "program") or (self._wants_button and source.type == "cc"):
            return _spec(source, "button")
        if source.type != "cc":
            return _spec(source, "fader")
        high = source._replace(number=source.number % 32)
        if source.number < 64 and {high, high._replace(number=high.number + 32)} <= set(sources):
            return _spec(high._replace(type="cc14"), "fader")
        if encoding := _encoding(values):
            return _spec(source, "encoder") | {"encoding": encoding}
        return _spec(source, "button" if set(values) == {0, 127} else "knob")


def _encoding(values: list[int]) -> str | None:
    """A knob with ends never says the same thing twice running, and an endless one nearly always does."""
    for rest, encoding in _WITH_RESTS.items():
        clicks = [(value - rest + 64) % 128 - 64 for value in values]
        alternates = all((before == 0) != (after == 0) for before, after in pairwise(clicks))
        if len(values) > 3 and alternates and max(map(abs, clicks)) <= _SMALL_STEP and {*values} != {0, 127}:
            return encoding
    small = all(0 < min(value % 64, -value % 64) <= _SMALL_STEP for value in values)
    if not small or all(before != after for before, after in pairwise(values)):
        return None
    if max(values) > 96:
        return "low-is-up"
    return "high-is-up" if values[0] > 32 or any(32 < value < 64 for value in values) else "low-is-up"


def _spec(source: Source, kind: str) -> dict[str, Any]:
    if source.type == "bend":
        return {"kind": kind, "bend": source.channel, "top": _SHORTEST_TRAVEL}
    return {"kind": kind, source.type: source.number, "channel": source.channel}
