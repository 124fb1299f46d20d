import pytest

from scaletor_controllers.decoding import Decoder, Source
from scaletor_live.library import layouts
from tests.controllers.bench import Bench


@pytest.mark.parametrize(("up", "down"), [("01", "7F"), ("41", "3F"), ("01", "41"), ("41", "01")])
def test_one_turn_to_the_right_teaches_any_relative_encoding(up, down):
    bench = Bench("Knobs")
    bench.learn("tempo", *[f"B2 10 {up}"] * 4)
    bench.send(*[f"B2 10 {up}"] * 5, *[f"B2 10 {down}"] * 2)
    assert bench["tempo"] == 99


@pytest.mark.parametrize(
    ("lesson", "top", "bottom"),
    [
        (["B0 15 01", "B0 15 02", "B0 15 03"], ["B0 15 7F"], ["B0 15 00"]),
        (["B0 03 10", "B0 23 05", "B0 03 10", "B0 23 40"], ["B0 03 7F", "B0 23 7F"], ["B0 03 00"]),
        (
            ["B0 63 01", "B0 62 02", "B0 06 10", "B0 26 00"],
            ["B0 06 7F", "B0 26 7E", "B0 60 00"],
            ["B0 06 00"],
        ),
        (["90 68 7F", "E3 00 10", "E3 00 11"], ["E3 7B 73"], ["E3 00 00"]),
    ],
    ids=["7-bit", "14-bit", "NRPN", "pitch bend"],
)
def test_absolute_controls_of_every_kind(lesson, top, bottom):
    bench = Bench("Faders", "takeover=jump", "beta=0")
    bench.learn("beta", *lesson)
    bench.send(*lesson, *top)
    assert bench["beta"] == 5
    bench.send(*bottom)
    assert bench["beta"] == -5


@pytest.mark.parametrize(
    "press",
    [
        ["99 24 40", "99 24 00"],
        ["99 24 7F", "89 24 7F"],
        ["B0 50 7F", "B0 50 00"],
        ["B0 50 01", "B0 50 00"],
        ["C0 05"],
    ],
)
def test_every_way_of_pressing_is_one_step_and_is_kept_from_the_keys(press):
    bench = Bench("Pads")
    bench.learn("advance.rule" if press[0][0] == "C" else "next_mode", *press)
    assert all(bench.send(*press, *press))
    assert (str(bench["selected"]), bench["advance.rule"]) in [
        ("1 2 2 2 1 2 2", "stay"),
        ("2 2 1 2 2 2 1", "random"),
    ]


def test_what_is_learnt_is_kept_for_its_device_and_can_be_undone():
    bench = Bench("nanoKONTROL2 20:0", "takeover=jump")
    bench.learn("tempo", "B0 00 10", "B0 00 11")
    layouts.save_learnt(bench.hub.bindings)
    later = Bench("nanoKONTROL2 28:0", "takeover=jump")
    later.hub.bindings = layouts.load_learnt(print)
    later.hub.see_ports([], [])
    later.hub.see_ports([later.port], [later.port])
    later.send("B0 00 7F")
    later.hub.unlearn()
    later.send("B0 00 00")
    assert (later["tempo"], later["track.interval1.volume"]) == (300, -5)


def test_controllers_32_apart_are_no_pair_and_an_rpn_deselects():
    decoder = Decoder([Source("cc", 1, 0), Source("cc", 1, 32)])
    messages = ("B0 00 10", "B0 20 7F", "B1 63 01", "B1 62 00", "B1 65 7F", "B1 06 05")
    assert {decoder.decode(bytes.fromhex(message)).source.type for message in messages} == {"cc"}


def test_the_program_behind_a_bank_select_is_learnt():
    bench = Bench("Pedals")
    bench.learn("magnetic", "B0 00 00", "B0 20 01", "C0 05")
    assert bench.send("B0 00 00", "B0 20 01", "C0 06", "C0 05")[2:] == [None, "learnt: magnetic"]
    assert bench["magnetic"]


@pytest.mark.parametrize(("rest", "up", "down"), [("40", "41", "3F"), ("00", "01", "7F"), ("10", "11", "0F")])
def test_an_encoder_that_rests_between_clicks_is_relative(rest, up, down):
    bench = Bench("MiniLab")
    bench.learn("tempo", *[f"B0 10 {value}" for value in (rest, up) * 3])
    bench.send(*[f"B0 10 {value}" for value in (rest, up) * 5 + (rest, down) * 2])
    assert bench["tempo"] == 99


@pytest.mark.parametrize(("first", "second"), [("7F", "00"), ("00", "7F")])
def test_a_latching_switch_acts_at_every_press(first, second):
    bench = Bench("Pedals")
    bench.learn("magnetic", f"B0 50 {first}")
    assert [bench.send(f"B0 50 {value}") and bench["magnetic"] for value in (second, first)] == [True, False]


def test_a_fader_that_sends_its_low_half_first_has_all_its_bits():
    bench = Bench("Faders", "takeover=jump")
    bench.learn("volume", "B0 27 05", "B0 07 10", "B0 27 40", "B0 07 10")
    for value in (16383, 8200, 8191, 0):
        bench.send(f"B0 27 {value & 127:02X}", f"B0 07 {value >> 7:02X}")
        assert bench["volume"] == pytest.approx(value / 16383, abs=1e-4)


def test_what_a_player_wrote_in_the_learnt_file_stays(home):
    home.mkdir()
    mine = '[[binding]]\ndevice = "Pedals"  # the red one\ntarget = "tap"\nnote = 80\nfeedback = "light"\n'
    (home / "learnt.toml").write_text(f"# for Fridays\nversion = 1\n\n{mine}")
    bench, known = Bench("Knobs"), layouts.load_learnt(pytest.fail)
    with (home / "learnt.toml").open("a") as file:
        file.write('\n[[binding]]\ndevice = "Later"\ntarget = "panic"\nnote = 1\n')
    bench.learn("beta", "B0 15 01", "B0 15 02")
    layouts.save_learnt(known + bench.hub.bindings, known)
    text = (home / "learnt.toml").read_text()
    assert "# for Fridays" in text and mine in text
    assert {binding.target for binding in layouts.load_learnt(pytest.fail)} == {"tap", "panic", "beta"}
