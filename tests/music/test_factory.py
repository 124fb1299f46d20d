"""The factory's pieces: what each states, how it is arranged, and the tunes' own patterns."""

import tomllib
from itertools import groupby, pairwise

import pytest

from scaletor_live.controls.declared.form import CHART, CHART_CHORUSES, SECTIONS
from scaletor_live.controls.sections import section_key
from scaletor_live.library import folders
from scaletor_live.library.preset import shelf
from scaletor_live.music.voices import VOICES
from tests.measures import BASS, PAD, on_channel, rendered
from tests.support import begun, do, notes, play

FILES = sorted(folders.factory().glob("*.toml"))
PIECES = [file.stem for file in FILES if not file.stem.startswith(("paper-", "ising-"))]
TUNES = ["porch-blues", "sea-glass-bossa", "third-floor-waltz"]
QUIET = "running=false", "field.level=0", "arp.level=0", "pad.level=1", "bass.level=1"


def console_of(preset):
    return begun(preset).instrument.console


def is_muted(voice, settings, console):
    """A voice that the first section mutes is not muted in the piece itself."""
    if setting := settings.get(voice.mute.address):
        return setting.value
    opening = getattr(console[SECTIONS].named(console[CHART].bars[0].mark), "settings", {})
    return console[voice.mute] and voice.mute.address not in opening


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_a_piece_does_not_depend_on_the_one_before(file):
    stated = tomllib.loads(file.read_text(encoding="utf-8"))
    assert {"tonic", "selected", "tempo", "beats_per_bar", "beat_unit"} <= stated.keys()


def test_new_pieces_follow_the_released_ones_on_a_fresh_shelf():
    assert [item.key for item in shelf.listings()][24:29] == ["listening-in", "maqam", *TUNES]


@pytest.mark.parametrize("preset", PIECES)
def test_two_voices_rest_and_return_and_somebody_always_plays(preset):
    console = console_of(preset)
    marks = [bar.mark for bar in console[CHART].bars if bar.mark]
    assert {section.name for section in console[SECTIONS].sections} <= set(map(section_key, marks))
    band = [voice for voice in VOICES if console[voice.level] and not voice.is_played_by_hand]
    settings = [getattr(console[SECTIONS].named(mark), "settings", {}) for mark in marks]
    plays = [[not is_muted(voice, each, console) for each in settings] for voice in band]
    assert all(map(any, plays)) and all(map(any, zip(*plays, strict=True)))
    assert sum(len([*groupby(voice)]) > 1 for voice in plays) >= 2


def test_first_light_goes_on_for_ever_and_leaves_the_faders_to_the_player():
    console = console_of("first-light")
    assert not console[CHART_CHORUSES] and not console[SECTIONS].named(console[CHART].bars[0].mark)
    taken = {address for section in console[SECTIONS].sections for address in section.settings}
    assert not taken & {"beta", *(voice.level.address for voice in VOICES)}


@pytest.mark.parametrize("preset", TUNES)
def test_a_tune_has_an_intro_choruses_and_an_ending(preset):
    chart = (console := console_of(preset))[CHART]
    assert 0 < chart.chorus_start < chart.chorus_end < len(chart.order) and console[CHART_CHORUSES]


def test_the_drums_of_first_light_need_only_their_fader():
    session = begun("first-light")
    assert not notes(play(session, 2), "drums")
    do(session, "drums.level=0.7")
    assert notes(play(session, 2), "drums")


@pytest.mark.parametrize("preset", PIECES)
def test_a_piece_swings_as_a_band(preset):
    assert not begun(preset).instrument.read("arp.swing")


@pytest.mark.parametrize(
    ("section", "hot", "cold"), [("boil", "heat", "rhythm.heat"), ("scatter", "rhythm.heat", "heat")]
)
def test_the_two_fields_melt_apart_and_come_home(section, hot, cold):
    session = begun("two-fields", f"section={section}")
    play(session, 12)
    assert session.instrument.read(hot) > 0.5 and session.instrument.read(cold) < 0.05
    do(session, "section=home")
    play(session, 12)
    assert max(map(session.instrument.read, (hot, cold))) < 0.05


def test_a_bossa_has_root_and_fifth_with_pickups_under_a_comp_of_two_bars():
    played = rendered(None, *QUIET, "chart=Cmaj7 | %", "bass.pattern=bossa", "pad.rhythm=bossa", bars=2)
    bass = [(note.start, note.pitch % 12) for note in on_channel(played, BASS)]
    assert bass[:5] == [(0, 0), (1.5, 7), (2, 7), (3.5, 0), (4, 0)]
    assert {note.start for note in on_channel(played, PAD)} == {0, 1, 2.5, 3.5, 4.5, 5.5, 7}


def test_a_waltz_has_bass_on_one_and_three():
    played = rendered(None, *QUIET, "chart=3/4 Cm7 | F7", "bass.pattern=waltz", "pad.rhythm=waltz", bars=2)
    assert [note.start for note in on_channel(played, BASS)] == [0, 2, 3, 5]
    assert {note.start for note in on_channel(played, PAD)} == {0.5, 2, 3, 4.5}


def test_a_walk_over_a_chart_approaches_from_outside_the_key():
    played = rendered(None, *QUIET, "chart=C | Am | Dm | G", "bass.pattern=walk", "pad.level=0", bars=8)
    last_beats = [pair for pair in pairwise(on_channel(played, BASS)) if pair[1].start % 4 == 0]
    black = [(note, goal) for note, goal in last_beats if note.pitch % 12 in (1, 3, 6, 8, 10)]
    assert black and all((note.pitch - goal.pitch) % 12 in (1, 11) for note, goal in black)


def test_maqams_bass_moves_and_its_lines_lie_apart():
    played = play(begun("maqam"), 24)
    field, arp, bass = (sorted(n.pitch for n in notes(played, voice)) for voice in ("field", "arp", "bass"))
    assert len({pitch % 12 for pitch in bass}) > 2
    assert field[len(field) // 4] > arp[-1]
