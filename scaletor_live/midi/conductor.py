"""A MIDI file's time: its tempos, and time signatures that put its bar lines where the band's were.

A bar's signature is known only when the bar is over, since its metre may change on the way, and a stop or a
rewind may give it any length.
"""

from collections.abc import Iterator

from mido import MetaMessage

from ..music.events import TICKS, BarLine, Event, Meter, Motion, NoteOn

QUARTER = 960
_SIXTEENTH = QUARTER // 4
_LONGEST_BAR = 32 * QUARTER
_SLOWEST = 0xFFFFFF  # microseconds to a quarter note

Timed = tuple[int, bytes]


class Conductor:
    """The file starts on the bar line that lies `in_bar` ticks before `first_tick`.

    If it `waits`, its time stands still until Play or the first note, and that takes `first_tick`'s place.
    """

    def __init__(self, first_tick: int, in_bar: int, waits: bool = False) -> None:
        self.start_seconds: float | None = None
        self._is_waiting, self._lead_ticks = waits, in_bar
        self._stood_at: int | None = None
        self._meter: Meter | None = None
        self._tick, self._time = float(first_tick - in_bar), 0.0  # a moment, in both reckonings
        self._beat_tick = self._tick  # any on which a beat falls
        self._bar_time = self._last_change = 0
        self._signature: tuple[int, int] | None = None
        self._in_bar: list[Timed] = []

    def time(self, tick: float) -> int:
        return 0 if self._is_waiting else round(self._time + (tick - self._tick) * self._beat / TICKS)

    def hear(self, event: Event) -> list[Timed]:
        """Returns what can no longer change."""
        if self._is_waiting:
            self._wait(event)
        if self._is_waiting:
            return []
        match event:
            case Meter():
                self._set_meter(event)
            case Motion(playing=True):
                self._beat_tick = event.tick - event.position % TICKS
                self._meet_the_grid(event.tick)
            case BarLine() if (length := self.time(event.tick) - self._bar_time) > 0:
                finished, self._signature = self._bar(length)
                self._in_bar, self._bar_time = [], self._bar_time + length
                return finished
        return []

    def mark(self, tick: float, message: bytes) -> None:
        if self._is_waiting:
            self._in_bar.clear()  # only the last one holds when the music starts
        self._in_bar.append((self.time(tick), message))

    def bar_in_hand(self) -> list[Timed]:
        """The bar in hand, as it stands."""
        return self._bar(self._meter.beats_per_bar * self._beat)[0] if self._meter else []

    @property
    def _unit(self) -> int:
        return self._meter.beat_unit if self._meter else 4

    @property
    def _beat(self) -> int:
        return 4 * QUARTER // self._unit

    def _wait(self, event: Event) -> None:
        match event:
            case Meter():
                self._meter = event
            case Motion(position=position):
                if self._meter and (position == 0 or self._stood_at not in (None, position)):
                    self._lead_ticks = position % (self._meter.beats_per_bar * TICKS)
                self._stood_at = position
        if isinstance(event, NoteOn) or (isinstance(event, Motion) and event.playing):
            self._is_waiting = False
            self._tick = self._beat_tick = event.tick - self._lead_ticks
            if self._meter:
                self._start(event, self._meter)

    def _start(self, event: Event, meter: Meter) -> None:
        self.start_seconds = event.seconds - (event.tick - self._tick) * 60 / (meter.tempo * TICKS)
        self._set_tempo(0)

    def _set_meter(self, meter: Meter) -> None:
        before = self._meter
        if before is None:
            self._meter = meter
            self._start(meter, meter)
            return
        self._tick, self._time, self._meter = meter.tick, self.time(meter.tick), meter
        if meter.beat_unit != before.beat_unit:
            self._meet_the_grid(meter.tick, before)
        if (meter.tempo, meter.beat_unit) != (before.tempo, before.beat_unit):
            self._set_tempo(self.time(meter.tick))

    def _meet_the_grid(self, tick: float, before: Meter | None = None) -> None:
        """Skip less than a sixteenth, so that the bar can have a signature, and hurry to make it up."""
        now = self.time(tick)
        skip = round((tick - self._beat_tick) * self._beat / TICKS - (now - self._bar_time)) % _SIXTEENTH
        if skip and self._meter:
            start = max(self._bar_time, self._last_change, now - QUARTER)
            self._set_tempo(start, max(1, now - start) / (now + skip - start), before)
            self._tick, self._time = tick, now + skip
            self._set_tempo(now + skip)

    def _set_tempo(self, time: int, share: float = 1.0, meter: Meter | None = None) -> None:
        meter = meter or self._meter
        assert meter
        microseconds = min(_SLOWEST, max(1, round(share * 60e6 / meter.tempo * meter.beat_unit / 4)))
        self._in_bar.append((time, bytes(MetaMessage("set_tempo", tempo=microseconds).bytes())))
        self._last_change = time

    def _bar(self, length: int) -> tuple[list[Timed], tuple[int, int] | None]:
        """Its messages, and the signature that holds at its end."""
        signatures, last = [], self._signature
        for offset, signature in self._signatures(length):
            if signature != last:
                message = MetaMessage("time_signature", numerator=signature[0], denominator=signature[1])
                signatures.append((self._bar_time + offset, bytes(message.bytes())))
            last = signature
        return sorted(signatures + self._in_bar, key=lambda timed: timed[0]), last

    def _signatures(self, length: int) -> Iterator[tuple[int, tuple[int, int]]]:
        """A long stop becomes ordinary bars, and then one that takes what is left."""
        beats, offset = self._meter.beats_per_bar if self._meter else 4, 0
        if length > _LONGEST_BAR:
            yield 0, (beats, self._unit)
            offset = length - length % (beats * self._beat)
        if rest := length - offset:
            unit = next((u for u in (2, 4, 8) if u >= self._unit and rest % (4 * QUARTER // u) == 0), 16)
            yield offset, (max(1, round(rest * unit / (4 * QUARTER))), unit)
