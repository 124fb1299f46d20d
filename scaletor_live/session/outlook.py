"""What the band must be warned of: how long the piece has to go, and what follows it."""

from dataclasses import replace
from typing import NamedTuple

from scaletor_engine import Scale

from ..controls.control import Control, Step, Value
from ..controls.declared.form import CHART, CHART_TRANSPOSE
from ..controls.declared.scale import ADVANCE_NOTICE, HARMONY_BEATS, HARMONY_NOTES, SELECTED, TONIC
from ..controls.declared.time import BEAT_UNIT, BEATS_PER_BAR, TEMPO
from ..controls.status import NextPiece, Status
from ..music.changes.chart_player import opening_of
from ..music.events import TICKS
from ..music.instrument import Instrument
from ..music.moments.scene import Preset, Scene
from ..theory.chart import Chart
from ..theory.chords import chord_on
from ..theory.tonality import Tonality


class Opening(NamedTuple):
    """What a piece or a passage starts on. The chord is as `Status.moving_chord` has it."""

    tonality: Tonality
    chord: tuple[int, ...] = ()
    is_likely: bool = False  # the scale over a chart's chord is chosen only when the piece starts


def notice_ticks(instrument: Instrument) -> float:
    """How long before it comes a change is spelt out."""
    return max(instrument.transport.bar_ticks, instrument[ADVANCE_NOTICE] * TICKS)


def next_piece(preset: Preset, note: str | None, instrument: Instrument) -> NextPiece:
    """What a preset leaves out stays as it is. What its steps set is known only once they have run."""

    def setting(control: Control[Value]) -> Value | None:
        steps = () if isinstance(preset, Scene) else preset.script
        is_open = any(isinstance(step, Step) and step.is_for(control) for step in steps)
        return None if is_open else preset.get(control, instrument[control])

    chart = preset.get(CHART, Chart())
    written = chart.bars[chart.order[0]].metre if chart else None
    beats, unit = written or (setting(BEATS_PER_BAR), setting(BEAT_UNIT))
    return NextPiece(preset.name, note, setting(TEMPO), beats, unit)


def opening(preset: Preset, left: Tonality) -> Opening:
    """`left` is what the piece before it leaves."""
    if written := opening_of(preset.get(CHART, Chart()), preset.get(CHART_TRANSPOSE, 0), preset.divisions):
        return Opening(written, is_likely=written.chord is not None)
    kept = left.scale if preset.divisions == left.scale.divisions else Scale.diatonic(preset.divisions)
    tonality = Tonality(preset.get(TONIC, left.tonic), preset.get(SELECTED, kept))
    size = preset.get(HARMONY_NOTES, HARMONY_NOTES.default)
    return Opening(tonality, chord_on(tonality.scale, 0, size).notes if preset.get(HARMONY_BEATS, 0) else ())


def cut_off(status: Status, beats: float, then: Opening | None = None, is_near: bool = True) -> Status:
    """Nothing that was announced for so many beats from now, or later, will come. `then` does instead.

    Until it `is_near`, the band is only told that a change is due.
    """

    def comes(announced: float | None) -> bool:
        return announced is not None and announced < beats

    before = status.coming if comes(status.beats_to_next) else status.tonality
    is_change, shown = then is not None and then.tonality != before, then if is_near else None
    if not comes(status.beats_to_next):
        coming = shown.tonality if shown and is_change and not shown.is_likely else None
        status = replace(status, coming=coming, beats_to_next=beats if coming else None)
    if not comes(status.beats_to_chord):
        chord = (shown.tonality, shown.chord) if shown else None
        status = replace(status, next_chord=chord, beats_to_chord=beats if shown else None)
    return (
        status if comes(status.beats_to_due) else replace(status, beats_to_due=beats if is_change else None)
    )
