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
