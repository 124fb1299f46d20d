"""Turns the transport into MIDI clock, with Start, Stop, Continue and song position."""

from ..music.events import PULSES, ClockPulse, Event, Motion
from .clock_follower import CLOCK, CONTINUE, SONG_POSITION, START, STOP

_PULSES_TO_A_SIXTEENTH = PULSES // 4
_MOST_SIXTEENTHS = 16383


class ClockSender:
    def __init__(self) -> None:
        self._position: int | None = None  # in pulses, while playing
        self._followers_play = False

    def encode(self, event: Event) -> list[bytes]:
        if isinstance(event, Motion):
            self._position = -(-event.position * PULSES // event.quarter_ticks) if event.playing else None
            rewound = not event.playing and event.position == 0
            return self.stop() + [_song_position(0)] * rewound
        if not isinstance(event, ClockPulse):
            return []
        messages = []
        if self._position is not None:
            # A song position can name only a sixteenth, so followers join on the next one.
            if not self._followers_play and self._position % _PULSES_TO_A_SIXTEENTH == 0:
                self._followers_play = True
                onward = [_song_position(self._position // _PULSES_TO_A_SIXTEENTH), bytes([CONTINUE])]
                messages = onward if self._position else [bytes([START])]
            self._position += 1
        return [*messages, bytes([CLOCK])]

    def stop(self) -> list[bytes]:
        played, self._followers_play = self._followers_play, False
        return [bytes([STOP])] * played


def _song_position(sixteenths: int) -> bytes:
    sixteenths %= _MOST_SIXTEENTHS + 1
    return bytes([SONG_POSITION, sixteenths & 127, sixteenths >> 7])
