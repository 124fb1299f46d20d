"""Works out the status of a session."""

from dataclasses import replace

from scaletor_engine import Scale

from ..controls.declared.form import CHART, CHART_TRANSPOSE
from ..controls.declared.scale import ADVANCE_BEATS, ADVANCE_RULE, HARMONY_BEATS, SELECTED, TONIC
from ..controls.declared.time import PLAYING
from ..controls.status import Status
from ..music.changes.chart_player import opening_of
from ..music.events import TICKS
from ..music.instrument import Instrument
from ..music.voices.bass import Bass
from ..music.voices.pad import Pad
from ..theory.chart import Chart
from ..theory.tonality import Tonality
from .edits import Edits
from .known_presets import KnownPresets
from .recalls import Recalls

_LONGEST_NAME = 80  # of an entry, since a status goes on a wire many times a second


def instrument_status(instrument: Instrument, presets: KnownPresets) -> Status:
    """With no set list, no undo and no recall to come."""
    transport, listed = instrument.transport, presets.by_identity.get(instrument.identity)
    coming, beats_to_next = _coming(instrument)
    is_chordal = (
        instrument[HARMONY_BEATS]
        or instrument.tonality.chord
        or instrument.is_heard(Pad)
        or instrument.is_heard(Bass)
    )
    period = round(instrument[ADVANCE_BEATS] * TICKS)
    next_chord, beats_to_chord = _next_chord(instrument, coming, beats_to_next)
    return Status(
        name=instrument.name,
        about=instrument.about,
        slot=listed.slot if listed else None,
        slots=presets.slots,
        tonality=instrument.tonality,
        coming=coming,
        beats_to_next=beats_to_next,
        chord=instrument.chord.notes if is_chordal else (),
        moving_chord=instrument.moving_chord,
        next_chord=next_chord,
        beats_to_chord=beats_to_chord,
        beats_to_due=None
        if instrument[ADVANCE_RULE] == "stay" or instrument.chart.is_leading
        else (period - transport.in_meter % period) / TICKS,
        playing=instrument[PLAYING],
        bar=transport.bar,
        beat=transport.in_bar / TICKS,
        beats_per_bar=instrument.form.metre.beats,
        beat_unit=instrument.form.metre.unit,
        groups=transport.groups,
        tempo=transport.tempo,
        form=instrument.form.status,
        groove=instrument.groove_status,
        silent=frozenset(instrument.mutes.silent),
        counting_in=instrument.count_in.left is not None,
        fields={prefix: field.status for prefix, field in instrument.fields.items()},
    )


def session_status(edits: Edits, recalls: Recalls, presets: KnownPresets) -> Status:
    instrument, place, entry = edits.instrument, edits.place, recalls.entry
    status, to_entry = instrument_status(instrument, presets), recalls.ticks_to_next_entry
    coming, beats_to_next = _next_change(instrument, recalls)
    next_chord, beats_to_chord = _next_chord(instrument, coming, beats_to_next)
    dues = status.beats_to_due, None if to_entry is None else to_entry / TICKS
    entries = recalls.set_list.entries if recalls.set_list else ()
    return replace(
        status,
        is_edited=place.is_edited,
        coming=coming,
        beats_to_next=beats_to_next,
        next_chord=next_chord,
        beats_to_chord=beats_to_chord,
        beats_to_due=min((beats for beats in dues if beats is not None), default=None),
        can_undo=bool(edits.history.undo or place.waiting),
        can_redo=bool(edits.history.redo),
        set_list_file=str(recalls.set_list.path) if recalls.set_list else "",
        set_list=tuple(each.preset.name[:_LONGEST_NAME] for each in entries),
        missing_entries=frozenset(number for number, each in enumerate(entries) if each.is_missing),
        entry=place.entry,
        is_on_list=place.is_on_list,
        bars_left=recalls.bars_left,
        note=entry.note if entry else "",
        waiting=place.waiting.recall.scene.name if place.waiting else "",
    )


def _coming(instrument: Instrument) -> tuple[Tonality | None, float | None]:
    return (coming[0], coming[1] / TICKS) if (coming := instrument.coming) else (None, None)


def _next_chord(
    instrument: Instrument, coming: Tonality | None, beats_to_next: float | None
) -> tuple[tuple[Tonality, tuple[int, ...]] | None, float | None]:
    chord = instrument.next_chord
    if not chord or (coming and coming != chord.tonality and (beats_to_next or 0) * TICKS <= chord.ticks):
        return (coming, ()) if coming else None, beats_to_next
    return (chord.tonality, () if chord.chord.is_written else chord.chord.notes), chord.ticks / TICKS


def _next_change(instrument: Instrument, recalls: Recalls) -> tuple[Tonality | None, float | None]:
    """The scale that comes next and the beats until it does, by the advance rule or by a recall."""
    preset, ticks = recalls.coming()
    coming, due = instrument.coming or (None, 0)
    if preset and (coming is None or ticks <= due):
        left = coming if coming and ticks == due else instrument.tonality
        kept = left.scale if preset.divisions == left.scale.divisions else Scale.diatonic(preset.divisions)
        recalled = Tonality(preset.get(TONIC, left.tonic), preset.get(SELECTED, kept))
        recalled = (
            opening_of(preset.get(CHART, Chart()), preset.get(CHART_TRANSPOSE, 0), preset.divisions)
            or recalled
        )
        if recalled != instrument.tonality:
            return recalled, ticks / TICKS
        if preset.sets(SELECTED):
            return None, None
    return (coming, due / TICKS) if coming else (None, None)
