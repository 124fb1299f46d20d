"""What a lead sheet has that is not played as it is written, with the bars that have it."""

_MOST_KINDS = 40
_MOST_RANGES = 8


class Omissions:
    """Each kind is one notice, however many bars have it."""

    def __init__(self) -> None:
        self._bars: dict[str, dict[str, None]] = {}

    def add(self, what: str, bar: str = "") -> None:
        if what not in self._bars and len(self._bars) >= _MOST_KINDS:
            what = "still more is not played as it is written"
        self._bars.setdefault(what, {}).update({bar: None} if bar else {})

    @property
    def notices(self) -> tuple[str, ...]:
        return tuple(f"{_named([*bars])}: {what}" if bars else what for what, bars in self._bars.items())


def _named(bars: list[str]) -> str:
    runs: list[list[str]] = []
    for bar in bars:
        if runs and runs[-1][-1].isdecimal() and bar == str(int(runs[-1][-1]) + 1):
            runs[-1].append(bar)
        else:
            runs.append([bar])
    ranges = [f"{run[0]}–{run[-1]}" if run[1:] else run[0] for run in runs]
    if len(ranges) > _MOST_RANGES:
        ranges[_MOST_RANGES - 1 : -1] = ["…"]
    return f"bar{'s' * (len(bars) > 1)} {', '.join(ranges)}"
