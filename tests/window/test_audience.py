"""The picture for the audience: what it shows, and that it never flashes."""

import numpy as np
import pygame
import pytest

from scaletor_engine import Scale
from scaletor_live.music.fields.field_state import FieldState, pack
from scaletor_live.session.performance import ONSET_SECONDS
from scaletor_live.session.rig_state import RigState
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.theory.tonality import Tonality
from scaletor_live.window import canvas, lettering
from scaletor_live.window.audience import captions, lamps
from scaletor_live.window.audience.glide import Glide
from scaletor_live.window.audience.landscape import Landscape
from tests.support import begun, do, notes, play
from tests.window.flashes import MOST_AREA, flashing_area, luminance
from tests.window.player import Player, arrange

FRAMES_A_SECOND = 30
SMALL = 480, 270
BUSY = ("tempo=300", "style=funk", "drums.level=1", "drums.intensity=1", "arp.level=1", "arp.rate=8")


def on_stage(session, size=SMALL, **look):
    player = Player(session, size=size)
    arrange(player.ui, stage=True, stage_hint_until=0, **look)
    player.see()
    return player


def pixels(player):
    return pygame.surfarray.array3d(player.ui.canvas.surface)


def filmed(player, seconds, before_frame=lambda frame: None):
    session, start, frames = player.session, player.session.now, []
    for frame in range(round(seconds * FRAMES_A_SECOND)):
        before_frame(frame)
        while session.now < start + frame / FRAMES_A_SECOND:
            session.tick()
        player.see()
        frames.append(luminance(pixels(player)))
    return frames


def written(player, monkeypatch):
    texts = []
    monkeypatch.setattr(
        canvas, "fitted", lambda text, *how: texts.append(text) or lettering.fitted(text, *how)
    )
    player.screen.forget()
    player.screen.draw()
    return [text for text in texts if text]


@pytest.mark.parametrize(
    ("frames_a_flash", "side", "bright", "fails"),
    [(6, 40, 0.3, True), (8, 40, 0.3, True), (12, 40, 0.3, False), (6, 10, 0.3, False), (6, 40, 0.09, False)],
)
def test_the_rule_finds_flashes_that_are_fast_large_and_bright(frames_a_flash, side, bright, fails):
    frames = np.zeros((45, 160, 90))
    frames[np.arange(45) % frames_a_flash < frames_a_flash / 2, 70 : 70 + side, 20 : 20 + side] = bright
    assert (flashing_area(frames, FRAMES_A_SECOND) > MOST_AREA) == fails


@pytest.mark.parametrize(
    ("steps", "pumped", "lattice"),
    [
        (("beta=0", "rhythm.beta=0", "speed=100"), (), False),
        (("speed=100",), ("beta=5", "beta=-5"), False),
        (("speed=100",), ("beta=5", "beta=-5"), True),
        (("speed=100",), ("beta=5", "beta=0"), False),
        (("beta=-5",), ("divisions=7", "divisions=8"), True),
    ],
)
def test_no_large_area_flashes_more_than_three_times_a_second(steps, pumped, lattice):
    player = on_stage(begun("five-whole-tones", *BUSY, *steps), lattice=lattice)

    def pump(frame):
        if pumped and frame % 4 == 0:
            do(player.session, pumped[frame // 4 % 2])

    frames = filmed(player, 2.5, pump)
    assert sum(bool(onset.drum) for onset in player.ui.snapshot.onsets) > 15
    assert flashing_area(frames, FRAMES_A_SECOND) < MOST_AREA


def test_a_gliding_level_turns_at_most_once_a_period_whatever_its_goal_does():
    luck, glide = np.random.default_rng(5), Glide(np.zeros(200), 0.4)
    levels = np.array([glide.follow(luck.integers(2, size=200) * 1.0, 0.01) for _ in range(400)])
    steps = np.diff(levels, axis=0)
    assert np.abs(steps).max() == pytest.approx(0.01 / 0.4)
    for each in steps.T:
        moving = np.flatnonzero(np.abs(each) > 1e-9)
        turns = moving[1:][np.diff(np.sign(each[moving])) != 0]
        assert (np.diff(turns) >= 39).all()


def test_the_colour_follows_the_heat():
    player = on_stage(begun("first-light", "beta=0"))
    for step, strongest in ("beta=0", 0), ("beta=5", 2):
        do(player.session, step)
        for _ in range(12):
            play(player.session, 0.5)
            player.see()
        assert pixels(player).mean(axis=(0, 1)).argmax() == strongest


def test_the_snapshot_has_every_note_and_stroke_of_the_last_moments():
    session = begun("first-light", "style=funk", "drums.level=1", "chart=")
    begun_notes = [note for note in notes(play(session, 8)) if session.now - note.seconds < ONSET_SECONDS]
    onsets = take_snapshot(session, RigState(), 0).onsets
    assert [(onset.pitch, onset.drum) for onset in onsets] == [(n.pitch, n.drum) for n in begun_notes]
    assert [onset.ago for onset in onsets] == pytest.approx([session.now - n.seconds for n in begun_notes])
    assert any(onset.drum for onset in onsets) and len({onset.scale for onset in onsets}) > 1
    do(session, "playing=false")
    play(session, 8)
    assert not take_snapshot(session, RigState(), 0).onsets


@pytest.mark.parametrize(("voice", "where"), [("arp", slice(0, 100)), ("drums", slice(200, None))])
def test_notes_light_the_sky_and_drums_the_water(voice, where):
    lights = []
    for level in (0, 1):
        steps = "style=funk", "field.level=0", "arp.level=0", "drums.level=0", f"{voice}.level={level}"
        play(session := begun("five-whole-tones", *steps), 3.1)
        lights.append(pixels(on_stage(session))[:, where].astype(int))
    assert ((lights[1] - lights[0]).max(axis=2) > 60).sum() > 30


def test_it_has_words_and_no_figures_until_they_are_asked_for(monkeypatch):
    player = Player(begun("first-light"))
    player.press("s")
    assert any("Esc" in text for text in written(player, monkeypatch))
    play(player.session, 7)
    player.see()
    status = player.ui.status
    assert written(player, monkeypatch) == ["First light", status.form.section, status.tonality.title]
    assert not player.screen.spots
    player.press("i")
    assert any("of 2048 scales On" in text for text in written(player, monkeypatch))


@pytest.mark.parametrize(
    ("steps", "name"),
    [
        ((2, 1, 2, 2, 2, 1, 2), "D Dorian"),
        ((4, 3, 3, 4, 4, 3, 3), "D Rast"),
        ((3, 3, 2, 3, 3, 3, 2), "Seven notes on D"),
        ((1, 1, 1, 1, 8), "Five notes on D"),
        ((1,) * 23, "Twenty-three notes on D"),
        ((5,), "One note on D"),
    ],
)
def test_a_scale_is_called_by_a_plain_name(steps, name):
    assert captions.plain_name(Tonality("D", Scale.from_steps(steps))) == name


@pytest.mark.parametrize("divisions", [2, 3, 7, 12, 13, 19, 21])
def test_in_any_tuning_a_lone_scale_lights_its_lamp_within_the_picture(divisions):
    scale, size = Scale.diatonic(divisions).index, 1 << divisions - 1
    field = FieldState(pack(np.arange(size) == scale), None, pack(np.ones(size, bool)))
    hill, wall = (Landscape(800, 450, 0.55, lattice) for lattice in (None, lamps.lattice_of(divisions)))
    for layout in (
        lamps.on_hill(divisions, hill),
        lamps.on_water(divisions, hill),
        lamps.in_lattice(divisions, wall),
    ):
        places, levels = layout.cells.corners, layout.levels(field)
        assert np.flatnonzero(levels > 0.2).tolist() == [layout.cells.of_scale(scale)]
        assert len(np.unique(places, axis=0)) == len(places) <= 2048
        assert ((places >= 0) & (places < (800, 450))).all()


def test_no_glow_hides_the_islands_of_the_lattice():
    play(session := begun("ising-ferromagnet", "arp.rate=8", "field.density=1"), 6)
    player = on_stage(session, (1280, 720), lattice=True)
    land = Landscape(1280, 720, player.ui.canvas.zoom, lamps.lattice_of(12))
    cells = lamps.in_lattice(12, land).cells
    xs, ys = cells.corners[cells.of_group].T
    looks_on = pixels(player)[xs, ys].max(axis=1) > 100
    struck = {onset.scale for onset in player.ui.snapshot.onsets}
    assert len(struck) > 1 and set(np.flatnonzero(looks_on != session.instrument.field.on)) <= struck
