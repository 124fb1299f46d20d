"""The pitches that a real synth plays from our MIDI."""

import subprocess
from types import SimpleNamespace

import mido
import numpy as np
import pytest
import soundfile

from scaletor_live.midi.midi_file import MidiFile
from scaletor_live.music.events import TICKS, NoteOff, NoteOn
from scaletor_live.stage.port_messages import Routing
from scaletor_live.stage.ports.note_port import NotePort
from scaletor_live.wires import Wires
from tests.conftest import need
from tests.soundfonts import soundfont
from tests.support import begun

RATE, CENT = 22_050, 0.01
VOICES = "field", "arp", "pad", "keys", "bass"
# More notes than MPE has channels, each for one beat of a quarter of a second.
NOTES = [(VOICES[step % 5], round(65 + step * 12 / 19, 6)) for step in range(17)]


def opening(*more_voices):
    levels = (f"{voice}.level=1" for voice in (*VOICES, *more_voices))
    session = begun(None, "divisions=19", "running=false", "tempo=240", "playing=false", *levels)
    return session.tick()


def beats():
    for beat, (voice, pitch) in enumerate(NOTES):
        yield NoteOn(beat * TICKS, beat / 4, voice, pitch, 100)
        yield NoteOff((beat + 1) * TICKS, (beat + 1) / 4, voice, pitch)


def pitches_heard(path, count):
    """In the middle of each beat, from a bank that has only a sine wave."""
    need("fluidsynth")
    bank, wav = path.with_suffix(".sf2"), path.with_suffix(".wav")
    bank.write_bytes(soundfont())
    plainly = "-n", "-i", "-q", "-R", "0", "-C", "0", "-r", str(RATE), "-o", "synth.default-soundfont="
    subprocess.run(["fluidsynth", *plainly, "-F", wav, bank, path], check=True, capture_output=True)
    audio, found = soundfile.read(wav)[0].sum(axis=1), []
    for beat in range(count):
        part = audio[round((beat + 0.25) * RATE / 4) :][: RATE // 8]
        ups = np.flatnonzero((part[:-1] < 0) & (part[1:] >= 0))
        assert len(ups) > 10, f"beat {beat} is silent"
        times = (ups + part[ups] / (part[ups] - part[ups + 1])) / RATE
        found.append(69 + 12 * np.log2((len(times) - 1) / (times[-1] - times[0]) / 440))
    return found


@pytest.mark.parametrize("own_port", [False, True])
def test_sysex_tunes_every_voice_and_hands_the_synth_back_untuned(own_port, tmp_path):
    track, ports = mido.MidiTrack(), tuple((voice, "synth") for voice in VOICES if own_port)

    def receive(port, data):
        if port == "synth":
            track.append(mido.Message.from_bytes(data, time=240 * (data[0] >> 4 == 8)))

    port = NotePort(SimpleNamespace(send=receive), Wires())
    port.move_to("main" if own_port else "synth", Routing(ports=ports, tuning="sysex"))
    for event in (*opening(), *beats()):
        port.play(event)
    used = [each for each in track if each.type == "note_on"]
    port.restore()
    for note in used:
        track += [note, mido.Message("note_off", channel=note.channel, note=note.note, time=240)]
    mido.MidiFile(tracks=[track]).save(tmp_path / "sent.mid")
    wanted = [*(pitch for _, pitch in NOTES), *(note.note for note in used)]
    assert pitches_heard(tmp_path / "sent.mid", len(wanted)) == pytest.approx(wanted, abs=1.5 * CENT)


def test_a_file_with_drums_is_in_tune_and_leaves_their_channel_alone(tmp_path):
    file = MidiFile("Nineteen", 0)
    for event in (*opening("drums"), *beats()):
        file.add(event)
    file.write(tmp_path / "file.mid", len(NOTES) * TICKS)
    file.close()
    wanted = [pitch for _, pitch in NOTES]
    assert pitches_heard(tmp_path / "file.mid", len(wanted)) == pytest.approx(wanted, abs=1.5 * CENT)
