"""Works out the status of a session."""

from collections.abc import Sequence
from math import comb

from scaletor_engine import Scale

from ..controls.status import Status
from ..library.shelf import Listing
from ..music.events import TICKS
from ..music.instrument import Instrument
from ..music.tide import tide
from ..theory.tonality import Tonality
from .editor import Editor
from .recalls import Recalls

_CHORDAL = "harmony.beats", "pad.level", "bass.level"


def status_of(editor: Editor, recalls: Recalls, shelf: Sequence[Listing]) -> Status:
    instrument, place = editor.instrument, editor.place
    transport, chain, entry = instrument.transport, instrument.chain, recalls.entry
    coming, beats_to_next = _next_change(instrument, recalls)
    chord = instrument.next_chord
    if chord and coming and coming != chord.tonality and (beats_to_next or 0) * TICKS <= chord.ticks:
        chord = None  # a recall comes first
    return Status(
        name=instrument.name,
        about=instrument.about,
        is_edited=place.is_edited,
        slot=next((item.slot for item in shelf if item.file == instrument.file), None),
        slots=frozenset(item.slot for item in shelf),
        tonality=instrument.tonality,
        coming=coming,
        beats_to_next=beats_to_next,
        chord=instrument.chord.notes if any(instrument.value(address) for address in _CHORDAL) else (),
        moving_chord=instrument.moving_chord,
        next_chord=(chord.tonality, chord.chord.notes) if chord else (coming, ()) if coming else None,
        beats_to_chord=chord.ticks / TICKS if chord else beats_to_next,
        beats_to_due=_beats_to_due(instrument, recalls),
        tide=tide(instrument.console, transport.in_meter),
        playing=instrument.console["playing"],
        counting_in=False,
        bar=transport.bar,
        beat=transport.in_bar / TICKS,
        beats_per_bar=instrument.console["beats_per_bar"],
        beat_unit=instrument.console["beat_unit"],
        groups=transport.groups,
        tempo=transport.tempo,
        annealing=instrument.is_annealing,
        morphing=instrument.morph is not None,
        operations=frozenset(operation for operation, _, _ in instrument.annealer.rounds),
        frozen_lengths=frozenset(n for n, count in enumerate(chain.count_by_length("frozen"), 1) if count),
        restricted_lengths=frozenset(
            length
            for length, count in enumerate(chain.count_by_length("subspace"), 1)
            if count < comb(chain.divisions - 1, length - 1)
        ),
        can_undo=bool(editor.history.undo or place.waiting),
        can_redo=bool(editor.history.redo),
        set_list_file=place.set_list or "",
        set_list=tuple(each.preset.name for each in recalls.set_list.entries) if recalls.set_list else (),
        entry=place.entry,
        is_on_list=place.is_on_list,
        bars_left=place.bars_left,
        note=entry.note if entry else "",
        waiting=place.waiting.recall.scene.name if place.waiting else "",
    )


def _beats_to_due(instrument: Instrument, recalls: Recalls) -> float | None:
    console, transport = instrument.console, instrument.transport
    period = round(console["advance.beats"] * TICKS)
    by_rule = None if console["advance.rule"] == "stay" else period - transport.in_meter % period
    return min(
        (ticks / TICKS for ticks in (by_rule, recalls.ticks_to_next_entry) if ticks is not None), default=None
    )


def _next_change(instrument: Instrument, recalls: Recalls) -> tuple[Tonality | None, float | None]:
    """The scale that comes next and the beats until it does, by the advance rule or by a recall."""
    preset, ticks = recalls.coming()
    coming, due = instrument.coming, instrument.progression.due - instrument.transport.position
    if preset and (coming is None or ticks <= due):
        left = coming if coming and ticks == due else instrument.tonality
        kept = left.scale if preset.divisions == left.scale.divisions else Scale.diatonic(preset.divisions)
        recalled = Tonality(preset.values.get("tonic", left.tonic), preset.values.get("selected", kept))
        if recalled != instrument.tonality:
            return recalled, ticks / TICKS
        if "selected" in preset.values:
            return None, None
    return (coming, due / TICKS) if coming else (None, None)
