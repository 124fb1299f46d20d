"""The band and the mix that a lead sheet is played with.

A sheet in a set list is read anew each time, so a change here changes how stored shows sound.
"""

from typing import Any

from ...theory.chart import Metre

# On and additive, so that at 0 a track is neutral and no fader is dead.
_ALIVE = {"on": True, "additive": True}
_TRACKS: dict[str, dict[str, Any]] = {
    "interval1": {"favor": 0.12, "relation": "<=", "value": 2, "volume": 1.25},
    "interval2": {"favor": 0.12, "relation": ">=", "value": 2, "volume": 1.25},
    "interval3": {"favor": 0.1, "relation": ">=", "value": 2, "volume": 0},
    "interval4": {"favor": 0.1, "relation": ">=", "value": 1, "volume": 0},
    "balance": {"favor": 0.12, "relation": "<=", "value": 1, "volume": 1.25},
    "notes": {"favor": 0.12, "hold": [7], "volume": 1.25},
    "interval5": {"favor": 0.1, "relation": ">=", "value": 1, "volume": 0},
    "bell": {"volume": 5, "eq": [-0.3] * 4 + [0.0] * 4 + [-0.3] * 4},
}


def band(metre: Metre) -> dict[str, Any]:
    """As part of a preset's table. The melody is left to the players, so Field is sparse and Arp rests."""
    return {
        "beta": 4,
        "focus": "bell",
        "strips": [*_TRACKS],
        "steps": ["sweep=2"],
        "field": {"register": 1, "timbre": "bell", "density": 0.3, "level": 0.6},
        "arp": {"level": 0},
        "pad": {"level": 0.55, "timbre": "tine", "rhythm": "push" if metre == (4, 4) else "beats"},
        "bass": {"level": 0.75, "pattern": "walk" if metre.unit == 4 and metre.beats > 3 else "fifths"},
        "reverb": {"mix": 0.2},
        "track": {name: _ALIVE | track for name, track in _TRACKS.items()},
    }
