import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scaletor_live.errors import UserError
from scaletor_live.library.set_list import set_file
from scaletor_live.library.set_list.set_lists import load_set_list
from tests.support import ROOT

STORED = ROOT / "tests" / "stored" / "set-file-v1" / "friday.scaletor-set"
JSON = st.recursive(
    st.none() | st.integers() | st.text(max_size=8),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=4,
)


def test_version_1_opens_whole():
    entries = load_set_list(str(set_file.take_in(STORED).path)).entries
    assert [(e.preset.name, e.bars, e.morph_beats, e.note) for e in entries] == [
        ("Été", 8, 2, "Sax first"),
        ("Tune", None, None, ""),
    ]
    assert entries[0].preset.values["beta"] == 1.5 and entries[1].preset.script


@pytest.mark.parametrize(
    "damage",
    [
        {"version": 3},
        {"presets": ["beta = 'much'", ""]},
        {"sequences": {"../out": "ab"}},
        {"entry": [{"preset": 7}]},
    ],
)
def test_a_damaged_file_is_named_and_changes_nothing(damage, tmp_path, home):
    (path := tmp_path / "bad.scaletor-set").write_text(json.dumps(json.loads(STORED.read_bytes()) | damage))
    with pytest.raises(UserError, match=r"bad\.scaletor-set"):
        set_file.take_in(path)
    assert not home.exists()


@settings(max_examples=40)
@given(st.sampled_from(["version", "name", "entry", "presets", "sequences"]), JSON)
def test_any_damage_is_a_users_error(tmp_path, key, value):
    (path := tmp_path / "any.scaletor-set").write_text(
        json.dumps(json.loads(STORED.read_bytes()) | {key: value})
    )
    with suppress(UserError):
        assert load_set_list(str(set_file.take_in(path).path)).entries
