import pytest

from scaletor_live.errors import UserError
from scaletor_live.library import folders
from scaletor_live.library.preset import presets, shelf
from tests.support import begun, do

FIRST_RELEASE = [
    *("first-light", "balanced-rhythms", "blue-hour", "cathedral-of-modes", "five-whole-tones"),
    *(
        "follow-the-pianist",
        "night-caravan",
        "nineteen",
        "pentatonic-garden",
        "phase-transition",
        "slow-thaw",
    ),
    *("thue-morse", "ising-antiferromagnet", "ising-ferromagnet", "paper-1-whole-tones"),
]


def slots():
    return {item.key: item.slot for item in shelf.listings(pytest.fail)}


def write(home, file, name):
    (home / "presets").mkdir(parents=True, exist_ok=True)
    (home / "presets" / file).write_text(f'name = "{name}"')


def test_after_an_upgrade_slots_follow_the_order_of_the_first_release(home, monkeypatch, tmp_path):
    factory = tmp_path / "factory"
    factory.mkdir()
    for path in [*folders.factory().glob("*.toml"), tmp_path / "a-newer-one.toml"]:
        (factory / path.name).write_text("version = 1")
    monkeypatch.setattr(folders, "factory", lambda: factory)
    for file in ("song-10.toml", "song-9.toml", "unseen.toml.txt"):
        write(home, file, file)
    keys = list(slots())
    assert keys[:17] == ["song-9", "song-10", *FIRST_RELEASE]
    assert keys[25] == "paper-startup" and {"unseen", "a-newer-one"} <= set(keys[26:])


def test_a_save_takes_the_next_free_slot_and_no_number_moves():
    session = begun("first-light", "save=Aardvark", "entry=3")
    assert (session.status.name, slots()["aardvark"]) == ("Blue hour", len(slots()))
    do(session, f"entry={len(slots())}", "next_preset")
    assert session.status.slot == 1


def test_a_file_that_is_removed_keeps_its_slot_and_one_that_is_renamed_does_too(home):
    for name in "abc":
        write(home, f"{name}.toml", name)
    before = slots()
    (home / "presets" / "a.toml").unlink()
    (home / "presets" / "b.toml").rename(home / "presets" / "z.toml")
    write(home, "0.toml", "new")
    assert [slots()[key] for key in ("z", "c", "first-light", "0")] == [2, 3, 4, len(before) + 1]
    with pytest.raises(UserError, match="no preset number 1;"):
        begun(None, "entry=1")
    write(home, "a.toml", "a")
    assert slots()["a"] == 1


@pytest.mark.parametrize("name", ["Blue hour", "BLUE HOUR", "blue-hour"])
def test_a_preset_with_a_factory_name_and_the_factorys_can_both_be_reached(name):
    session = begun("first-light", "beta=1.5", f"save={name}")
    rows = [item for item in shelf.listings() if item.name.casefold() in ("blue hour", "blue-hour")]
    assert [(item.is_users, item.slot) for item in rows] == [(False, 3), (True, len(slots()))]
    for item, beta in zip(rows, (4.5, 1.5), strict=True):
        for step in (f"recall={item.key}", f"slot={item.slot}"):
            do(session, "beta=0", step)
            assert (session.instrument.read("beta"), session.status.slot) == (beta, item.slot)
    assert presets.load(name).values["beta"] == 1.5
    do(session, "slot=2", "next_preset", "next_preset")
    assert session.status.slot == 4


@pytest.mark.parametrize(
    "text", ["[slot", "version = 9", "slot = 3", '[slot]\nx = { file = "a" }', "[slot]\n1 = 2"]
)
def test_slots_that_cannot_be_read_are_named_and_left_as_they_are(home, text):
    home.mkdir()
    (home / "slots.toml").write_text(text)
    said = []
    assert shelf.listings(said.append)[0].key == "first-light"
    assert "slots.toml" in said[0] and (home / "slots.toml").read_text() == text
