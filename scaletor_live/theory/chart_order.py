"""Unfolds a chart's repeats, endings and jumps into the order in which its bars are played."""

from collections.abc import Sequence
from typing import NamedTuple

from .chart import CODA, FINE, MOST_BARS, SEGNO, TO_CODA, ChartBar

_LAST_SECTIONS = "outro", "ending", "tag"


class Form(NamedTuple):
    """As a Chart holds it."""

    order: tuple[int, ...]
    chorus_start: int
    chorus_end: int
    last_exit: int


class _Ending(NamedTuple):
    numbers: tuple[int, ...]
    places: range  # empty for the last, which simply goes on


def unfold(bars: Sequence[ChartBar]) -> Form:
    return _Unfolding(bars).form()


class _Unfolding:
    def __init__(self, bars: Sequence[ChartBar]) -> None:
        self._bars = bars
        self._signs = self._find_signs()
        self._jumps = [place for place, bar in enumerate(bars) if bar.jump]
        self._head, self._tail = self._find_chorus()

    def form(self) -> Form:
        written = self._repeated()
        cut = next((at for at, place in enumerate(written) if place >= self._tail), len(written))
        body = self._jumped(written[:cut])
        order = self._checked(body + written[cut:])
        if unplayed := set(range(len(self._bars))).difference(order):
            raise self._bars[min(unplayed)].mistake("it is never played; mark it as Coda or [Outro]")
        start = next((at for at, place in enumerate(body) if place >= self._head), 0)
        return Form(tuple(order), start, len(body), self._last_exit(body, start))

    def _find_signs(self) -> dict[str, int]:
        signs: dict[str, int] = {}
        for place, bar in enumerate(self._bars):
            if sum(sign.startswith("D.") for sign in bar.signs) > 1:
                raise bar.mistake("it has two jumps; keep one D.C. or D.S.")
            for sign in (sign for sign in bar.signs if sign != bar.jump):
                if signs.setdefault(sign, place) != place:
                    remedy = 'write "To Coda" where the tune leaves' if sign == CODA else "keep one"
                    raise bar.mistake(f"bar {self._bars[signs[sign]].number} has {sign} already; {remedy}")
        for place, bar in enumerate(self._bars):
            if bar.mark.casefold() == "coda":
                signs.setdefault(CODA, place)
        return signs

    def _find_chorus(self) -> tuple[int, int]:
        """Its first written bar, and the one after its last."""
        bars, first = self._bars, int(self._bars[0].number == 0)
        if first and (len(bars) == 1 or bars[0].repeat_start or bars[0].repeat_end or bars[0].endings):
            raise bars[0].mistake("a pickup is played once, and leads into bar 1; start the tune after it")
        marks = [place for place, bar in enumerate(bars) if bar.mark]
        tails = [place for place in marks[-1:] if bars[place].mark.casefold() in _LAST_SECTIONS]
        if CODA in self._signs and all(self._stop(jump) != TO_CODA for jump in self._jumps):
            tails.append(self._signs[CODA])
        tail = min((place for place in tails if place > max([first, *self._jumps])), default=len(bars))
        has_intro = len(marks) > 1 and marks[0] <= first and bars[marks[0]].mark.casefold() == "intro"
        return marks[1] if has_intro and marks[1] < tail else first, tail

    def _stop(self, jump: int) -> str | None:
        """The sign up to which a D.C. or D.S. plays. If it does not say, it is any that lies before it."""
        _, _, until = self._bars[jump].jump.partition(" al ")
        if until:
            return FINE if until == FINE else TO_CODA
        return next((sign for sign in (FINE, TO_CODA) if self._signs.get(sign, jump + 1) <= jump), None)

    def _repeated(self, *, once: bool = False, through: int = -1) -> list[int]:
        """With `once`, as after a jump: no repeats, and the last ending unless another holds `through`."""
        bars, order, place = self._bars, list[int](), 0
        opened: list[tuple[int, ChartBar]] = []
        floor, last_ending = 0, None  # where a :| with no |: goes back to; the ending that is going on
        while place < len(bars):
            bar = bars[place]
            if place in (int(bars[0].number == 0), self._head, self._tail) and not bar.endings:
                floor = len(order)
            if last_ending not in (None, place) and bar.mark:
                floor, last_ending = len(order), None
            if bar.repeat_start:
                opened.append((len(order), bar))
            if bar.endings and place != last_ending:
                start, endings = opened.pop()[0] if opened else floor, self._endings(place)
                passes, body = self._passes(endings), order[start:]
                if once:
                    passes = [next((each for each in passes if through in each), passes[-1])]
                order[start:] = [each for ending in passes for each in (*body, *ending)]
                place, floor = endings[-1].places.stop, len(self._checked(order))
                last_ending = None if endings[-1].places else place
                continue
            order.append(place)
            if bar.repeat_end and (opened or last_ending is None):
                order += order[opened.pop()[0] if opened else floor :] * (0 if once else bar.repeat_end - 1)
                floor, last_ending = len(self._checked(order)), None
            place += 1
        if opened:
            raise opened[-1][1].mistake("its |: is never closed; put :| after the last bar to repeat")
        return order

    def _endings(self, place: int) -> list[_Ending]:
        """Those that follow one another from here."""
        bars, endings = self._bars, list[_Ending]()
        while place < len(bars) and (numbers := bars[place].endings):
            end = place
            while not bars[end].repeat_end and self._goes_on(end):
                end += 1
            taken = [number for ending in endings for number in ending.numbers]
            is_followed = bars[end].repeat_end and end + 1 < len(bars) and bars[end + 1].endings
            if taken and numbers == (max(taken) + 1,) and not is_followed:
                return [*endings, _Ending(numbers, range(place, place))]
            if not bars[end].repeat_end:
                raise bars[place].mistake(f"ending {numbers[0]} does not go back; close it with :|")
            endings.append(_Ending(numbers, range(place, end + 1)))
            place = end + 1
        return endings

    def _goes_on(self, place: int) -> bool:
        return any(not bar.endings and not bar.repeat_start for bar in self._bars[place + 1 : place + 2])

    def _passes(self, endings: list[_Ending]) -> list[range]:
        """The bars that end each time through."""
        passes: dict[int, range] = {}
        for numbers, places in endings:
            if twice := passes.keys() & numbers:
                raise self._bars[places.start].mistake(f"there are two endings {min(twice)}; renumber one")
            passes |= dict.fromkeys(numbers, places)
        first = self._bars[endings[0].places.start]
        if missing := set(range(1, max(passes))) - passes.keys():
            raise first.mistake(f"there is no ending {min(missing)}; number the endings from 1, with no gap")
        if len(endings) == 1:
            passes[len(passes) + 1] = range(0)
        for bar in (self._bars[places[-1]] for _, places in endings if places):
            if bar.repeat_end > len(passes):
                raise bar.mistake(f"x{bar.repeat_end} needs as many endings; number them as in 1.,2. and 3.")
        return [passes[number] for number in sorted(passes)]

    def _jumped(self, written: list[int]) -> list[int]:
        order, rest = list[int](), written
        for jump in self._jumps:
            if jump not in rest:
                continue
            after, stop = _after_last(rest, jump), self._stop(jump)
            order = self._checked(order + rest[:after] + self._replayed(jump, stop))
            rest = [] if stop == FINE else self._coda(jump, written) if stop else rest[after:]
        return order + rest

    def _replayed(self, jump: int, stop: str | None) -> list[int]:
        bar = self._bars[jump]
        needed = [SEGNO] * bar.jump.startswith("D.S.") + ([stop] if stop else [])
        for sign in needed:
            if self._signs.get(sign, jump + 1) > jump:
                raise bar.mistake(f'{bar.jump} finds no {sign} before it; write "{sign}" in the bar meant')
        start = self._signs[SEGNO] if SEGNO in needed else self._head if self._head <= jump else 0
        end = self._signs[stop] if stop else jump
        if end < start:
            raise bar.mistake(f"{bar.jump} goes back to a bar after the {stop}; move one of the signs")
        return [place for place in self._repeated(once=True, through=end) if start <= place <= end]

    def _coda(self, jump: int, written: list[int]) -> list[int]:
        coda, bar = self._signs.get(CODA, self._tail), self._bars[jump]
        if not jump < coda < len(self._bars):
            raise bar.mistake(f'{bar.jump} finds no coda after it; write "Coda" before its first bar')
        return written[written.index(coda) :] if coda in written else []

    def _last_exit(self, body: list[int], start: int) -> int:
        """A To Coda or Fine that no jump uses is for the last time through."""
        used = {self._stop(jump) for jump in self._jumps}
        for sign in (sign for sign in (TO_CODA, FINE) if sign in self._signs and sign not in used):
            place = self._signs[sign]
            if sign == TO_CODA and (self._tail == len(self._bars) or place not in body[start:]):
                message = 'To Coda must lead from the chorus to a coda; write "Coda" before a later bar'
                raise self._bars[place].mistake(message)
            if place in body[start:]:
                return _after_last(body, place)
        return len(body)

    def _checked(self, order: list[int]) -> list[int]:
        if len(order) > MOST_BARS:
            message = f"the repeats unfold to more than {MOST_BARS:,} bars; use fewer, and more choruses"
            raise self._bars[max(order)].mistake(message)
        return order


def _after_last(order: list[int], place: int) -> int:
    return len(order) - order[::-1].index(place)
