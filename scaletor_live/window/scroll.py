"""How far a row or a list has been scrolled."""

from .watching import Watched


class Scroll(Watched):
    def __init__(self, followed: int | None = None) -> None:
        """It starts at the beginning even if `followed` is the one that is chosen."""
        self.first, self._followed = 0, followed

    def go_to(self, first: int) -> None:
        self.first = first

    def move(self, by: float, low: int, high: int) -> None:
        self.first = min(high, max(low, self.first + round(by)))

    def follow(self, chosen: int, shown: int, total: int, ahead: int = 0) -> int:
        """The first item in view. When the chosen one changes it comes into view, and `ahead` more."""
        first = self.first
        if chosen != self._followed:
            first = max(0, min(chosen, max(first, chosen + ahead - shown + 1)))
        self.first, self._followed = min(first, max(0, total - shown)), chosen
        return self.first
