import pytest

from scaletor_controllers.hub import recognise
from scaletor_controllers.profile import ProfileError, read_row
from tests.controllers.bench import PROFILES, Bench
from tests.support import do

PORTS = {
    "LCXL3 1 DAW Out": "launch-control-xl-3",
    "MIDIOUT2 (LCXL3 1 MIDI)": "launch-control-xl-3",
    "LCXL3 1 MIDI Out": None,
    "MIDIIN2 (LKMK3 MIDI)": "launchkey-mk3",
    "Launchkey MK3 49 LKMK3 MIDI Out": None,
    "Launchkey MK4 61:Launchkey MK4 61 DAW In 24:1": "launchkey-mk4",
    "Launchkey MK4 61:Launchkey MK4 61 MIDI In 24:0": None,
    "Minilab3:Minilab3 MIDI 20:0": "minilab-3",
    "Minilab3 MCU/HUI": None,
    "Minilab3 ALV": None,
    "MPK mini IV": None,
    "X-TOUCH COMPACT": "x-touch-compact",
    "X-Touch-Ext": "mackie-extender",
    "iCON P1-M V1.07 MIDI 1": "mackie-control",
    "iCON V1-M Port 1": "mackie-control",
    "iCON V1-M Port 4": None,
    "MIDIIN3 (iCON P1-M V1.07)": None,
    "SSL V-MIDI Port 1 Source": "mackie-control",
    "SSL V-MIDI Port 10": None,
    "MIDIIN2 (2- LPX MIDI)": "launchpad-x",
    "Launchpad X LPX DAW Out": None,
    "LPMiniMK3 MIDI": None,
}

# The port, the moves, a button, and what must come back.
SURFACES = {
    "launch-control-xl-3": (
        "LCXL3 1 DAW",
        "BF0C00 BF0500 BF4F00 BF4F00 BF4F00",
        "B02D7F B02D00",
        "F00020290215027FF7 B02D15",
    ),
    "launchkey-mk3": (
        "Launchkey MK3 49 LKMK3 DAW",
        "BF1C00 BF1500 90717F 907100 90717F 907100 BF1700 90707F 907000 90707F 907000",
        "90607F 906000",
        "9F0C7F 906015",
    ),
    "launchkey-mk4": (
        "Launchkey MK4 49 DAW",
        "BF0D00 BF5500 BF5500 BF5500 90717F 907100 90717F 907100"
        " BF5700 BF5700 BF5700 90707F 907000 90707F 907000",
        "90607F 906000",
        "9F0C7F 906015",
    ),
    "x-touch-compact": ("X-TOUCH COMPACT", "B00900 B00100 B00C00", "90107F 801000", "90107F B00900"),
    "x-touch-compact-mc": (
        "X-TOUCH COMPACT",
        "E80000 E00000 B0107F B0107F B0107F B0107F",
        "90107F 901000",
        "90107F B03011",
    ),
    "apc40-mk2": ("APC40 mkII", "B00E00 B00700 B03200", "90327F 80327F", "903201 B03200"),
    "minilab-3": (
        "Minilab3 MIDI",
        "B01100 B04A00 992D7F 892D00 992D7F 892D00 B04C00 992C7F 892C00 992C7F 892C00",
        "99247F 892400",
        "",
    ),
    "minilab-3-daw": (
        "Minilab3 MIDI",
        "B01F00 B05600 992D7F 892D00 992D7F 892D00 B05900 992C7F 892C00 992C7F 892C00",
        "99247F 892400",
        "",
    ),
    "mpk-mini-3": (
        "MPK mini 3",
        "B04D00 B04600 992D7F 892D00 992D7F 892D00 B04800 992C7F 892C00 992C7F 892C00",
        "99247F 892400",
        "",
    ),
}


def test_only_the_port_with_the_controls_is_taken():
    assert {port: getattr(recognise(port, PROFILES), "key", None) for port in PORTS} == PORTS


@pytest.mark.parametrize("key", SURFACES)
def test_a_surface_moves_beta_a_volume_and_a_band_and_lights_up(key):
    port, moves, button, lights = SURFACES[key]
    bench = Bench(port, "recall=five-whole-tones", "takeover=jump")
    bench.send(*moves.split(), *button.split())
    bench.wait(1)
    assert bench.surface.profile.key == key
    addresses = ("beta", "track.interval1.volume", "track.interval1.eq.3", "track.interval1.on")
    assert [bench[address] for address in addresses] == [-5, -5, -1, True]
    assert set(lights.split()) <= {message.replace(" ", "") for message in bench.sent}


@pytest.mark.parametrize("port", ["Minilab3 MIDI", "MPK mini 3"])
def test_keys_wheels_and_the_pedal_pass_on(port):
    keys = (f"90 {note:02X} 40" for note in range(128))
    assert set(Bench(port).send(*keys, "B0 01 40", "B0 40 7F", "E0 00 50")) == {None}


@pytest.mark.parametrize("port", ["Launchpad X LPX MIDI", "Launchpad Mini MK3 LPMiniMK3 MIDI"])
def test_a_launchpad_shows_the_bell_sets_beta_and_recalls_presets(port):
    bench = Bench(port, "recall=five-whole-tones", "sweep=1")
    lit = {int(message[3:5], 16) for message in bench.sent if message[:2] == "90" and message[-2:] == "09"}
    assert lit == {35, 45}  # the foot of the fifth column, which is length 7
    bench.send("90 0B 7F", "90 0B 00")
    assert bench["beta"] == -5
    bench.send("B0 31 7F", "B0 31 00", "90 51 7F", "90 51 00")
    assert bench.session.instrument.name == "First light"


def test_each_fader_of_an_apc40_has_its_own_channel():
    bench = Bench("APC40 mkII", "takeover=jump")
    bench.send("B1 07 00", "91 32 7F", "81 32 7F")
    assert bench["track.interval2.volume"] == -5
    assert "91 32 01" in bench.wait()
    with pytest.raises(ProfileError, match="one cc or note"):
        read_row("fader", {"cc": [7, 8], "channels": [1, 2]}, {})


def test_an_extender_is_written_to_under_its_own_id():
    assert {m[:14] for m in Bench("X-Touch-Ext").sent if m.startswith("F0")} == {"F0 00 00 66 15"}


def master(value):
    return f"E8 {value & 127:02X} {value >> 7:02X}"


@pytest.mark.parametrize("value", [3, 5001, 8150, 8230, 13500, 14000, 14843, 16000])
def test_a_motor_fader_stays_exactly_where_it_is_let_go(value):
    bench = Bench("X-Touch")
    bench.send("90 70 7F", master(value), "90 70 00")
    assert [message for message in bench.wait(1) if message.startswith("E8")] == [master(value)]


@pytest.mark.parametrize("beta", [-4, 0, 3, 4, 4.8, 5])
def test_a_motor_goes_where_a_hand_would_set_the_same_value(beta):
    bench = Bench("X-Touch")
    bench.send("90 70 7F", master(14000), "90 70 00")
    do(bench.session, f"beta={beta}")
    sent = [message for message in bench.wait(1) if message.startswith("E8")]
    bench.send("90 70 7F", sent[-1])
    assert bench["beta"] == pytest.approx(beta, abs=0.02)
