"""Measures of drumming, taken alike from our events and from drummers' MIDI files."""

from collections import defaultdict
from itertools import pairwise
from statistics import mean, median
from typing import NamedTuple

import mido

from scaletor_live.music.console.console import Console
from scaletor_live.music.events import TICKS
from tests.controllers.bench import PROFILES
from tests.support import begun, do, notes, play

ALONE = "field.level=0", "arp.level=0", "drums.level=0.8"
KINDS = {
    **dict.fromkeys((35, 36), "kick"),
    **dict.fromkeys((37, 38, 39, 40), "snare"),
    **dict.fromkeys((22, 26, 42, 44, 46, 51, 53, 59), "hat"),
    **dict.fromkeys((41, 43, 45, 47, 48, 50, 58), "tom"),
    **dict.fromkeys((49, 52, 55, 57), "crash"),
}


def rhythm_faders(profile):
    """What its Rhythm pages put on faders and knobs, but for those that are the same on every page."""
    return {
        (number, element): target
        for number, page in enumerate(profile.pages)
        for element in profile.elements.values()
        if page.name.startswith("Rhythm") and element.kind != "button"
        if (target := profile.target(element, number, 0)) not in ("", profile.target(element, 0, 0))
    }


def _ends(address):
    console = Console()
    control = console.control(address)
    return tuple(control.kind.at(position, console.span(control)) for position in (1, 0))


RHYTHM_PAGE = [
    (address, _ends(address))
    for address in sorted({target for profile in PROFILES for target in rhythm_faders(profile).values()})
]


class Hit(NamedTuple):
    beat: float
    note: int
    velocity: int

    @property
    def kind(self):
        return KINDS.get(self.note, "other")


def hits(events):
    return [Hit(round(note.tick / TICKS, 9), note.drum, note.velocity) for note in notes(events, "drums")]


def drummed(style, *steps, bars=16, seed=1):
    session = begun(None, *ALONE, f"style={style}", *steps, seed=seed)
    return hits(play(session, bars * session.instrument.form.metre.beats))


def read_hits(path):
    file, ticks, found = mido.MidiFile(path), 0, []
    for message in mido.merge_tracks(file.tracks):
        ticks += message.time
        if message.type == "note_on" and message.velocity:
            found.append(Hit(ticks / file.ticks_per_beat, message.note, message.velocity))
    return found


def in_bars(found):
    """Bars of four. Each gives the velocities by kind of drum and sixteenth."""
    bars = defaultdict(dict)
    for hit in found:
        bar, pulse = divmod(round(4 * hit.beat), 16)
        bars[bar][hit.kind, pulse] = max(hit.velocity, bars[bar].get((hit.kind, pulse), 0))
    return [bars[number] for number in sorted(bars)]


def kick_on_one(found):
    return 100 * mean(("kick", 0) in bar for bar in in_bars(found))


def backbeat(found):
    return 100 * mean(bar.get(("snare", pulse), 0) >= 60 for bar in in_bars(found) for pulse in (4, 12))


def ghost_notes(found):
    return 100 * mean([hit.velocity < 45 for hit in found if hit.kind == "snare"] or [0])


def overlap(found):
    """Jaccard's, of kick, snare and hat with the bar before."""
    bars = [{place for place in bar if place[0] in ("kick", "snare", "hat")} for bar in in_bars(found)]
    return mean(len(one & other) / (len(one | other) or 1) for one, other in pairwise(bars))


def strokes_in_a_bar(found):
    return mean(map(len, in_bars(found)))


def hat_accent(found):
    """By how much the hats' velocity on the beat exceeds that off it."""
    hats = [
        (pulse % 4 == 0, v) for bar in in_bars(found) for (kind, pulse), v in bar.items() if kind == "hat"
    ]
    return mean(v for is_on, v in hats if is_on) - mean(v for is_on, v in hats if not is_on)


def swing_ratio(beats):
    """Where in its beat the second eighth comes, in percent."""
    return 100 * median(beat % 1 for beat in beats if 0.4 < beat % 1 < 0.8)


def changes_a_stroke(preset, steps, address, ends, seed=1):
    """Within the bar after a fader is moved to one end or the other. A stroke's force does not count."""

    def bar(*moves):
        session = begun(preset, *steps, seed=seed)
        play(session, beats := session.instrument.form.metre.beats)
        do(session, *moves)
        return {(hit.beat, hit.note) for hit in hits(play(session, beats))}

    before = bar()
    return any(bar(f"{address}={end}") != before for end in ends)
