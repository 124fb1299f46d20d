"""What the soak's player does on purpose in every set.

Each method plays one feature, and yields the name of each check with whether it came true.
"""

import itertools
import re
import shutil
import time

import numpy as np
import soundfile

from scaletor_live.music.rhythm.style import STYLES

from .bank import BANKS
from .soak_memory import loaded_programs
from .soak_player import HOME

DRUMS_CHANNEL, OWN_OUTPUTS = 11, "3-4"
A_MAJOR = {9, 11, 1, 2, 4, 6, 8}  # the key of the hymn that is played into the input
_TUNES = {"sea-glass-bossa": "Interlude", "third-floor-waltz": "Reprise", "porch-blues": "Shout"}
_TUNE_TEMPO, _JUMP, _LOOP = 220, 13, (15, 16)
_ENTRIES = "two-fields", "basement", "night-caravan", "third-floor-waltz"
_OWN_VOICES = "bass", "drums", "pad"
_BUILT_IN = "paper-startup"  # whose voices want nothing of a bank but its drums
_AUDIBLE, _STROKES, _LEAST_STEMS = 1e-3, 6, 4
_PATCHINGS, _PATCHED_SECONDS = 9, 10
_HINT, _NEAR_TEMPO = 0.93, 2
_EXPORT_SECONDS, _BANK_SECONDS, _LISTING_SECONDS, _CLICK_SECONDS = 600, 120, 2, 10


class Features:
    def __init__(self, show, rig, player, devices):
        self._show, self._rig, self._player, self._devices = show, rig, player, devices
        self._home, self._phone, self._window = rig.folder / "home", devices.phone, devices.window
        self._tunes, self._voices = itertools.cycle(_TUNES.items()), itertools.cycle(_OWN_VOICES)
        self._programs, self._banks = itertools.cycle(range(9, 120, 7)), list(BANKS)
        self._tempi, self._take = itertools.cycle(range(104, 141, 9)), None
        entries = (f'[[entry]]\npreset = "{name}"\nbars = 2\nnote = "{name}"' for name in _ENTRIES)
        (folder := self._home / "set-lists").mkdir(exist_ok=True)
        (folder / "soak.toml").write_text("\n".join(["version = 1", *entries]))

    def banks(self):
        """The second stays for the rest of the set."""
        self._begin(_BUILT_IN)
        self._banks.reverse()
        for bank in self._banks:
            yield "bank", self._loads("bank", str(bank))
            for _ in range(2):
                yield "program", self._loads("field.program", str(next(self._programs)))

    def no_bank(self):
        self._show.send("bank", "none")
        yield "freed", self._player.wait(lambda: not loaded_programs(self._show.role("sound")))

    def tune(self):
        """It is recorded, and its stems are left to be exported while the set goes on."""
        show, (name, section), (first, last) = self._show, next(self._tunes), _LOOP
        show.send("link.on", False)
        show.send("playing", False)
        self._begin(name, playing=False)
        self._window.click("open tune")
        for step in ("rewind",), ("tempo", _TUNE_TEMPO), ("recording", True):
            show.send(*step)
        yield (
            "count-in",
            self._sees(("count", 1), lambda news: news["beats_to_start"], _at(bar=1), _at(bar=2)),
        )
        yield "jump", self._sees(("jump", _JUMP), _at(jump=_JUMP), _at(bar=_JUMP))
        show.send("loop.from_bar", first)
        show.send("loop.to_bar", last)
        yield "loop", self._sees(("loop.on", True), _at(bar=last), _at(bar=first), _at(bar=last))
        show.send("loop.on", False)
        yield "section", self._sees(("section", section), _at(section=section))
        yield "ending", self._sees(("end",), _at(section="Ending"), _is_stopped)
        before = len(self._takes())
        show.send("recording", False)
        is_written = self._player.wait(lambda: len(self._takes()) > before)
        self._take = self._takes()[-1] if is_written else None
        yield "take", is_written and _sounds(self._home / "takes" / self._take / "audio.wav")
        show.send("playing", True)
        show.send("link.on", True)
        self._player.wait(self._asks_for_stems)

    def stems(self):
        folder = self._stems_folder
        self._player.wait(lambda: not self._is_exporting(), _EXPORT_SECONDS)
        yield "stems", sum(map(_sounds, folder.glob("*.wav"))) >= _LEAST_STEMS
        shutil.rmtree(folder, ignore_errors=True)

    def set_list(self):
        """Its entries follow one another by themselves, and the last ends."""
        entries = (lambda news, name=name: news["note"] == name for name in _ENTRIES)
        self._begin(HOME)
        self._show.send("set_list", "soak")
        self._player.recall(HOME)  # which arrives after the list has been read
        yield "set list", self._sees(("entry", 1), *entries, _is_stopped)
        self._show.send("set_list")

    def styles(self):
        self._begin(HOME)
        for style in sorted(STYLES.keys() - {"none"}):
            has_begun = self._sees(("new", style), lambda news, style=style: news["rhythm"]["style"] == style)
            self._show.send("fill")
            yield "style", has_begun and self._hears_drums()

    def own_outputs(self):
        voice = next(self._voices)
        self._begin("porch-blues")
        self._show.send(f"{voice}.output", OWN_OUTPUTS)
        yield "own outputs", self._player.wait(lambda: self._peaks()[2:].max() > _AUDIBLE)
        self._show.send(f"{voice}.output", "main")

    def silence(self):
        """The band has been stopped."""
        yield "silence", self._player.wait(lambda: self._peaks().max() < _AUDIBLE, plays=False)

    def drummer(self):
        """The band starts too slowly, and Link is off, so only the drummer can bring it up to tempo."""
        show, tempo = self._show, next(self._tempi)
        self._begin("basement")
        self._devices.microphone.drum(tempo)
        show.send("link.on", False)
        show.send("tempo", _HINT * tempo)
        is_behind = self._player.wait(lambda: show.get("tempo") < tempo - _NEAR_TEMPO)
        show.send("listen.beat", True)
        yield (
            "drummer",
            is_behind and self._at_the_input(lambda: abs(show.get("tempo") - tempo) < _NEAR_TEMPO),
        )

    def pianist(self):
        show = self._show
        self._begin(HOME, playing=False)  # notes that the band plays on MIDI out are ignored at the input
        self._devices.microphone.play_hymn()
        show.send("listen.tonic", True)  # or what is heard is not remembered
        yield "heard", self._at_the_input(self._hears_the_hymn)
        show.send("playing", True)

    def link(self):
        show, peer, tempo = self._show, self._devices.peer, next(self._tempi) + 0.5
        show.send("listen.beat", False)
        show.send("link.on", True)
        yield (
            "link",
            self._player.wait(lambda: peer.send("tempo", tempo) or abs(show.get("tempo") - tempo) < 0.01),
        )

    def _begin(self, preset, playing=True):
        self._show.send("recall.beats", 0)
        self._show.send("playing", playing)
        self._player.recall(preset)

    def _sees(self, step, *conditions):
        """After the step, the stands show each of these in turn."""

        def has_seen():
            seen = iter(self._phone.seen)
            return all(any(map(condition, seen)) for condition in conditions)

        self._phone.forget()
        self._show.send(*step)
        return self._player.wait(has_seen)

    def _at_the_input(self, condition):
        """The room is patched again and again, since a listener that has lost its input has new ports."""
        for _ in range(_PATCHINGS):
            self._devices.patch_room()
            if self._player.wait(condition, _PATCHED_SECONDS, plays=False):
                return True
        return False

    def _loads(self, *step):
        sound = self._show.role("sound")
        self._player.wait(lambda: not sound.children(), _BANK_SECONDS)  # no decoder is at work
        before = loaded_programs(sound).keys()
        self._show.send(*step)
        return self._player.wait(
            lambda: not sound.children() and loaded_programs(sound).keys() - before, _BANK_SECONDS
        )

    def _takes(self):
        return re.findall(r"The take is in .*/(.+)\.", self._show.said)

    @property
    def _stems_folder(self):
        return self._home / "exports" / f"{self._take} stems"

    def _is_exporting(self):
        return any("--stems" in child.cmdline() for child in self._show.role("window").children())

    def _asks_for_stems(self):
        self._window.close_sheet()
        self._window.click("open takes")
        time.sleep(_LISTING_SECONDS)
        self._window.click("Export stems")
        has_begun = self._player.wait(
            lambda: self._is_exporting() or self._stems_folder.exists(), _CLICK_SECONDS
        )
        self._window.close_sheet()
        return has_begun

    def _hears_drums(self):
        def strokes():
            return self._devices.notes_by_channel[DRUMS_CHANNEL]

        wanted = strokes() + _STROKES
        return self._player.wait(lambda: strokes() >= wanted)

    def _hears_the_hymn(self):
        heard = {int(note) for note in re.findall(r"\d+", self._show.get("heard.notes"))}
        return len(heard) >= 3 and heard <= A_MAJOR

    def _peaks(self):
        """Of each output, over a second."""
        return np.abs(self._rig.jack.record(self._rig.folder / "outputs.wav", 1)).max(axis=0)


def _at(**place):
    return lambda news: news["playing"] and place.items() <= news["form"].items()


def _is_stopped(news):
    return not news["playing"]


def _sounds(path):
    return any(np.abs(block).max() > _AUDIBLE for block in soundfile.blocks(path, 1 << 14))
