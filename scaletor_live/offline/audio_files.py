"""The audio of a render: the mix, and a stem for each voice and for the effects."""

from collections.abc import Callable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from ..errors import UserError
from ..library import folders
from ..library.wav import MOST_FRAMES, RATE, STEREO, Frames, WavFile
from ..music.voices import VOICES

TOO_LONG = "a WAV file cannot hold more than 4 GB, which is about four hours"
_TAIL = 2.0
_FADE = 0.5
_MOST_STEM_FRAMES = MOST_FRAMES * 3 // 4


def stem_files(folder: Path) -> dict[str, Path]:
    return {name: folder / f"{name}.wav" for name in (*(voice.name for voice in VOICES), "effects")}


class AudioFiles:
    """`mix` is a draft. Stems are in floating point, since nothing has limited them."""

    def __init__(
        self,
        mix: Path | None,
        stems: Path | None,
        bank: Path | None,
        notify: Callable[[str], None],
        stack: ExitStack,
    ) -> None:
        from ..sound.bank.offline_bank import OfflineBank
        from ..sound.bounce import Bounce

        self._stack, self._folder, self._frames = stack, stems, 0
        self._mix = WavFile(mix, RATE) if mix else None
        if self._mix:
            stack.callback(self._mix.close)
        self._stems = {name: self._open(path) for name, path in stem_files(stems).items()} if stems else {}
        self.bounce = Bounce(self._write, bool(stems), OfflineBank(bank, notify) if bank else None)
        stack.callback(self.bounce.close)
        self._end: float | None = None

    def finish(self, seconds: float) -> None:
        """Let the last notes ring, and fade what is left."""
        self._end = seconds + _TAIL
        self.bounce.run_until(self._end)

    def _open(self, path: Path) -> Any:
        draft = self._stack.enter_context(folders.aside(path))
        return self._stack.enter_context(soundfile.SoundFile(draft, "w", RATE, STEREO, "FLOAT", format="WAV"))

    def _write(self, mix: Frames, stems: Mapping[str, Frames]) -> None:
        if self._frames + len(mix) > (_MOST_STEM_FRAMES if stems else MOST_FRAMES):
            raise UserError(f"{TOO_LONG}, or three as a stem; render fewer bars")
        times = (self._frames + np.arange(len(mix))) / RATE
        fade = (
            np.float32(1)
            if self._end is None
            else np.clip((self._end - times) / _FADE, 0, 1).astype(np.float32)[:, None]
        )
        if self._mix:
            self._mix.write(mix * fade)
        for name, frames in stems.items():
            try:
                if name not in self._stems and self._folder and frames.any():  # the click, once it is heard
                    self._stems[name] = self._open(self._folder / f"{name}.wav")
                    self._stems[name].write(np.zeros((self._frames, STEREO), np.float32))
                if name in self._stems:
                    self._stems[name].write(frames * fade)
            except soundfile.LibsndfileError:
                raise UserError(
                    f"{self._folder}: it cannot be written; make room, or choose another place"
                ) from None
        self._frames += len(mix)
