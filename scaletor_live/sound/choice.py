"""Which output the sound should be on, as outputs come and go."""

from collections.abc import Sequence

from ..errors import quote, suggest
from .output import JACK, PIPEWIRE, NoDeviceError, Output

_HOSTS = JACK, PIPEWIRE, "WASAPI"  # before all others; Windows' own default, MME, lags by 90 ms


def in_order(outputs: Sequence[Output]) -> list[Output]:
    """The best host first, and each host's default before its other outputs."""
    ranks = {host: rank for rank, host in enumerate(_HOSTS)}
    return sorted(outputs, key=lambda output: (ranks.get(output.host, len(ranks)), not output.is_default))


class OutputChoice:
    """`asked` is `auto`, `jack` or part of a name.

    With `auto`, the output that plays first stays the `first` choice, and others only stand in for it.
    """

    def __init__(self, asked: str, first: Output | None = None) -> None:
        self.asked, self.first = asked, first
        self._seen: Sequence[Output] = ()

    def candidates(self, outputs: Sequence[Output]) -> list[Output]:
        """Those to try, the best first. Raises NoDeviceError if there is none."""
        self._seen, ordered = outputs, in_order(outputs)
        if self.asked == "auto":
            # If the default will not open, the same loudspeakers may through another host.
            found = sorted(ordered, key=lambda out: (not out.is_same(self.first), not out.is_default))
            remedy = ""
        elif self.asked == "jack":
            found = [output for output in ordered if output.host == JACK]
            remedy = "no JACK server is running; start one, or on PipeWire run it with pw-jack"
        else:
            found = self._named(ordered)
            names = (output.name for output in ordered)
            remedy = suggest(self.asked, names, "`scaletor-live soundcheck` lists them")
            remedy = f"none is called {quote(self.asked)}; {remedy}"
        if not found:
            raise NoDeviceError(remedy)
        return found

    def see(self, outputs: Sequence[Output]) -> bool:
        """Take a new list, and say whether the first choice has come back or has changed."""
        before, self._seen = self._seen, outputs
        if not _holds(outputs, self.first):
            return False
        if not _holds(before, self.first):
            return True
        # A default that moves while nothing is unplugged was moved by the player.
        old, new = default_of(before), default_of(outputs)
        if new and not new.is_same(old) and not new.is_same(self.first) and _holds(outputs, old):
            self.first = new
            return True
        return False

    def _named(self, outputs: Sequence[Output]) -> list[Output]:
        """A whole name comes before a longer one that holds it."""
        asked = self.asked.casefold()
        found = [
            output
            for output in outputs
            if asked in output.title.casefold()
            or (output.host == PIPEWIRE and asked in output.key.casefold())
        ]
        return sorted(
            found, key=lambda output: asked not in (output.name.casefold(), output.title.casefold())
        )


def default_of(outputs: Sequence[Output]) -> Output | None:
    """The desktop's default, on the one host whose list is followed all the time."""
    return next((output for output in outputs if output.is_default and output.host == PIPEWIRE), None)


def _holds(outputs: Sequence[Output], wanted: Output | None) -> bool:
    return any(output.is_same(wanted) for output in outputs)
