"""What a hand has changed of the tone. The notes are worked out ahead, and this overtakes them."""

from dataclasses import replace
from typing import Any, NamedTuple, Self

from .events import Tone

# These act on sound that is already there. The rest, such as a timbre, belongs with the notes to come.
_OF_THE_MIX = "heat", "volume", "filter", "reverb_mix", "reverb_seconds", "delay_mix", "delay_feedback"
_OF_A_VOICE = "level", "brightness", "pan", "reverb", "delay"


class FaderMove(NamedTuple):
    mix: dict[str, Any]
    voices: dict[str, dict[str, Any]]

    @classmethod
    def between(cls, before: Tone, after: Tone) -> Self | None:
        mix = _changed(before, after, _OF_THE_MIX)
        voices = {
            name: changed
            for name, voice in after.voices.items()
            if (changed := _changed(before.voices[name], voice, _OF_A_VOICE))
        }
        return cls(mix, voices) if mix or voices else None

    def onto(self, tone: Tone) -> Tone:
        voices = {name: tone.voices[name]._replace(**changed) for name, changed in self.voices.items()}
        return replace(tone, voices=tone.voices | voices, **self.mix)


def _changed(before: object, after: object, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(after, name)) != getattr(before, name)}
