"""Captures and cues as earlier versions of takes and of the last state held them, made into today's."""

from functools import partial
from typing import Any

from ..controls.status import MAIN

Table = dict[str, Any]

CAPTURES_VERSION = 3


def upgraded_capture(stored: Table, version: int) -> Table:
    if version == 1:
        stored = _capture_2(stored)
    return _capture_3(stored) if version <= 2 else stored


def upgraded_cue(stored: Table, version: int) -> Table:
    if version <= 2 and "recall" in stored:
        return _scene_3(stored)
    if version <= 2 and "restore" in stored:
        return stored | {"restore": _capture_3(stored["restore"])}
    return stored


def _capture_2(memory: Table) -> Table:
    """Version 1 put a morph's field in at its end; here it crosses over in the time that is left."""
    morph, annealer, place = memory["morph"], dict(memory["annealer"]), memory.get("place", {})
    annealer["extra_visits"] = annealer.pop("hurried")
    return {
        key: memory[key] for key in ("progression", "seed", "transport", "voices", "sounding", "morph")
    } | {
        "scene": {"recall": memory["name"], "state": memory["field"], "chain_visits": memory["visits"]}
        | {key: memory[key] for key in ("about", "values", "script")},
        "ramps": memory["glides"],
        "crossing": morph and {"goal": morph["state"] or {}, "order": 0, "crossed": 0, "still": {}},
        "annealer": annealer,
        "place": {key: place.get(key) for key in ("set_list", "entry", "bars_left")}
        | {"is_on_list": place.get("entry") is not None},
    }


def _capture_3(stored: Table) -> Table:
    """Version 2 had one field, whose pieces lay among the rest."""
    scene, crossing, place = _scene_3(stored["scene"]), stored["crossing"], stored["place"]
    sized = partial(_sized, scene)
    field = {
        "state": scene["fields"][MAIN],
        "visits": scene["chain_visits"][MAIN],
        "annealer": stored["annealer"],
        "morph": stored["morph"],
        "crossing": crossing
        and crossing
        | {"goal": sized(crossing["goal"]), "still": sized(crossing["still"]) if crossing["still"] else None},
    }
    return {
        "seed": stored["seed"],
        "scene": scene | {"fields": {}, "chain_visits": {}},
        "pieces": {key: stored[key] for key in ("transport", "ramps", "progression", "sounding")}
        | {"field": field, "harmony": stored.get("harmony", {})}
        | {f"voice.{name}": voice for name, voice in stored["voices"].items()},
        "place": place | {key: _scene_3(place[key]) for key in ("waiting", "upcoming") if place.get(key)},
    }


def _scene_3(stored: Table) -> Table:
    return stored | {
        "preset": stored.get("file", ""),
        "fields": {} if stored["state"] is None else {MAIN: _sized(stored, stored["state"])},
        "chain_visits": {MAIN: stored.get("chain_visits", 0)},
    }


def _sized(scene: Table, sets: Table) -> Table:
    return {"divisions": scene["values"]["divisions"], "sets": sets}
