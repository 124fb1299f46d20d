"""PipeWire's outputs. The sound reaches them through ALSA's plugin, which every desktop has."""

import json
import os
import subprocess
from typing import Any

from ..library.wav import STEREO
from .output import PIPEWIRE, Output

PLUGINS = "pipewire", "pulse"  # ALSA's ways into PipeWire
_PLACEHOLDER = "auto_null"  # what PipeWire plays into when there is no output


def outputs() -> list[Output] | None:
    """None if PipeWire is not running."""
    return _listed("sink")


def inputs() -> list[Output] | None:
    return _listed("source")


def _listed(kind: str) -> list[Output] | None:
    try:
        dump = subprocess.run(["pw-dump"], capture_output=True, timeout=3, check=True).stdout
    except (OSError, subprocess.SubprocessError):
        return None
    return read_dump(dump.decode(errors="replace"), kind)


def read_dump(text: str, kind: str = "sink") -> list[Output] | None:
    try:
        # What changes while pw-dump is writing follows as a second list.
        objects, _ = json.JSONDecoder(strict=False).raw_decode(text)
        settings = {item["key"]: item["value"] for each in objects for item in each.get("metadata") or ()}
        default = (settings.get(f"default.audio.{kind}") or {}).get("name")
        rate = int(settings.get("clock.force-rate") or settings.get("clock.rate") or 48_000)
        least = int(settings.get("clock.force-quantum") or settings.get("clock.min-quantum") or 0)
        return [
            _output(sink, rate, least, default) for sink in map(_properties, objects) if _is_a(kind, sink)
        ]
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError):
        return None


def plugin_among(cards: list[Output]) -> Output:
    by_name = {card.name: card for card in cards}
    return next(by_name[name] for name in PLUGINS if name in by_name)


def aim_at(output: Output, block: int, *, follows_default: bool, only: bool, is_wide: bool = False) -> None:
    """Say where this process's next stream goes, and with `only` that it is to go nowhere else."""
    properties = {
        "application.name": "Scaletor Live",
        "node.name": "scaletor",
        "node.dont-reconnect": only,
        # The plugin is silent while PipeWire's blocks are longer than ours, as a JACK client can hold them.
        "node.force-quantum": block,
    }
    if is_wide:  # or PipeWire would mix what it takes for surround sound
        properties["stream.dont-remix"] = True
    os.environ["PIPEWIRE_PROPS"] = os.environ["PIPEWIRE_ALSA"] = json.dumps(properties)
    if not follows_default:
        os.environ["PIPEWIRE_NODE"] = os.environ["PULSE_SINK"] = output.key


def listen_to(source: Output) -> None:
    """If it is unplugged, no other microphone is opened in its place."""
    properties = {
        "application.name": "Scaletor Live",
        "node.name": "scaletor-listen",
        "node.dont-reconnect": True,
    }
    os.environ["PIPEWIRE_PROPS"] = os.environ["PIPEWIRE_ALSA"] = json.dumps(properties)
    os.environ["PIPEWIRE_NODE"] = os.environ["PULSE_SOURCE"] = source.key


def _properties(each: dict[str, Any]) -> dict[str, Any]:
    return (each.get("info") or {}).get("props") or {}


def _is_a(kind: str, node: dict[str, Any]) -> bool:
    classes = f"Audio/{kind.title()}", f"Audio/{kind.title()}/Virtual", "Audio/Duplex"
    return node.get("media.class") in classes and node["node.name"] != _PLACEHOLDER


def _output(sink: dict[str, Any], rate: int, least_block: int, default: str | None) -> Output:
    key = str(sink["node.name"])
    return Output(
        str(sink.get("node.description") or key),
        PIPEWIRE,
        key,
        rate,
        is_default=key == default,
        least_block=least_block,
        channels=int(sink.get("audio.channels") or STEREO),
    )
