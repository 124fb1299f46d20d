"""What several test modules share."""

import re
from pathlib import Path

import mido
import numpy as np
import pytest
from hypothesis import strategies as st

from scaletor_engine import Scale
from scaletor_live.controls.chart_kind import Charts
from scaletor_live.controls.control import Step
from scaletor_live.controls.kinds import AnyScale, NumberSet, Ranged
from scaletor_live.controls.rhythm_kind import AnyRhythm
from scaletor_live.controls.sections import Sections
from scaletor_live.controls.sound_kinds import Programs
from scaletor_live.library.last_state import save_last_state
from scaletor_live.library.preset import presets, shelf
from scaletor_live.library.rig_file import load_rig
from scaletor_live.library.take.take import Take
from scaletor_live.music.console.declarations import controls_for
from scaletor_live.music.cues import Key
from scaletor_live.music.events import TICKS, NoteOff, NoteOn
from scaletor_live.music.instrument import Instrument
from scaletor_live.session.performance import Surroundings
from scaletor_live.session.rig import Rig
from scaletor_live.session.session import Session
from scaletor_live.session.show import Show
from scaletor_live.session.takes.replay import Replay
from scaletor_live.session.takes.take_writer import TakeLog, TakeWriter, new_take_folder
from scaletor_live.stage.instrument.storage.opening import last_state_of, open_show, standing_of
from scaletor_live.stage.launch import Launch

ROOT = Path(__file__).parent.parent


def outside_data(name):
    """Third-party test data lies beside the checkout, not in it."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"the third-party data {name} is not beside the checkout")
    return path


def begun(preset=None, *steps, seed=1, **around):
    session = Session(Instrument(seed), Surroundings(**around))
    if preset:
        session.begin(presets.load(preset))
    do(session, *steps)
    session.instrument.run_out()
    return session


def do(session, *steps):
    for step in steps:
        session.do(Step.read(step))


def saved(preset):
    """Returns its file."""
    return presets.locate(presets.save_as(preset, preset.name).name)


def read(session, *addresses):
    """What OSC would answer."""
    values = [
        (session if isinstance(session, Show) else Show(session)).read(address) for address in addresses
    ]
    return values if len(values) > 1 else values[0]


def replay(folder, **passage):
    rig = Rig({f"take.{name}": value for name, value in passage.items()})
    return Replay(Take(folder), Surroundings(print, rig))


def play(session, beats):
    return [event for _ in range(round(beats * TICKS)) for event in session.tick()]


def notes(events, voice=None):
    return [event for event in events if isinstance(event, NoteOn) and voice in (None, event.voice)]


def left_on(events):
    sounding = set()
    for event in events:
        if isinstance(event, NoteOn):
            assert (event.voice, event.pitch) not in sounding
            sounding.add((event.voice, event.pitch))
        elif isinstance(event, NoteOff):
            sounding.remove((event.voice, event.pitch))
    return sounding


def record(session, folder, script, beats):
    """A take of a session. `script` maps beats to steps and keys."""
    folder, entries, heard = new_take_folder(folder), [], []
    start = session.edits.capture()
    log = TakeLog(session.instrument, entries.append)
    for tick in range(beats * TICKS):
        for cue in script.get(tick / TICKS, ()):
            if isinstance(cue, Key):
                heard += (events := session.play_key(cue))
                log.heard(session.instrument.transport.tick, events)
            else:
                do(session, cue)
        heard += (events := session.tick())
        log.ticked(events)
    writer = TakeWriter(folder, start)
    for entry in entries:
        writer.write(entry)
    writer.flush(session.instrument.transport.tick)
    writer.close()
    return folder, heard


def midi_notes(path):
    """Each note-on of a MIDI file: time in ticks, channel, key and velocity."""
    found = []
    for track in mido.MidiFile(path).tracks:
        time = 0
        for message in track:
            time += message.time
            if message.type == "note_on":
                found.append((time, message.channel, message.note, message.velocity))
    return sorted(found)


def chroma(audio, rate=48_000):
    """The share of the energy in each pitch class, from C, between 100 and 1000 Hz."""
    power = np.abs(np.fft.rfft(audio.mean(axis=1) * np.hanning(len(audio)))) ** 2
    hertz = np.fft.rfftfreq(len(audio), 1 / rate)
    band = (hertz > 100) & (hertz < 1000)
    classes = np.round(69 + 12 * np.log2(hertz[band] / 440)).astype(int) % 12
    return np.bincount(classes, power[band], 12) / power[band].sum()


TEXTS = {
    "chart": ["[A] Dm7 G7 | 3/4 N.C. [B] C/E", "[A] 1 bar [B] 1 bar", '[B] "F# locrian" | [A] Bb13'],
    "sections": ["a: pad.level=1, arp.mute=true; b: beta=0 to 2", "a: bass.solo=true; b: pad.level=0"],
}


@st.composite
def music_steps(draw, divisions=12):
    """Any step that the instrument can take by itself, with a value that is allowed."""
    controls = controls_for(divisions)
    actions = Instrument(0).handlers
    # These can be refused, for all that their kinds allow the value.
    refusable = re.compile(r"divisions|jump|section|(rhythm\.)?sweep|rhythm\.\w*(freeze|subspace|_selected)")
    own = [a for a, c in controls.items() if (c.in_presets or a in actions) and not refusable.fullmatch(a)]
    common = [
        address for address in own if not address.startswith(("track.", "rhythm.track.", "field.column"))
    ]
    control = controls[draw(st.sampled_from(common) | st.sampled_from([*own, "playing", "keys.sustain"]))]
    kind = control.kind
    if isinstance(kind, Ranged):
        return Step(control.address, kind.at(draw(st.floats(0, 1))))
    if isinstance(kind, Charts | Sections):
        return Step(control.address, draw(st.sampled_from(TEXTS[control.address])))
    if isinstance(kind, Programs):
        return Step(control.address, draw(st.sampled_from(["none", "25", "8:5"])))
    if isinstance(kind, AnyRhythm):
        return Step(control.address, draw(st.sampled_from(["none", "son clave", "2 2 3", "x..x.xx.x..x"])))
    if isinstance(kind, AnyScale):
        return Step(control.address, Scale(divisions, draw(st.integers(0, (1 << divisions - 1) - 1))))
    if isinstance(kind, NumberSet):
        return Step(control.address, draw(st.frozensets(st.integers(kind.low, kind.high))))
    return Step(control.address, tuple(draw(st.permutations(kind.names))) if kind else None)


def opened_show(notify=lambda text: None, standing=None, rig=None, **flags):
    """A show as the stage opens it, and the time at which it was cut off."""
    launch = Launch(**{"preset": presets.load("first-light"), "seed": 1} | flags)
    around = Surroundings(notify, Rig(rig or load_rig(notify)), most_visits=1 << 25)
    around.presets.see(shelf.listings())
    return open_show(launch, around, standing, state_is_saved=standing is not None)


def opened(**flags):
    show, time = opened_show(**flags)
    return show.live, time


def save_state(session, time=0.0, ended=False):
    save_last_state(last_state_of(session, time, ended))


def restarted_show(show, time=0.0, **flags):
    """After a crash. The rig and the standing come from their wires, and all the rest from the files."""
    if show.live:
        save_state(show.live, time)
    return opened_show(standing=standing_of(show, time), rig=show.rig.values, **flags)


def restarted(session, time=0.0, **flags):
    show, time = restarted_show(Show(session), time, **flags)
    return show.live, time
