"""The messages that choose a voice's sound on a General MIDI synth."""

from ..controls.sound_kinds import Program, program_in
from ..music.events import VoiceTone
from ..music.notes.timbres import TIMBRES
from ..music.voices import VOICES

PROGRAM = 0xC0
BANK_SELECTS = 0, 32  # the controllers, coarse and fine
_CONTROL = 0xB0
_KITS = 128  # the bank in which a SoundFont keeps its drums
STANDARD_KIT, ELECTRONIC_KIT, TR_808_KIT = (Program(_KITS, number) for number in (1, 25, 26))
KIT_PROGRAMS = {"acoustic-kit": STANDARD_KIT, "electronic-kit": TR_808_KIT}
PERCUSSION = tuple(voice.name for voice in VOICES if voice.channel == 10)  # their keys name drums


def program_messages(voice: str, tone: VoiceTone, channel: int) -> list[bytes]:
    chosen = program_in(tone.program)
    if voice in PERCUSSION:
        # Its notes are sent as drums, for which a program is a kit. Synths differ on the bank of their kits.
        kit = chosen if chosen and chosen.bank == _KITS else KIT_PROGRAMS.get(tone.timbre, STANDARD_KIT)
        return [bytes([PROGRAM | channel, kit.number - 1])]
    bank, number = chosen or Program(0, TIMBRES[tone.timbre].program)
    # SoundFont players, like GS synths, take a variation from the coarse controller.
    values = (bank, 0) if bank < 128 else divmod(bank, 128)
    selects = (bytes([_CONTROL | channel, *pair]) for pair in zip(BANK_SELECTS, values, strict=True))
    return [*selects, bytes([PROGRAM | channel, number - 1])]
