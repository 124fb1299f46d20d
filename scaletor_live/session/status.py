"""Works out the status of a session."""

from dataclasses import replace
from itertools import islice

from ..controls.declared.form import CHART, CHART_TRANSPOSE
from ..controls.declared.scale import ADVANCE_BEATS, ADVANCE_RULE, HARMONY_BEATS
from ..controls.declared.time import PLAYING, TEMPO
from ..controls.status import FormStatus, Outlook, Status
from ..music.events import TICKS
from ..music.instrument import Instrument
from ..music.voices.bass import Bass
from ..music.voices.pad import Pad
from ..theory.tonality import Tonality
from .edits import Edits
from .known_presets import KnownPresets
from .outlook import cut_off, next_piece, notice_ticks, opening
from .recalls import Following, Recalls

_MOST_BARS_WALKED = 32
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
    form, counted = instrument.form.status, instrument.count_in.left
    next_chord, beats_to_chord = _next_chord(instrument, coming, beats_to_next)
    status = Status(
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
        beats_to_due=_beats_to_due(instrument),
        playing=instrument[PLAYING],
        bar=transport.bar,
        beat=transport.in_bar / TICKS,
        beats_per_bar=instrument.form.metre.beats,
        beat_unit=instrument.form.metre.unit,
        groups=transport.groups,
        tempo=transport.tempo,
        form=form,
        groove=instrument.groove_status,
        outlook=_outlook(instrument, form),
        chart_text=instrument[CHART].text,
        chart_transpose=instrument[CHART_TRANSPOSE],
        silent=frozenset(instrument.mutes.silent),
        beats_to_start=None if counted is None else counted / TICKS,
        fields={prefix: field.status for prefix, field in instrument.fields.items()},
    )
    return status if form.bars_to_end is None else _ending(status, instrument, form.bars_to_end)


def session_status(edits: Edits, recalls: Recalls, presets: KnownPresets) -> Status:
    instrument, place, entry = edits.instrument, edits.place, recalls.entry
    status = instrument_status(instrument, presets)
    if (bars := recalls.bars.to_end) is not None and bars + 1 < (status.outlook.bars or bars + 2):
        status = _ending(status, instrument, bars)
    if following := recalls.coming():
        status = _before(following, status, edits, recalls)
    entries = recalls.set_list.entries if recalls.set_list else ()
    return replace(
        status,
        is_edited=place.is_edited,
        can_undo=bool(edits.history.undo or place.waiting),
        can_redo=bool(edits.history.redo),
        set_list_file=str(recalls.set_list.path) if recalls.set_list else "",
        set_list=tuple(each.preset.name[:_LONGEST_NAME] for each in entries),
        missing_entries=frozenset(number for number, each in enumerate(entries) if each.is_missing),
        entry=place.entry,
        is_on_list=place.is_on_list,
        bars_left=recalls.bars.left,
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
        if coming and instrument[HARMONY_BEATS] and not coming.chord:
            return (coming, instrument.harmony.chord(coming.scale, instrument.console).notes), beats_to_next
        return (coming, ()) if coming else None, beats_to_next
    return (chord.tonality, () if chord.chord.is_written else chord.chord.notes), chord.ticks / TICKS


def _beats_to_due(instrument: Instrument) -> float | None:
    """Changes are counted afresh after a jump, so there is no telling beyond one."""
    form, transport = instrument.form, instrument.transport
    if instrument[ADVANCE_RULE] == "stay" or instrument.chart.is_leading:
        return None
    period, ticks = round(instrument[ADVANCE_BEATS] * TICKS), -transport.in_bar % transport.bar_ticks
    if form.now.number is None:  # the piece waits for its first bar line
        return (ticks + period) / TICKS
    due, before = period - transport.in_meter % period, form.now.bar
    if form.loop or form.order.chart or form.now.asked_bar is not None:
        ticks = _ticks_to_bar_line(instrument)
        for bar in islice(form.bars_ahead(), _MOST_BARS_WALKED):
            if ticks >= due:
                break
            if bar.counted != before.counted + 1 or form.metre_of(bar).beats != transport.beats_per_bar:
                return None
            ticks, before = ticks + transport.bar_ticks, bar
    return due / TICKS


def _ticks_to_bar_line(instrument: Instrument) -> int:
    """That of the first of the form's bars ahead."""
    transport = instrument.transport
    has_begun = transport.in_bar or instrument.form.now.number == transport.bar
    return transport.bar_ticks - transport.in_bar if has_begun else 0


def _outlook(instrument: Instrument, status: FormStatus) -> Outlook:
    form = instrument.form
    if status.has_landed or (following := next(form.bars_ahead())).is_landing:
        return Outlook()
    metre = form.metre_of(following)
    return Outlook(form.order.number(following), None if metre == form.metre else metre)


def _ending(status: Status, instrument: Instrument, bars: int) -> Status:
    """So many bars after the one in hand. Only a chart brings a change for the last chord."""
    ticks = _ticks_to_bar_line(instrument) + instrument.form.ticks_of_next(bars)
    status = cut_off(status, (ticks + instrument.form.order.has_changes) / TICKS)
    left = None if status.form.has_landed else bars + 1
    return replace(status, outlook=status.outlook.ending_in(left))


def _before(following: Following, status: Status, edits: Edits, recalls: Recalls) -> Status:
    instrument, (preset, note, ticks) = edits.instrument, following
    piece = next_piece(preset, note, instrument)
    piece = piece._replace(tempo=instrument[TEMPO]) if edits.keeps_tempo else piece
    if ticks is None:
        return replace(status, outlook=status.outlook.before(piece, None))
    more = int(ticks > _ticks_to_bar_line(instrument)) if edits.place.waiting else recalls.bars.left or 0
    outlook, beats = status.outlook.before(piece, 1 + more), ticks / TICKS
    if outlook.is_ending:
        return replace(status, outlook=outlook)
    # A preset that states no scale takes up one that comes with it, unless that is the old chart's.
    latest = beats - instrument.chart.is_leading / TICKS
    left = status.coming if status.coming and (status.beats_to_next or 0) <= latest else status.tonality
    is_near = bool(edits.place.waiting) or ticks <= notice_ticks(instrument)
    return replace(cut_off(status, beats, opening(preset, left), is_near), outlook=outlook)
