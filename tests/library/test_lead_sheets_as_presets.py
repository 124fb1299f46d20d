"""A lead sheet is taken wherever a preset's file is."""

import pytest

from scaletor_live.errors import UserError
from scaletor_live.library.preset import imports, preset_edits, presets, shelf, shelf_files
from scaletor_live.library.preset.sources import read_source
from scaletor_live.library.set_list import set_file
from scaletor_live.library.set_list.meanings import Meanings
from scaletor_live.library.set_list.set_list_edits import Draft
from scaletor_live.library.set_list.set_list_file import read_rows
from scaletor_live.library.set_list.set_lists import load_set_list
from tests.library.lead_sheets import TUNE, back, bar, ending, packed, sheet
from tests.support import begun, notes, play


def put(folder, name="tune.musicxml", text=TUNE):
    folder.mkdir(parents=True, exist_ok=True)
    (path := folder / name).write_bytes(packed({"a.xml": text}) if name.endswith("mxl") else text.encode())
    return path


def listed(folder, *names):
    return put(folder, "gig.toml", "".join(f'[[entry]]\npreset = "{name}"\n' for name in names))


def meant_by(path):
    meanings = Meanings(path)
    found = [read_source(meanings.of(row).path) for row in read_rows(path)[1]]
    meanings.note()
    return found


def own():
    return [(item.name, item.slot, item.identity) for item in shelf.listings() if item.is_users]


@pytest.mark.parametrize("name", ["tune.musicxml", "tune.XML", "tune.mxl"])
def test_it_is_loaded_by_its_path_and_stands_on_the_shelf(tmp_path, name):
    put(tmp_path / "songs", name)
    preset = presets.load(f"songs/{name}", tmp_path)
    assert preset.name == "Été" and len(preset.values["chart"].order) == 4
    assert f"{name}: bar 1: the lyrics are not shown." in preset.notices
    put(shelf_files.folder(), name)
    assert presets.load("été") == presets.load("tune") == preset and presets.load("tune").identity


def test_every_fader_of_its_first_page_is_alive(tmp_path):
    values = read_source(put(tmp_path)).values
    assert all(
        values[f"track.{name}.on"] and values[f"track.{name}.additive"] for name in values["strips"][:8]
    )


def test_a_recall_tells_the_notices_and_the_bass_plays_the_chords_in_order():
    put(shelf_files.folder(), text=sheet(bar("D"), ending(1) + bar("G") + back(), ending(2) + bar("Eb")))
    told = []
    session = begun(None, "playing=false", "recall=tune", "playing=true", notify=told.append)
    assert [notes(play(session, 4), "bass")[0].pitch % 12 for _ in range(4)] == [2, 7, 2, 3]
    assert "tune.musicxml: it gives no tempo, so it is played at 120." in told


def test_a_damaged_one_on_the_shelf_is_listed_with_its_fault():
    put(shelf_files.folder(), text=TUNE[:99])
    [item] = (item for item in shelf.listings() if item.is_users)
    assert not item.readable and "not whole XML" in item.about


def test_a_set_list_finds_it_beside_itself_but_never_in_place_of_a_preset(tmp_path):
    put(tmp_path / "gig"), put(tmp_path / "gig", "first-light.musicxml")
    path = listed(tmp_path / "gig", "tune.musicxml", "tune", "first-light")
    for _ in range(2):  # afresh, and as it was noted
        assert [preset.name for preset in meant_by(path)] == ["Été", "Été", "First light"]


def test_it_travels_in_an_exported_set(tmp_path, monkeypatch):
    preset = read_source(put(tmp_path / "gig", "tune.mxl"))
    exported = set_file.export(Draft.read(listed(tmp_path / "gig", "tune.mxl")))
    monkeypatch.setenv("SCALETOR_HOME", str(tmp_path / "elsewhere"))
    [entry] = load_set_list(str(set_file.take_in(exported).path)).entries
    assert entry.preset == preset


def test_a_dropped_one_becomes_the_players_own_and_writes_over_nothing(tmp_path):
    first = imports.take_in_lead_sheet(path := put(tmp_path))
    assert first == read_source(path) and first.notices == read_source(path).notices
    assert "# bar 1: the lyrics are not shown" in presets.locate(first.identity).read_text("utf-8")
    assert imports.take_in_lead_sheet(path).identity == first.identity
    other = imports.take_in_lead_sheet(put(tmp_path, text=sheet(bar("F"), title="Été")))
    assert other.name == "Été (2)" and presets.load("Été") == first and len(own()) == 2


def test_a_dropped_one_that_is_damaged_changes_nothing(tmp_path, home):
    with pytest.raises(UserError, match=r"tune\.musicxml"):
        imports.take_in_lead_sheet(put(tmp_path, text=TUNE[:99]))
    assert not home.exists()


@pytest.mark.parametrize(
    "change",
    [
        lambda _: presets.save_as(presets.load("first-light"), "Été"),
        lambda p: preset_edits.describe(p, "Ours"),
    ],
)
def test_a_change_keeps_its_slot_its_set_lists_and_the_sheet_itself(home, change):
    path = put(shelf_files.folder(), "tune.mxl")
    gig, content, before, preset = (
        listed(home / "set-lists", "tune.mxl"),
        path.read_bytes(),
        own(),
        read_source(path),
    )
    change(path)
    now = presets.locate("Été")
    assert own() == before and now.suffix == ".toml" and read_source(now) != preset
    assert meant_by(gig) == [read_source(now)]
    [earlier] = preset_edits.earlier_versions(now)
    assert earlier.path.read_bytes() == content
    preset_edits.go_back_to(now, earlier.path)
    assert read_source(now) == preset
