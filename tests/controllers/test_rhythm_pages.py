"""Every surface plays the field of rhythms."""

import pytest

from tests.controllers.bench import PROFILES
from tests.controllers.test_band_pages import bench_for, each_profile, message, press, turn_to
from tests.drumming import ALONE, hits, rhythm_faders
from tests.support import play

PAGES = "Rhythm", "Rhythm tracks"
(MIDIMIX,) = (profile for profile in PROFILES if profile.key == "midimix")


@each_profile
def test_a_button_chooses_a_style_and_another_asks_for_a_fill(profile):
    bench = bench_for(profile, *ALONE)
    assert press(bench, turn_to(bench, "style=funk", *PAGES)) and bench["style"] == "funk"
    assert press(bench, turn_to(bench, "fill", *PAGES)) and bench.session.status.groove.is_filling
    press(bench, turn_to(bench, "rhythm.link", *PAGES))
    assert bench["rhythm.link"] is False


@each_profile
def test_the_feel_and_the_first_eight_tracks_are_on_faders_or_knobs(profile):
    if all(element.kind == "button" for element in profile.elements.values()):
        pytest.skip("it has only pads")
    wanted = {f"rhythm.strip.{strip}.volume" for strip in range(1, 9)}
    assert wanted | {"rhythm.beta", "drums.intensity", "swing", "drums.level"} <= {
        *rhythm_faders(profile).values()
    }


@pytest.mark.parametrize(
    ("target", "end"), [("rhythm.beta", 0), ("rhythm.strip.1.volume", 0), ("rhythm.track.bell.eq.4", 127)]
)
def test_a_fader_on_a_real_page_changes_the_next_bar(target, end):
    def bar(is_moved):
        bench = bench_for(MIDIMIX, *ALONE, "style=rock")
        play(bench.session, 4)
        fader = turn_to(bench, target, "Rhythm")
        if is_moved:
            bench.send(message(fader.source, end))
        bench.wait()
        return {(hit.beat, hit.note) for hit in hits(play(bench.session, 4))}

    assert bar(False) == bar(False) != bar(True)
