"""Puts a chart's signs as print needs them, where a typed chart can leave something unsaid."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from .chart import SEGNO, Chart, ChartBar


def spelled_out(chart: Chart) -> list[ChartBar]:
    """Every repeat gets its opening sign. A D.C. that passes over the intro becomes a D.S."""
    bars, order = [*chart.bars], chart.order
    for place, bar in enumerate(chart.bars):
        if bar.repeat_end > 1:
            for target in order[order.index(place) + 1 :][:1]:
                if target <= place:
                    bars[target] = replace(bars[target], repeat_start=True)
    head = order[chart.chorus_start]
    jumps = [place for place, bar in enumerate(bars) if bar.jump.startswith("D.C.") and place >= head]
    if jumps and bars[head].number > 1 and not any(SEGNO in bar.signs for bar in bars):
        bars[head] = replace(bars[head], signs=(SEGNO, *bars[head].signs))
        for place in jumps:
            signs = (sign.replace("D.C.", "D.S.") for sign in bars[place].signs)
            bars[place] = replace(bars[place], signs=tuple(signs))
    return bars


def ending_spans(bars: Sequence[ChartBar]) -> Iterator[range]:
    """The bars under each bracket. The last ending goes on into the tune, so its bracket covers one."""
    follows = False  # an ending that went back
    for start, bar in enumerate(bars):
        if bar.endings:
            end = start
            while not bars[end].repeat_end and end + 1 < len(bars) and not _opens(bars[end + 1]):
                end += 1
            is_followed = bool(bars[end].repeat_end and end + 1 < len(bars) and bars[end + 1].endings)
            is_last = follows and not is_followed and len(bar.endings) == 1
            yield range(start, start + 1 if is_last else end + 1)
            follows = is_followed


def _opens(bar: ChartBar) -> bool:
    return bool(bar.endings) or bar.repeat_start
