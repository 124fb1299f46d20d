"""What the instrument has to tell the player, in the terminal and in the window."""

from ....wires import Wires

_SHOWN_SECONDS = 6.0


class Notices:
    def __init__(self, wires: Wires) -> None:
        self._wires = wires
        self._text, self._since = "", float("-inf")

    def say(self, text: str) -> None:
        # A fader on a control that is refused would otherwise fill the terminal.
        if text != self.shown():
            self.print(text)
        self._text, self._since = text, self._wires.now()

    def print(self, text: str) -> None:
        """In the terminal alone."""
        self._wires.to_launcher["instrument"].put(text)

    def shown(self) -> str:
        """The latest, the launcher's included, while it is fresh."""
        now = self._wires.now()
        for text in self._wires.from_launcher.take():
            self._text, self._since = text, now
        return self._text if now - self._since < _SHOWN_SECONDS else ""
