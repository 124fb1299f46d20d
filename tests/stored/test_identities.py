"""Presets, slots, set lists and set files in version 2, and the way there. Never edit the files."""

import shutil
from pathlib import Path

from scaletor_live.library import deleted
from scaletor_live.library.preset import preset_edits, presets, shelf
from scaletor_live.library.set_list import set_file
from scaletor_live.library.set_list.set_lists import load_set_list

STORED = Path(__file__).parent


def betas(name):
    return [None if e.is_missing else e.preset.values["beta"] for e in load_set_list(name).entries]


def test_a_data_folder(home):
    shutil.copytree(STORED / "identities", home)
    (home / "presets" / "mine.toml").write_text('name = "Blue hour"')
    assert (betas("Friday"), betas("gig")) == ([None, 2, 4.5], [2, 4.5])
    deleted.bring_back(home / "presets" / "deleted" / "dawn.toml")
    assert betas("Friday") == [1, 2, 4.5]
    assert [presets.load_file(shelf.in_slot(n).path).values["beta"] for n in (27, 28, 29)] == [1, 2, 3]


def test_a_set_file():
    set_file.take_in(STORED / "identities" / "exports" / "friday.scaletor-set")
    assert betas("Friday") == [1, 2, 4.5]
    assert presets.load("Dawn").identity in (STORED / "identities" / "set-lists" / "friday.toml").read_text()


def test_what_stood_for_a_preset_before_identities_goes_on_meaning_it(home):
    shutil.copytree(STORED / "v2", home)
    path = home / "presets" / "seven.toml"
    (home / "presets" / "earlier").mkdir()
    shutil.copy(path, home / "presets" / "earlier" / "seven-20260101-120000.toml")
    seven = presets.load("Seven")
    assert path.read_bytes() == (STORED / "v2" / "presets" / "seven.toml").read_bytes()
    gone = preset_edits.delete(path)
    assert presets.save_as(seven, "Seven").identity != seven.identity
    assert len(preset_edits.earlier_versions(deleted.bring_back(gone))) == 1
    assert shelf.todays_identity("yours/seven.toml") == seven.identity == shelf.in_slot(25).identity
    assert shelf.todays_identity("factory/blue-hour.toml") == shelf.in_slot(3).identity == "factory/blue-hour"
    assert shelf.todays_identity(seven.identity) == seven.identity


def test_a_list_opens_whose_preset_was_deleted_before_identities(home):
    shutil.copytree(STORED / "v1", home)
    gone = deleted.delete(home / "presets" / "kept.toml")
    assert betas("Old") == [None]
    deleted.bring_back(gone)
    assert betas("Old") == [1.5]
