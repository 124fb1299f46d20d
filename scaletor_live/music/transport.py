"""Musical time. `tick` always runs; `position` counts from bar 1 and moves only while playing."""

from dataclasses import dataclass

from ..controls.declared.ranges import TEMPI
from ..controls.kinds import Choice, OneOf, Whole
from ..theory.metre import GROUPINGS, UNITS, accents, groups
from .events import TICKS
from .moments.captured import CapturedData
from .moments.schema import COUNT, NUMBER, WHOLE, checked, stored


@dataclass
class Transport(CapturedData):
    key = "transport"
    undone_by = ()

    tick: int = stored("tick", COUNT, 0)
    position: int = stored("position", COUNT, 0)
    tempo: float = stored("tempo", checked(TEMPI), 96.0)
    beats_per_bar: int = stored("beats_per_bar", checked(Whole(1, 16)), 4)
    # Seconds are reckoned from the last change of tempo, never summed, so they cannot drift.
    tempo_tick: int = stored("tempo_tick", COUNT, 0)
    tempo_seconds: float = stored("tempo_seconds", NUMBER, 0.0)
    meter_position: int = stored("meter_position", WHOLE, 0)
    meter_bar: int = stored("meter_bar", WHOLE, 1)
    beat_unit: int = stored("beat_unit", checked(OneOf(UNITS)), 4)
    grouping: str = stored("grouping", checked(Choice(GROUPINGS)), "usual")

    def seconds(self, tick: float) -> float:
        return self.tempo_seconds + (tick - self.tempo_tick) * 60 / (self.tempo * TICKS)

    @property
    def now(self) -> float:
        return self.seconds(self.tick)

    @property
    def in_meter(self) -> int:
        """Ticks since the piece, or the present meter, began. Patterns count from there."""
        return self.position - self.meter_position

    @property
    def bar_ticks(self) -> int:
        return self.beats_per_bar * TICKS

    @property
    def bar(self) -> int:
        return self.meter_bar + self.in_meter // self.bar_ticks

    @property
    def in_bar(self) -> int:
        return (self.position - self.meter_position) % (self.beats_per_bar * TICKS)  # read many times a tick

    @property
    def groups(self) -> tuple[int, ...]:
        return groups(self.beats_per_bar, self.beat_unit, self.grouping)

    @property
    def is_on_accent(self) -> bool:
        """On a beat or, where eighths are grouped, on the first of a group."""
        return self.in_bar % TICKS == 0 and self.in_bar // TICKS in accents(self.groups)

    @property
    def quarter_ticks(self) -> int:
        return TICKS * self.beat_unit // 4

    def set_tempo(self, tempo: float) -> None:
        self.tempo_seconds, self.tempo_tick, self.tempo = self.now, self.tick, tempo

    def set_meter(self, beats_per_bar: int) -> None:
        """The bar in hand takes the new length."""
        self.meter_bar, self.meter_position = self.bar, self.position - self.in_bar
        self.beats_per_bar = beats_per_bar

    def count_from(self, bars_ago: int) -> None:
        """Let patterns count from an earlier bar line, as if the meter had held since then."""
        self.meter_bar, self.meter_position = (
            self.bar - bars_ago,
            self.position - self.in_bar - bars_ago * self.bar_ticks,
        )
