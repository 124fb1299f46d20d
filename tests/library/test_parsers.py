"""Whatever they are given, our parsers return a result or raise our own error."""

from contextlib import suppress
from copy import deepcopy
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scaletor_controllers.learn import Binding
from scaletor_controllers.profile import FACTORY, ProfileError, TargetList, read_profile
from scaletor_live.controls.control import Step
from scaletor_live.errors import UserError
from scaletor_live.library.layouts import check_target
from scaletor_live.library.moves import parse_moves
from scaletor_live.library.preset.preset_file import preset_from
from scaletor_live.library.sequences import first_symbol_rule
from scaletor_live.library.text import decode, parse_toml, read_toml
from scaletor_live.music.console.conditions import condition_steps
from scaletor_live.music.console.console import Console
from scaletor_live.music.fields.field_state import unpack
from scaletor_live.stage.instrument.inputs.osc import _unbundled, read_message
from tests.rig import osc_bytes

CONSOLE = Console()
ADDRESSES = st.sampled_from([a for a in CONSOLE.controls if "interval" not in a and ".eq." not in a])
WORDS = (
    st.text(max_size=12)
    | st.text("0123456789.,-e ", max_size=8)
    | st.sampled_from(["all", "true", "1e999", "²", "<="])
)
SCALARS = (
    WORDS | st.integers() | st.floats() | st.booleans() | st.dates() | st.just(10**400) | st.integers(0, 20)
)
VALUES = st.recursive(
    SCALARS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(WORDS, inner, max_size=2),
    max_leaves=5,
)
STEPS = WORDS | st.builds("{}={}".format, ADDRESSES, WORDS)
PROFILE = read_toml(FACTORY / "mackie-control.toml", 1)
GROUPS = {
    name: TargetList([target.replace("{voice}", "arp") for target in row], name.startswith("every-"))
    for name, row in read_toml(FACTORY.parent / "groups.toml", 1).items()
}


@settings(max_examples=400)
@given(
    STEPS.map(lambda text: lambda: Step.read(text))
    | st.builds(Step, ADDRESSES, VALUES | st.binary()).map(lambda step: lambda: step)
)
def test_steps(make):
    with suppress(UserError):
        step = CONSOLE.check(make())
        assert CONSOLE.check(Step(step.address, CONSOLE.controls[step.address].store(step.value))) == step


@given(
    WORDS
    | st.builds("{}{}{}".format, st.sampled_from(["W", "m3", "modes", "notes", "x"]), st.text("<>=!≤"), WORDS)
)
def test_conditions(text):
    with suppress(UserError):
        assert condition_steps(text, CONSOLE)[-1].value is True


def test_case_tells_a_minor_third_from_a_major_and_nothing_else():
    tracks = [condition_steps(text, CONSOLE)[0].address for text in ("m3>=1", "M3 ≥ 1", "w=5", "BALANCE=0")]
    assert [address.split(".")[1] for address in tracks] == ["interval3", "interval4", "interval2", "balance"]


@given(st.lists(st.builds("{} {}".format, WORDS, STEPS) | WORDS, max_size=3).map("\n".join))
def test_moves(text):
    with suppress(UserError):
        ticks = [move.tick for move in parse_moves(text, Path("moves.txt"))]
        assert ticks == sorted(ticks)


def test_only_a_whole_line_of_moves_is_a_comment():
    moves = parse_moves("# start\n 8\ttonic = F#\n\n0.5 reset\n", Path("m"))
    assert [(move.tick, move.step) for move in moves] == [(96, Step("reset")), (1536, Step("tonic", "F#"))]
    with pytest.raises(UserError, match=r"line 2: .*did you mean"):
        parse_moves("0 reset\n1 btea=1", Path("m"))


@settings(max_examples=200)
@given(
    st.dictionaries(
        ADDRESSES | st.sampled_from(["name", "about", "steps", "state"]), VALUES | st.lists(STEPS), max_size=2
    )
)
def test_presets(table):
    with suppress(UserError):
        assert preset_from(table, Path("p.toml")).name


@given(st.binary() | st.text('ab=[]{}".,\n1 ').map(str.encode))
def test_text_and_toml(data):
    with suppress(UserError):
        assert "version" not in parse_toml(decode(data), 1)


@settings(max_examples=150)
@given(st.data())
def test_profiles(data):
    table = place = deepcopy(PROFILE)
    while isinstance(
        inner := place[
            key := data.draw(st.sampled_from(list(place) if isinstance(place, dict) else range(len(place))))
        ],
        dict | list,
    ) and data.draw(st.integers(0, 3)):
        place = inner
    place[key] = data.draw(VALUES)
    with suppress(ProfileError):
        assert read_profile("p", table, lambda name: {}, GROUPS, check_target).elements


@given(
    st.dictionaries(st.sampled_from(["device", "target", "cc", "bend", "kind", "channel"]), VALUES) | VALUES
)
def test_learnt_bindings(table):
    with suppress(ProfileError):
        assert Binding.read(Binding.read(table).stored()).device == table["device"]


@given(
    st.binary(),
    st.sampled_from(
        [
            b"",
            b"#bundle\0" + bytes(8),
            b"#bundle\0" + bytes(8) + b"\xff\xff\xff\xfc",
            osc_bytes("/beta", 1.0)[:9],
        ]
    ),
)
def test_osc(tail, head):
    for message in _unbundled(head + tail):
        with suppress(UserError):
            assert isinstance(read_message(message)[1], list)


def test_a_sequence_file_ignores_white_space_and_is_reached_by_path_only_from_this_machine(tmp_path):
    (tmp_path / "s.txt").write_text("ab ab\r\nabab abab a", encoding="utf-16")
    assert sum(unpack(first_symbol_rule("s.txt", 12, tmp_path).state.on, 12)) == 1
    with pytest.raises(UserError, match="no sequence"):
        first_symbol_rule(str(tmp_path / "s.txt"), 12, None)
