"""The plot of order against β."""

import numpy as np
import pytest

from scaletor_live.music.fields.field_state import FieldState, pack
from scaletor_live.session.snapshot import take_snapshot
from scaletor_live.window.order import magnetisation, onsager
from tests.support import begun, do, play
from tests.window.player import Player


def swept(player, betas, beats=0.5):
    for beta in betas:
        do(player.session, f"beta={beta}")
        play(player.session, beats)
        player.ui.see(take_snapshot(player.session, player.rig, 0))
    return dict(player.ui.order_curve.points)


@pytest.mark.parametrize("preset", ["ising-ferromagnet", "ising-antiferromagnet"])
def test_a_sweep_of_the_fader_in_twenty_seconds_shows_the_transition(preset):
    player = Player(begun(preset, "beta=0", "reset"))
    points = swept(player, np.linspace(0, 2, 64) ** 2)
    assert max(order for beta, order in points.items() if beta < 1) < 0.3
    assert min(order for beta, order in points.items() if beta > 3) > 0.6


def test_a_settled_magnet_lies_on_onsagers_curve():
    player = Player(begun("ising-ferromagnet", "track.coupling.penalize=0", "sweep=20"))
    do(player.session, "track.coupling.penalize=1")
    points, coupling = swept(player, [2.4] * 8 + [2] * 16), player.ui.order_curve.onsager_coupling
    assert [onsager(beta * coupling) for beta in (1.76, 2, 2.4)] == pytest.approx(
        [0, 0.911, 0.974], abs=0.001
    )
    assert [points[2], points[2.4]] == pytest.approx([0.911, 0.974], abs=0.03)


def test_any_other_mix_is_as_ordered_as_it_is_still():
    player = Player(begun("five-whole-tones", "beta=0"))
    points = swept(player, [0] * 6 + [5] * 12 + [-5] * 16)
    assert points[0] < 0.1 and min(points[5], points[-5]) > 0.9
    assert not player.ui.order_curve.onsager_coupling


@pytest.mark.parametrize(
    ("step", "is_kept"),
    [
        ("tempo=100", True),
        ("track.balance.volume=1", True),
        ("track.coupling.volume=2", False),
        ("track.balance.on=true", False),
        ("freeze_selected", False),
        ("divisions=7", False),
        ("recall=ising-antiferromagnet", False),
    ],
)
def test_it_starts_afresh_when_the_mix_changes(step, is_kept):
    player = Player(begun("ising-ferromagnet"))
    assert 1 in swept(player, [1, 2])
    do(player.session, step)
    assert (1 in swept(player, [3, 3])) == is_kept


@pytest.mark.parametrize("divisions", [2, 3, 5, 12, 19])
def test_a_magnet_and_a_checkerboard_are_wholly_ordered(divisions):
    scales = np.arange(1 << divisions - 1)
    for on in scales >= 0, scales < 0, np.bitwise_count(scales) % 2 == 1:
        assert magnetisation(FieldState(pack(on), None, pack(scales >= 0)), divisions) == 1


def test_the_plot_is_beside_the_lattice_and_a_click_away_from_the_bell():
    player = Player(begun("ising-ferromagnet"))
    swept(player, [-100, 0, 100])
    player.press("l")
    assert player.box("order plot")
    player.press("l")
    assert "order plot" not in [spot.name for spot in player.screen.spots]
    player.click("plot Against β")
    assert player.box("order plot")
