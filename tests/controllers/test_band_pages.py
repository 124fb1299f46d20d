"""On every surface, the voices can be muted and soloed, and a piece can be led from its count to its end."""

import pytest

from scaletor_controllers.hub import Hub
from scaletor_controllers.profile import TargetList, read_profile
from scaletor_live.music.voices import VOICES
from tests.controllers.bench import PROFILES, Bench
from tests.support import play

each_profile = pytest.mark.parametrize("profile", PROFILES, ids=lambda profile: profile.key)


def bench_for(profile, *steps):
    bench = Bench("Surface", "takeover=jump", *steps)
    bench.hub = Hub(bench.desk, [profile], bench.said.append)
    port = profile.ports[0].replace("*", " ")
    bench.hub.see_ports([port], [port])
    bench.port = port
    bench.wait(0.6)
    return bench


def turn_to(bench, target, *pages):
    """Returns the control that has this target, on the first of these pages that has it."""
    profile = bench.surface.profile
    page, element = next(
        (number, element)
        for number, page in enumerate(profile.pages)
        for element in profile.elements.values()
        if page.name in pages and profile.target(element, number, 0) == target
    )
    onward = next(each for each in profile.elements.values() if profile.target(each, 0, 0) == "page.next")
    for _ in range((page - bench.surface.page) % len(profile.pages)):
        bench.send(message(onward.source, 127), message(onward.source, 0))
    bench.wait(0.3)
    return element


def message(source, value):
    type_, channel, number = source
    status = {"note": 0x90, "cc": 0xB0, "bend": 0xE0}[type_] + channel - 1
    return bytes([status, value if type_ == "bend" else number, value]).hex(" ").upper()


def press(bench, element):
    """Says whether it lit up, if it has a light."""
    bench.send(message(element.source, 127), message(element.source, 0))
    bench.session.tick()
    return message(element.shown_by, element.lights[2]) in bench.wait() or element.feedback == "none"


@each_profile
@pytest.mark.parametrize("switch", ["mute", "solo"])
def test_each_strip_mutes_and_solos_its_voice_and_lights_up(profile, switch):
    bench = bench_for(profile)
    for strip, voice in enumerate(VOICES, 1):
        element = turn_to(bench, address := f"{voice.name}.{switch}", "Band", "Solo")
        assert (element.number, press(bench, element), bench[address]) == (strip, True, True)
        press(bench, element)
        assert bench[address] is False


@each_profile
def test_the_fader_after_the_voices_is_the_main_volume(profile):
    if all(element.kind == "button" for element in profile.elements.values()):
        pytest.skip("it has only pads")
    drums = turn_to(bench := bench_for(profile), "drums.level", "Band")
    after = next(each for each in profile.elements.values() if (each.row, each.number) == (drums.row, 8))
    is_beta = profile.target(after, bench.surface.page, 0) == "beta"
    element = turn_to(bench, "volume", "Band 2" if is_beta else "Band")
    assert (element.row, element.number) == (after.row, 1 if is_beta else 8)
    before = bench["volume"]
    turned_down = {"twos-complement": 127, "offset": 63, "sign-bit": 65}[element.encoding]
    bench.send(message(element.source, turned_down if element.kind == "encoder" else 0))
    bench.wait()
    assert bench["volume"] < before


@each_profile
def test_a_piece_is_counted_in_looped_moved_on_and_ended(profile):
    bench = bench_for(profile, "chart=[A] C | F | [B] G | C", "playing=false")
    press(bench, turn_to(bench, "section=2", "Form", "Sections"))
    assert bench.session.status.form.section == "B"
    assert press(bench, turn_to(bench, "count", "Form")) and bench.session.status.counting_in
    play(bench.session, 4)
    assert press(bench, turn_to(bench, "loop.on", "Form")) and bench["loop.on"]
    assert press(bench, turn_to(bench, "end", "Form")) and bench.session.status.form.is_ending


@pytest.mark.parametrize("always", [["", "", "beta"], ["beta"], ["", "beta"]])
@pytest.mark.parametrize("count", range(1, 9))
def test_voices_that_do_not_fit_run_on_with_their_buttons_after_the_written_pages(count, always):
    voices = "abcdefgh"[:count]
    groups = {row: TargetList([f"{voice}.{row}" for voice in voices], True) for row in ("level", "mute")}
    table = {
        "hardware": {"fader": {"cc": [1, 2, 3]}, "button": {"note": [1, 2, 3, 4]}, "knob": {"cc": 9}},
        "always": {"fader": always},
        "page": [
            {"name": "Band", "fader": "@level", "button": "@mute", "knob": "tempo"},
            {"name": "Form", "fader": "@level"},
        ],
    }
    band, form, *further = read_profile("small", table, dict, groups, str).pages
    assert (band.name, form.name) == ("Band", "Form")
    assert [page.name for page in further] == [f"Band {n + 2}" for n in range(len(further))]
    levels = [each for page in (band, *further) for each in page.targets.values() if each.endswith("level")]
    assert sorted(levels) == groups["level"].targets
    for page in further:
        faders, buttons = (
            [each[0] for each in page.targets.values() if each.endswith(row)] for row in groups
        )
        assert faders == buttons != [] and {"beta", "tempo"} <= {*page.targets.values()}


@pytest.mark.parametrize("profile", [p for p in PROFILES if p.key.startswith("apc")], ids=lambda p: p.key)
def test_a_pad_sends_a_cue_as_it_is_written(profile):
    bench, cues = bench_for(profile), []
    bench.show.handlers["cue"] = lambda text, sender: cues.append(text)
    for target in ("cue=Last time", "cue"):
        press(bench, turn_to(bench, target, "Form"))
    assert cues == ["Last time", None]
