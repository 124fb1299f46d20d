"""A preset stays itself, and lists and pads keep the preset that they meant."""

import shutil
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scaletor_live.errors import UserError
from scaletor_live.library import deleted, folders
from scaletor_live.library.preset import preset_edits, presets, shelf, slots
from scaletor_live.library.set_list import set_file, set_list_edits
from scaletor_live.library.set_list.set_list_file import Row
from scaletor_live.library.set_list.set_list_places import todays_reference
from scaletor_live.library.set_list.set_lists import lists_using, load_set_list


def write(file, text):
    (path := folders.home() / file).parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def save(name, beta):
    preset = presets.load("paper-startup")
    return presets.save_as(replace(preset, values=preset.values | {"beta": beta}), name)


def by_hand(name, beta):
    return presets.load_file(write(f"presets/{name.lower()}.toml", f'name = "{name}"\nbeta = {beta}'))


def made_list(name, *identities):
    set_list_edits.save(draft := set_list_edits.new(name, [*map(Row, identities)]))
    return draft


def written_list(*names):
    return write("set-lists/gig.toml", "".join(f'[[entry]]\npreset = "{name}"\n' for name in names))


def betas(name="gig"):
    return [None if e.is_missing else e.preset.values["beta"] for e in load_set_list(name).entries]


def item(preset):
    return shelf.survey().present[preset.identity]


def imported(name, beta):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SCALETOR_HOME", f"{folders.home()}-other")
        exported = set_file.export(made_list("Theirs", by_hand(name, beta).identity))
    return load_set_list(str(set_file.take_in(exported).path)).entries[0].preset


@pytest.mark.parametrize("first", [save, by_hand])
@pytest.mark.parametrize("second", [save, by_hand, imported])
@pytest.mark.parametrize("written", [None, "Dawn", "yours/dawn"])
def test_a_newcomer_takes_neither_the_entries_nor_the_slot_of_a_deleted_preset(first, second, written):
    slot = item(dawn := first("Dawn", 1)).slot
    written_list(written) if written else made_list("gig", dawn.identity)
    assert lists_using(dawn.identity) == ["gig"]
    gone = preset_edits.delete(item(dawn).path)
    newcomer = second("Dawn", 2)
    opened = load_set_list("gig")
    assert not opened.take_up(newcomer) and "gig" not in lists_using(newcomer.identity)
    assert (opened.entries[0].is_missing, opened.entries[0].preset.name) == (True, "Dawn")
    assert 'entry 1: "Dawn" is deleted; bring it back' in opened.notices[0]
    deleted.bring_back(gone)
    assert betas() == [1] and shelf.in_slot(slot).identity == dawn.identity != newcomer.identity


@pytest.mark.parametrize("make", [save, by_hand])
def test_an_identity_outlasts_every_change(make, home, tmp_path, monkeypatch):
    path = item(dawn := make("Dawn", 1)).path
    text = path.read_text(encoding="utf-8")
    path = path.rename(path.with_name("moved.toml"))
    assert item(dawn).path == path and path.read_text(encoding="utf-8") == text
    path.write_text(f"# edited\n{text}", encoding="utf-8")
    preset_edits.rename(path, "Sunrise")
    preset_edits.describe(path, "Slowly.")
    saved = save("SUNRISE", 2)
    assert (saved.identity, saved.about) == (dawn.identity, "Slowly.")
    path = path.rename(path.with_name("again.toml"))
    preset_edits.go_back_to(path, preset_edits.earlier_versions(path)[-1].path)
    exported = set_file.export(made_list("gig", dawn.identity))
    monkeypatch.setenv("SCALETOR_HOME", str(shutil.copytree(home, tmp_path / "copy")))
    assert (presets.load("Dawn").identity, betas()) == (dawn.identity, [1])
    monkeypatch.setenv("SCALETOR_HOME", str(tmp_path / "other"))
    set_file.take_in(exported)
    assert (presets.load("sunrise").identity, betas()) == (dawn.identity, [1])


@pytest.mark.parametrize("make", [save, by_hand])
@pytest.mark.parametrize("copy", ["a.toml", "dawn copy.toml"])
def test_a_duplicate_is_a_second_preset_even_once_the_original_has_gone(make, copy):
    path = item(dawn := make("Dawn", 1)).path
    made_list("gig", dawn.identity)
    twin = presets.load_file(shutil.copy2(path, path.with_name(copy)))
    assert twin.identity != dawn.identity and item(dawn).path == path
    path.unlink()
    assert betas() == [None] and item(twin).path.name == copy


def test_a_newcomer_has_none_of_a_deleted_presets_earlier_versions():
    save("Dawn", 1)
    gone = preset_edits.delete(item(save("Dawn", 2)).path)
    assert preset_edits.earlier_versions(item(save("Dawn", 3)).path) == []
    assert len(preset_edits.earlier_versions(deleted.bring_back(gone))) == 1


@pytest.mark.parametrize("written", ["blue-hour", "Blue hour", "factory/blue-hour"])
@pytest.mark.parametrize("is_open", [True, False])
def test_your_own_blue_hour_does_not_take_over_the_factorys_entry(written, is_open):
    text = (path := written_list(written)).read_text()
    opened = is_open and load_set_list("gig")
    mine = save("Blue hour", 1)
    assert not (opened and opened.take_up(mine))
    assert betas() == [4.5] == betas("An evening")[3:4] and path.read_text() == text
    write("set-lists/later.toml", '[[entry]]\npreset = "Blue hour"')
    assert (later := load_set_list("later")).take_up(save("blue HOUR", 2))
    assert later.entries[0].preset.values["beta"] == 2 == betas("later")[0]


@pytest.mark.parametrize("make", [save, by_hand])
def test_a_damaged_preset_is_missing_under_its_last_name_until_it_is_mended(make):
    path = item(dawn := make("Dawn", 1)).path
    made_list("gig", dawn.identity, "factory/blue-hour")
    text = path.read_text(encoding="utf-8")
    path.write_text("beta = ")
    assert betas() == [None, 4.5] and '"Dawn" cannot be read' in load_set_list("gig").notices[0]
    path.write_text(f"# mended\n{text}", encoding="utf-8")
    assert betas() == [1, 4.5]


def test_a_preset_beside_a_list_is_missed_and_a_name_that_never_found_one_is_refused():
    beside = write("set-lists/nineteen.toml", "beta = 1")
    written_list("nineteen")
    assert betas() == [1]
    beside.unlink()
    assert betas() == [None]
    written_list("never")
    with pytest.raises(UserError, match='entry 1: there is no preset "never"'):
        betas()


def test_an_entry_whose_name_and_identity_disagree_is_pointed_out():
    entry = '[[entry]]\npreset = "Nineteen"\nidentity = "{}"\n'
    write("set-lists/gig.toml", entry.format("factory/blue-hour") + entry.format("yours/" + "0" * 16))
    opened = load_set_list("gig")
    assert [e.preset.name for e in opened.entries] == ["Blue hour", "Nineteen"]
    assert "remove its identity line" in opened.notices[0] and "unknown here" in opened.notices[1]


def test_a_list_is_found_after_the_data_folder_has_moved(home, tmp_path, monkeypatch):
    made_list("gig", save("Dawn", 1).identity)
    before = load_set_list("gig")
    assert before.reference == "yours/set-lists/gig.toml"
    monkeypatch.setenv("SCALETOR_HOME", str(copy := shutil.copytree(home, tmp_path / "copy")))
    old = str(before.path), "/gone/set-lists/gig.toml", r"C:\Users\A\scaletor-live\set-lists\gig.toml"
    for stored in (before.reference, *old):
        assert load_set_list(stored).path == copy / "set-lists" / "gig.toml"
        assert todays_reference(stored) == before.reference and betas(stored) == [1]
    factorys = load_set_list(r"D:\py\scaletor_live\presets\set-lists\an-evening.toml")
    assert factorys.reference == "factory/set-lists/an-evening.toml"
    for outside in ("yours/../home/set-lists/gig.toml", f"yours/{before.path}"):
        with pytest.raises(UserError, match="no set list"):
            load_set_list(outside, None)


def test_one_rule_for_names():
    assert save("x  É", 1).identity == save("X e\u0301", 2).identity
    made_list("Friday night", dawn := save("Dawn", 1).identity)
    for name in ("FRIDAY  NIGHT", "yours/Friday night", "friday-night"):
        assert betas(name) == [1]
    assert load_set_list("Factory/An Evening").name == load_set_list("An evening").name
    assert made_list("friday NIGHT", dawn).name == "friday NIGHT (2)"
    for refused in (lambda: save("Yours/dawn", 3), lambda: made_list("factory/x", dawn)):
        with pytest.raises(UserError, match="cannot be a name"):
            refused()
    odd = presets.load_file(write("presets/odd.toml", 'name = "yours/dawn"'))
    assert presets.load("yours/dawn").identity == dawn
    assert presets.save_as(odd, None).name == "dawn 2"


@pytest.mark.parametrize(
    ("name", "stem"),
    [("Вечер 1/2", "вечер-1-2"), ("夜:明け?", "夜-明け"), ("शाम", "शाम"), ("COM¹", "com1-1")],
)
def test_an_exported_list_has_a_readable_file_name(name, stem):
    assert set_file.export(made_list(name, "factory/nineteen")).name == f"{stem}.scaletor-set"
    assert load_set_list(name).name == name


@given(st.text(max_size=300))
def test_any_file_name_is_safe_on_every_system(name):
    stem = folders.readable_stem(name)
    assert len(stem.encode()) <= 150 and not folders.is_reserved(stem) and not {*stem} & {*'<>:"/\\|?*. \0'}


@settings(max_examples=40)
@given(st.text(st.characters(categories=["L", "N", "P", "S"]), max_size=30))
def test_any_heading_survives_in_the_slots(text):
    slot = slots.Slot("factory/a", "factory/a.toml", text, about=text, was=(text,), is_gone=True)
    slots.write({7: slot})
    slots.path().write_bytes(slots.path().read_bytes() + b"# read afresh")
    assert slots.read() == {7: slot}
