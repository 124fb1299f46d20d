import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_live.controls.kinds import Ranged
from scaletor_live.library.rig_file import load_rig, rig_controls, save_rig
from tests.support import ROOT

VALUES = {
    address: st.floats(0, 1).map(control.kind.at)
    if isinstance(control.kind, Ranged)
    else st.text(st.characters(categories="LNPS"), min_size=1)
    for address, control in rig_controls().items()
} | {"favourites": st.sampled_from([(), ("2 1 2", "12", "2 1 2 2 2 1 2")])}
VALUES["midi.left_alone"] = st.lists(VALUES["midi.out"], max_size=3, unique=True).map(tuple)


@given(rig=st.fixed_dictionaries(VALUES))
def test_any_rig_comes_back(rig):
    save_rig(rig, pytest.fail)
    assert load_rig(pytest.fail) == rig


def test_a_save_keeps_what_it_does_not_change():
    save_rig({"volume": 0.5, "midi.out": "Minilogue"}, pytest.fail)
    save_rig({"volume": 0.25}, pytest.fail)
    assert load_rig(pytest.fail) == {"volume": 0.25, "midi.out": "Minilogue"}


def test_a_stored_rig_with_devices_left_alone_opens(home):
    home.mkdir()
    (home / "rig.toml").write_bytes((ROOT / "tests/stored/left-alone/rig.toml").read_bytes())
    assert load_rig(pytest.fail) == {"midi.left_alone": ("Launchkey MK4 49", "X-Touch")}


@pytest.mark.parametrize(
    "text", ["", "volume = ", "volume = 7", "volum = 1", "version = 2", "playing = false", "\0"]
)
def test_a_damaged_rig_is_named_and_kept(home, text):
    home.mkdir()
    (home / "rig.toml").write_text(text)
    said = []
    assert load_rig(said.append) == {}
    assert "rig.toml" in said[0] and "rig-unread.toml" in said[0]
    save_rig({"volume": 0.5}, pytest.fail)
    assert (home / "rig-unread.toml").read_text() == text
