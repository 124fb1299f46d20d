"""Gives a pitch between the keys a key of its own, which a synth is then told to retune."""

from collections.abc import Collection

TUNING_PROGRAM = 0
_SINGLE_NOTE_CHANGE = bytes([0xF0, 0x7F, 0x7F, 0x08, 0x02, TUNING_PROGRAM])  # in real time, to every device
_FINENESS = 1 << 14
_REACH = 2  # keys that are tried to each side, so that a sampler plays a sample near the pitch


class RetunedKeys:
    def __init__(self) -> None:
        self.pitches: dict[int, float] = {}  # by key, the longest at rest first

    def key_for(self, pitch: float, busy: Collection[int]) -> tuple[int, bool]:
        """The key, and whether it must be retuned. One that has just sounded may still be ringing."""
        known = next((key for key, tuned in self.pitches.items() if tuned == pitch), None)
        ages = {key: age for age, key in enumerate(self.pitches)}

        def cost(key: int) -> tuple[float, ...]:
            return key in busy, max(_REACH, abs(key - pitch)), ages.get(key, -1), abs(key - pitch)

        key = min(range(128), key=cost) if known is None else known
        self.pitches.pop(key, None)
        self.pitches[key] = pitch
        return key, known is None


def tuning_message(key: int, pitch: float) -> bytes:
    """As the MIDI Tuning Standard has it."""
    semitone, fraction = divmod(min(128 * _FINENESS - 2, max(0, round(pitch * _FINENESS))), _FINENESS)
    return _SINGLE_NOTE_CHANGE + bytes([1, key, semitone, fraction >> 7, fraction & 127, 0xF7])


def read_tuning(message: bytes) -> tuple[int, float]:
    key, semitone, high, low = message[-5:-1]
    return key, semitone + (high << 7 | low) / _FINENESS
