from itertools import combinations

import numpy as np
import pygame
import pytest

from scaletor_engine import Chain
from scaletor_live.music import voices
from scaletor_live.music.console.console import Console
from scaletor_live.music.fields.field_state import FieldState, pack
from scaletor_live.session.rig_state import RigState
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.window import cells, keys, lettering, sheets, theme
from scaletor_live.window.app import App
from scaletor_live.window.canvas import Canvas
from scaletor_live.window.mouse import Mouse
from scaletor_live.window.panels import footer
from scaletor_live.window.screen import Screen
from scaletor_live.window.sheets.setup import CONTROLS
from scaletor_live.window.ui import Ui
from tests.support import begun, do
from tests.window.player import arrange

SIZES = [(1280, 720), (1920, 1080), (2560, 1440)]


def drawn(*steps, size=(1440, 860), **look):
    session = begun(None, *steps)
    rig = RigState(stands_address="http://127.0.0.1:1/?key=k", sequences=["pi"])
    screen = Screen(Ui(Canvas(size), take_snapshot(session, rig, 0), session.do))
    arrange(screen.ui, **look)
    screen.draw()
    return session, screen


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("divisions", [2, 5, 12, 19])
def test_no_button_overlaps_another_or_leaves_the_window(divisions, size):
    open_sheets = ({"sheet": name} for name in ("sound", "chain", "rhythm"))
    for look in ({}, {"lattice": True}, {"stage": True}, {"rhythms": True}, *open_sheets):
        _, screen = drawn(f"divisions={divisions}", "focus=interpolation", size=size, **look)
        boxes = [
            pygame.FRect(spot.box).inflate(-1, -1)
            for spot in screen.spots
            if spot.click and spot.name != "field"
        ]
        assert all(pygame.FRect(screen.ui.canvas.box).contains(box) for box in boxes)
        assert not any(one.colliderect(other) for one, other in combinations(boxes, 2))


def reached():
    screens = [drawn(sheet=sheet)[1] for sheet in (None, *(kind.name for kind in sheets.kinds()))]
    screens += [drawn(sheet="setup", part=part)[1] for part in CONTROLS]
    screens += [drawn(f"focus={track}")[1] for track in screens[0].ui.console.strips]
    rhythm_tracks = (strip.name for strip in screens[0].ui.rhythms.strips)
    screens += [drawn(f"rhythm.focus={track}", rhythms=True)[1] for track in rhythm_tracks]
    screens += [drawn("sections=a: beta=1", sheet="sections")[1]]
    screens += [drawn(sheet="sound", chosen=voice.name)[1] for voice in voices.VOICES]
    spots = [spot for screen in screens for spot in on_two_pages(screen)]
    screen = drawn(sheet="sound")[1]
    for instruments in [spot for spot in screen.spots if spot.name.endswith(".timbre")]:
        instruments.click(instruments.box.centre)
        screen.draw()
        spots += screen.spots
    return {spot.name.split()[0].split("=")[0] for spot in spots}


def on_two_pages(screen):
    spots = screen.spots
    for more in [spot for spot in spots if spot.name.split()[0] == "more"]:
        more.click(more.box.centre)
        screen.draw()
        spots += screen.spots
    return spots


@pytest.mark.parametrize("size", [(800, 450), (1000, 1301), (1921, 1080), (3440, 1440)])
def test_a_new_layout_leaves_nothing_of_the_last(size):
    for look in ({}, {"stage": True}, {"sheet": "sound"}, {"stage": True, "sheet": "chain"}, {"tour": 0}):
        _, screen = drawn(size=size, **look)
        screen.ui.canvas.surface.fill(0xFF00FF)
        screen.forget()
        screen.draw()
        assert not (pygame.surfarray.array2d(screen.ui.canvas.surface) == 0xFF00FF).any(), look


def test_every_control_can_be_reached_from_the_window():
    assert Console().values.keys() - reached() <= {
        "selected",
        "favourites",
        "strips",
        "rhythm.strips",
        "heard.notes",
        "heard.tonic",
        "heard.favourites",
        *("keys.sustain", "keys.bend", "keys.wheel", "keys.pressure"),  # only a keyboard moves these
    }


def test_a_dropped_file_is_recalled_or_read_as_a_sequence(tmp_path, monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    (tmp_path / "my tune.TOML").write_text("version = 1\nbeta = 0.5")
    (tmp_path / "β.txt").write_text("ab" * 20, encoding="utf-8")
    session = begun()
    pygame.display.init()
    try:
        app = App(pygame.Window(), take_snapshot(session, RigState(), 0), session.do)
        for name in ("my tune.TOML", "β.txt"):
            app.handle(pygame.Event(pygame.DROPFILE, file=str(tmp_path / name)))
    finally:
        pygame.display.quit()
    assert session.instrument.read("beta") == 0.5
    assert list(map(str, session.instrument.field.chain.on_scales())) == ["2 2 2 2 2 2"]


LEAD_SHEET = """<score-partwise><movement-title>Small hours</movement-title>
<part-list><score-part id="P"/></part-list><part id="P"><measure number="1">
<attributes><divisions>1</divisions><time><beats>4</beats><beat-type>4</beat-type></time></attributes>
<harmony><root><root-step>D</root-step></root><kind>minor-seventh</kind></harmony>
<note><rest/><duration>4</duration></note></measure></part></score-partwise>"""


def test_a_dropped_lead_sheet_becomes_a_preset_and_shows_its_notices(tmp_path, monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    (tmp_path / "broken.mxl").write_text("no archive")
    (tmp_path / "tune.MusicXML").write_text(LEAD_SHEET)
    session = begun()
    pygame.display.init()
    try:
        app = App(pygame.Window(), take_snapshot(session, RigState(), 0), session.do)
        app.handle(pygame.Event(pygame.DROPFILE, file=str(tmp_path / "broken.mxl")))
        assert "broken.mxl" in app.ui.state.notice[0] and not app.ui.state.sheet
        app.handle(pygame.Event(pygame.DROPFILE, file=str(tmp_path / "tune.MusicXML")))
        app.show()
    finally:
        pygame.display.quit()
    assert session.status.name == "Small hours" and "Dm7" in str(session.instrument.read("chart"))
    assert [item.name for item in app.ui.files.listed.presets if item.is_users] == ["Small hours"]
    assert any("no tempo" in notice for notice in app.ui.state.sheet.notices)


@pytest.mark.parametrize("layout", [cells.bell, cells.lattice])
def test_every_scale_has_a_cell_that_finds_it(layout):
    grid, on = layout(12, (860, 240)), pack(np.ones(2048, dtype=bool))
    assert [grid.scale_at(*map(int, grid.centre(index)), on) for index in range(2048)] == list(range(2048))


@pytest.mark.parametrize("layout", [cells.bell, cells.lattice])
@pytest.mark.parametrize("divisions", [19, 21, 24])
def test_a_crowded_cell_counts_its_scales_and_finds_the_one_that_is_on(layout, divisions):
    grid, size = layout(divisions, (860, 240)), 1 << divisions - 1
    some = np.random.default_rng(1).choice(size, 300, replace=False)
    (on := np.zeros(size, dtype=bool))[some] = True
    holders = [grid.of_scale(index) for index in some.tolist()]
    assert (grid.count(pack(on)) == np.bincount(holders, minlength=len(grid.corners))).all()
    for index, cell in list(zip(some.tolist(), holders, strict=True))[:5]:
        found = grid.scale_at(*map(int, grid.centre(index)), pack(on))
        assert on[found] and grid.of_scale(found) == cell


def test_the_states_of_a_cell_differ_without_colour():
    session, chain = begun(), Chain()
    chain.restore(
        on=np.arange(2048) == 1030, frozen=np.arange(2048) == 1031, subspace=np.arange(2048) != 1033
    )
    grid = cells.bell(12, (1200, 400))
    picture = grid.picture(FieldState.of(chain), session.instrument.tonality.scale, relatives=True)
    grey = 0.21 * (picture >> 16) + 0.72 * (picture >> 8 & 255) + 0.07 * (picture & 255)
    looks = [
        [grey[grid.parts == 1 + 2 * grid.of_scale(index) + core].mean() for core in (0, 1)]
        for index in range(1030, 1034)
    ]
    assert all(np.abs(np.subtract(one, other)).max() > 12 for one, other in combinations(looks, 2))


def test_a_click_on_the_bell_selects_that_scale_and_hovering_names_it():
    session, screen = drawn()
    mouse, box = Mouse(screen), next(spot.box for spot in screen.spots if spot.name == "field")
    mouse.press((box.x + box.w / 24, box.bottom - 4), 0)
    mouse.hover()
    assert str(session.instrument.tonality.scale) == "12"
    assert screen.ui.state.help.startswith("Monotonic")


def test_a_strip_is_dragged_into_another_place():
    session, screen = drawn()
    mouse, boxes = Mouse(screen), {spot.name: spot.box for spot in screen.spots}
    mouse.press(boxes["focus=interval1"].centre, 0)
    mouse.move(boxes["focus=interval4"].centre, False)
    mouse.release()
    mouse.move(boxes["focus=balance"].centre, False)
    assert session.instrument.read("strips")[:5] == (
        "interval2",
        "interval3",
        "interval4",
        "interval1",
        "balance",
    )


@pytest.mark.parametrize(
    ("steps", "address", "reason"),
    [
        ("recall=paper-1-whole-tones", "track.balance.volume", "track is off"),
        ("recall=paper-startup", "beta", "chain is stopped"),
        ("recall=first-light beta=0", "track.bell.eq.5", "β is at 0"),
        ("recall=first-light focus=interval3", "track.interval3.eq.5", "volume is at 0"),
        ("recall=paper-4-subspace freeze", "track.interval2.volume", "press Release"),
        ("recall=paper-9-mixing", "track.interval3.eq.12", "other tracks outweigh it"),
        ("recall=first-light", "track.interval3.volume", ""),
    ],
)
def test_the_window_says_why_a_fader_is_idle_when_it_is_pointed_at_or_moved(steps, address, reason):
    session, screen = drawn(*steps.split(), pointed_at=Console().control(address))
    said = [footer.texts(screen.ui)[1]]
    screen.ui.state.pointed_at = None
    do(session, f"{address}=0.5")
    screen.ui.see(take_snapshot(session, RigState(), 0))
    for notice in (*said, footer.texts(screen.ui)[1]):
        assert reason in notice and bool(notice) == bool(reason)


def test_a_fine_drag_moves_less():
    values = []
    for fine in (False, True):
        session, screen = drawn("beta=0")
        mouse, (x, y) = Mouse(screen), next(spot.box.centre for spot in screen.spots if spot.name == "beta")
        mouse.press((x, y), 0)
        mouse.move((x, y - 40), fine)
        values.append(session.instrument.read("beta"))
    assert 0 < 20 * values[1] < values[0]


def test_the_keys_of_the_original_and_no_single_key_quits():
    session, screen = drawn("running=false")
    for name in ("m", "a", "r", "h", "-", "right", "f", "q", "escape", "f4"):
        keys.press(screen.ui, name, name if len(name) == 1 else "")
    readings = [
        session.instrument.read(a) for a in ("magnetic", "anchor", "advance.rule", "arp.rate", "frozen_count")
    ]
    assert (readings, session.around.is_quitting) == ([True, False, "next", 3, 1], False)
    keys.press(screen.ui, "ctrl+q", "")
    assert session.around.is_quitting


def test_find_takes_a_tonic_too():
    session, screen = drawn(sheet="search")
    keys.type_text(screen.ui, "f# dorian")
    screen.draw()
    keys.press(screen.ui, "return", "")
    assert session.instrument.tonality.title == "F♯ Dorian"


def test_every_sign_is_drawn():
    images = [
        pygame.image.tobytes(lettering.fitted(sign, 20, theme.TEXT, False, None), "RGBA")
        for sign in "♭♯♮β≤≥≠→←↑↓−‹›…·±★☆音"
    ]
    assert len(set(images)) == len(images)
