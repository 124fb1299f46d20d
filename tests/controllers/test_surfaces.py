import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scaletor_controllers.hub import recognise
from scaletor_controllers.port_names import device_name
from scaletor_live.library import layouts
from scaletor_live.music.console.declarations import controls_for
from tests.controllers.bench import PROFILES, Bench
from tests.support import do, outside_data, play

PORTS = {
    "nanoKONTROL2:nanoKONTROL2 _ CTRL 20:0": "nanokontrol2",
    "nanoKONTROL2 1 SLIDER/KNOB 0": "nanokontrol2",
    "2- MIDI Mix 1": "midimix",
    "Launch Control XL:Launch Control XL Launch Contro 24:0": "launch-control-xl",
    "Launch Control XL HUI": None,
    "X-TOUCH MINI MIDI 1": "x-touch-mini",
    "APC MINI": "apc-mini",
    "APC mini mk2:APC mini mk2 APC mini mk2 Contr 28:0": "apc-mini-mk2",
    "APC mini mk2 Notes": None,
    "MIDIIN2 (APC mini mk2) 2": None,
    "X-Touch INT": "mackie-control",
    "X-Touch EXT": None,
    "Platform M+ V2.10 MIDI 1": "mackie-control",
    "iCON QCON Pro X V1.12": "mackie-control",
    "Midi Through Port-0": None,
}


def test_ports_are_recognised_on_every_system():
    assert {port: getattr(recognise(port, PROFILES), "key", None) for port in PORTS} == PORTS
    assert {device_name(port) for port in ("Pad:Pad 20:0", "Pad:Pad 24:0", "2- Pad:Pad 3")} == {"Pad:Pad"}


WITH_FADERS_OR_KNOBS = [p for p in PROFILES if any(e.kind != "button" for e in p.elements.values())]


@pytest.mark.parametrize("profile", WITH_FADERS_OR_KNOBS, ids=lambda profile: profile.key)
def test_beta_stays_put_and_the_pages_reach_everything(profile):
    pages = [
        {profile.target(e, page, 0): e for e in profile.elements.values()}
        for page in range(len(profile.pages))
    ]
    assert len({page["beta"] for page in pages}) == 1
    wanted = {f"track.focus.eq.{band}" for band in range(1, 13)} | {
        "track.focus.favor",
        "track.focus.penalize",
    }
    wanted |= {
        "strip.1.volume",
        "strip.1.focus",
        "bank.next",
        "stop",
        "playing=true",
        "running",
        "entry=1",
        "save",
    }
    wanted |= {
        "subspace",
        "release_subspace",
        "freeze",
        "release_freeze",
        "reset",
        "undo",
        "recording",
        "panic",
    }
    wanted |= {
        a
        for a, control in controls_for(12).items()
        if a.startswith(
            ("field.", "arp.", "pad.", "pulse.", "keys.", "reverb.", "delay.", "harmony.", "tide.")
        )
        and control.in_presets
        and ".column." not in a
        and not a.endswith((".program", ".attack", ".decay", ".pan", ".reverb", ".delay"))  # for MIDI learn
    }
    wanted |= {"filter"}
    wanted |= {"bass.level", "bass.pattern", "advance.follow", "advance.modulate"}
    reached, controls = set().union(*pages), controls_for(12)
    along = {other.address for address in reached & controls.keys() for other, _ in controls[address].also}
    assert wanted <= reached | along


def test_the_first_page_of_a_nanokontrol2():
    bench = Bench("nanoKONTROL2", "takeover=jump")
    bench.send(
        "B0 07 40",
        "B0 01 7F",
        "B0 24 7F",
        "B0 24 00",
        "B0 10 00",
        "B0 31 7F",
        "B0 31 00",
        "B0 42 7F",
        "B0 2E 7F",
    )
    addresses = (
        "beta",
        "track.interval2.volume",
        "focus",
        "track.balance.eq.3",
        "track.interval2.on",
        "track.interval3.additive",
        "running",
    )
    assert [bench[address] for address in addresses] == [0, 5, "balance", -1, True, True, False]
    assert {"B0 24 7F", "B0 31 7F", "B0 20 00", "B0 2E 00"} <= set(bench.wait())
    bench.send("B0 3B 7F", "B0 3B 00", "B0 00 00")
    assert bench["track.coupling.volume"] == -5


def test_a_nanokontrol2_is_given_its_scene_back_with_external_lights():
    bench = Bench("nanoKONTROL2")
    scene = bytearray.fromhex("F0 42 40 00 01 13 00 7F 7F 02 03 05 40") + bytes(388) + b"\xf7"
    assert bench.sent[0] == "F0 42 40 00 01 13 00 1F 10 00 F7"
    bench.send(scene.hex())
    scene[16] = 1
    assert scene.hex(" ").upper() in bench.wait(1)


@pytest.mark.parametrize("takeover", ["scale", "pickup"])
def test_no_jump_after_a_recall_and_the_window_is_told_where_the_fader_stands(takeover):
    bench = Bench("nanoKONTROL2", "beta=1.6", f"takeover={takeover}")
    bench.send("B0 07 63", "B0 07 64")
    do(bench.session, "beta=-2.3")
    bench.send("B0 07 63")
    assert bench["beta"] == pytest.approx(-2.3, abs=0.05)
    assert bench.surface.holders()["beta"] == ("fader 8", 99 / 127)


def test_pickup_catches_a_value_that_the_fader_leaps_over():
    bench, values = Bench("nanoKONTROL2", "beta=0", "takeover=pickup"), []
    for position in (10, 50, 90, 127, 0):
        bench.send(f"B0 07 {position:02X}")
        values.append(round(bench["beta"], 1))
    assert values == [0, 0, 0.9, 5, -5]


@pytest.mark.parametrize(
    ("positions", "beta"), [(range(20, 128), 5), (range(127, 63, -1), 0), (range(90, -1, -1), -5)]
)
def test_scaling_meets_the_fader_at_either_end_and_in_the_detent(positions, beta):
    bench = Bench("nanoKONTROL2", "beta=3")
    bench.send(*(f"B0 07 {position:02X}" for position in positions))
    assert bench["beta"] == beta


@pytest.mark.parametrize("takeover", ["scale", "pickup", "jump"])
def test_a_flickering_fader_does_not_end_an_anneal_and_a_hand_does(takeover):
    bench = Bench("nanoKONTROL2", f"takeover={takeover}", "anneal.beats=8", "anneal")
    for position in ["50", "51", "50", "4F", "50", "51"]:
        play(bench.session, 1)
        bench.send(f"B0 07 {position}")
    assert bench.session.status.field.annealing
    bench.send("B0 07 60", "B0 07 7F")
    assert not bench.session.instrument.ramps


def test_a_motor_is_still_under_a_hand_and_confirms_its_place_when_let_go():
    bench = Bench("X-Touch")
    bench.send("90 70 7F")
    for position in range(0x7F, 0x50, -4):
        bench.send(f"E8 00 {position:02X}")
        assert not [message for message in bench.wait(0.1) if message.startswith("E8")]
    bench.send("90 70 00")
    (confirmed,) = [message for message in bench.wait(1) if message.startswith("E8")]
    assert confirmed[-2:] in ("52", "53")


@pytest.mark.parametrize("port", ["X-Touch", "nanoKONTROL2", "X-TOUCH MINI", "APC MINI"])
def test_a_surface_that_echoes_makes_no_loop(port):
    bench = Bench(port, echo=0.05)
    do(bench.session, "track.interval1.on=true", "beta=1.234", "track.interval2.volume=-1")
    values = dict(bench.session.instrument.console.values)
    bench.wait(1)
    assert bench.wait(1) == []
    assert bench.session.instrument.console.values == values


@pytest.mark.parametrize("top", [14843, 15300, 16369, 16383])
def test_a_short_fader_reaches_the_top(top):
    bench = Bench("iCON QCON Pro X", "beta=0")
    bench.send("90 70 7F", f"E8 {top & 127:02X} {top >> 7:02X}")
    assert bench["beta"] == 5


def test_feedback_is_only_what_changed_at_a_rate_that_a_cable_carries():
    bench = Bench("X-Touch")
    assert bytes.fromhex("F0 00 00 66 14 12 1C") + b"Balanc \xf7" in map(bytes.fromhex, bench.sent)
    assert bench.wait(1) == []
    sent = []
    for number in range(100):
        do(
            bench.session,
            *(f"strip.{strip}.volume={number / 20}" for strip in range(1, 9)),
            f"track.focus.eq_all={number % 2}",
        )
        sent += bench.wait(0.01)
    assert 2000 < sum(len(message.split()) for message in sent) < 3125


def test_an_apc_shows_the_bell_recalls_presets_and_lights_its_releases():
    bench = Bench("APC mini mk2 Control", "recall=five-whole-tones", "sweep=1", "freeze")
    lit = {message[3:5] for message in bench.sent if message.startswith("96") and message.endswith("09")}
    assert lit == {"14", "1C"}  # the foot of the fifth column of pads, which is length 7
    bench.send("90 73 7F", "80 73 7F")
    assert "96 03 05" in bench.wait()
    bench.send("90 38 7F", "80 38 7F")
    assert bench.session.instrument.name == "First light"


def test_bands_and_tracks_beyond_the_tuning_are_idle():
    bench = Bench("nanoKONTROL2", "divisions=2", "takeover=jump")
    values = dict(bench.session.instrument.console.values)
    bench.send("B0 17 00")
    assert bench.session.instrument.console.values == values


def capture(name):
    lines = outside_data(f"captures/{name}.hex").read_text().splitlines()
    return [line for line in lines if line.strip() and not line.startswith("#")]


def test_captures_of_a_nanokontrol2_in_both_modes():
    bench = Bench("nanoKONTROL2", "playing=false")
    bench.send(*capture("nanokontrol2-cc"))
    assert (bench["track.interval1.volume"] > 2, bench["playing"], bench["recording"]) == (True, True, True)
    bench.send(*capture("nanokontrol2-pitchbend"))
    assert bench["track.interval1.volume"] == 5
    assert "hold SET and CYCLE" in bench.said[-1]


def test_captures_of_a_jog_wheel_and_of_pads_through_learn():
    jog, pads = Bench("DJControl Compact"), Bench("Launchpad Mini")
    jog.learn("tempo", *capture("djcontrol-compact-jog"))
    jog.send(*capture("djcontrol-compact-jog"))
    assert jog["tempo"] == 96 + 4 - 6
    pads.learn("magnetic", capture("launchpad-mini-side-buttons")[0])
    pads.send(*capture("launchpad-mini-side-buttons"))
    assert pads["magnetic"] is True


@settings(max_examples=30)
@given(
    st.sampled_from([port for port in PORTS if PORTS[port]]),
    st.lists(
        st.binary(min_size=1, max_size=4)
        | st.tuples(st.integers(0x80, 0xEF), st.integers(0, 127), st.integers(0, 127)).map(bytes)
    ),
)
def test_any_bytes_leave_every_control_with_an_allowed_value(port, messages):
    bench = Bench(port)
    bench.send(*(message.hex() for message in messages))
    console = bench.session.instrument.console
    assert all(console.controls[a].read(value) == value for a, value in console.values.items())


def test_a_users_copy_wins_and_a_bad_one_is_named(home):
    path, said = layouts.copy_to_edit("nanokontrol2"), []
    path.write_text(path.read_text().replace('"beta"', '"tempo"'), encoding="utf-16")
    assert "tempo" in recognise("nanoKONTROL2", layouts.load_profiles(said.append)).pages[0].targets.values()
    path.write_text(path.read_text("utf-16").replace('"tempo"', '"tmpo"'))
    assert "beta" in recognise("nanoKONTROL2", layouts.load_profiles(said.append)).pages[0].targets.values()
    assert "fader 8" in said[0]
    assert 'did you mean "tempo"' in said[0]
