import itertools
import os
import signal
import sys
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scaletor_live.errors import UserError
from scaletor_live.library import folders
from scaletor_live.library.last_state import load_last_state
from scaletor_live.library.preset import presets, shelf
from scaletor_live.library.preset.preset_file import preset_from, preset_text, read_preset
from scaletor_live.library.preset.preset_heading import VERSION
from scaletor_live.library.text import parse_toml
from scaletor_live.offline.find import search
from tests.support import begun, do, music_steps, play, save_state, saved

TEXT = 'version = 1\nname = "Café"\nbeta = 2\nsteps = ["reset"]\n\n[track.interval2]\non = true\nvalue = 5\n'


@pytest.mark.parametrize(
    ("preset", "on", "frozen", "subspace"),
    [
        ("paper-startup", 2048, 0, 2048),
        ("five-whole-tones", 21, 0, 2048),
        ("paper-1-whole-tones", 21, 0, 2048),
        ("paper-2-balance", 50, 0, 2048),
        ("paper-3-complement", 2027, 0, 2048),
        ("paper-4-subspace", 21, 0, 21),
        ("paper-5-freeze", 2027, 2027, 2048),
        ("paper-6-modes", 351, 351, 2048),
        ("paper-7-interpolation", 95, 1, 2048),
        ("paper-8-first-symbol-rule", 49, 18, 2048),
        ("paper-9-mixing", 282, 0, 2048),
    ],
)
def test_the_papers_presets_reach_its_numbers(preset, on, frozen, subspace):
    chain = search(begun(preset), [], [])
    assert (chain.on_count, chain.frozen.sum(), chain.subspace.sum()) == (on, frozen, subspace)


def test_every_factory_preset_says_what_to_try_and_states_its_tempo_and_metre():
    listed = shelf.listings()
    assert listed[0].key == "first-light"
    for preset in (read_preset(item.path) for item in listed):
        assert preset.about and {"tempo", "beats_per_bar"} <= preset.values.keys(), preset.name


@settings(max_examples=40)
@given(
    st.sampled_from([2, 5, 12, 14]).flatmap(
        lambda n: st.tuples(st.just(n), st.lists(music_steps(n), max_size=30))
    )
)
def test_any_state_survives_save_and_load(case):
    session = begun(None, f"divisions={case[0]}")
    for step in case[1]:
        session.do(step)
        play(session, 0.05)
    saved = replace(session.instrument.scene, name="Any")
    other = begun("night-caravan")
    other.begin(preset_from(parse_toml(preset_text(saved), VERSION), folders.home() / "any.toml"))
    assert other.instrument.scene == saved


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace("\n", "  \n  ").encode(),
        TEXT.replace(" = ", "\xa0= ").encode(),
        TEXT.upper().replace("CAFÉ", "Café").encode(),
    ],
)
def test_a_preset_is_read_however_it_was_saved(saved, tmp_path):
    (tmp_path / "a.toml").write_bytes(saved)
    (tmp_path / "b.toml").write_text(TEXT, encoding="utf-8")
    assert read_preset(tmp_path / "a.toml") == read_preset(tmp_path / "b.toml")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 3\nwarp = 1", "version 3, from a newer"),
        ("version = 1\nbeat = 2", "holds music only"),
        ("version = 1\nbetta = 2", 'did you mean "beta"'),
        ("version = 1\nstep = []", 'did you mean "steps"'),
        ("version = 1\nbeta = 2,5", "line 2: .* a point, not a comma"),
        ("version = 1\nname = “A”", "line 2: .* straight quotes"),
        ("beta = 1\nBeta = 2", "twice"),
        ("[track.modes]\nbeta = 2", "above the first table"),
        ("[track.W]\non = true", "use interval2"),
        ('[[entry]]\npreset = "a"', "--set-list"),
        ('[state]\nfrozen = ["lydian"]\nsubspace = ["major"]', "outside the subspace"),
        ("volume = 1", "holds music only"),
        ("beta = nan", "beta: nan is not allowed"),
        ("divisions = 5\ntrack.modes.eq.6 = 1", "beyond 5 divisions"),
        ('steps = ["save=x"]', "step 1: .* cannot use save"),
        ('[state]\non = "packed:AAAA"', "state: on: .* damaged"),
        ("", "empty"),
        ("a = " + "[" * 5000 + "]" * 5000, "nested"),
        ("a." * 100_000 + "b = 1", "nested"),
        ("#" * (9 << 20), "larger than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_preset_is_explained_and_left_as_it_is(text, message, tmp_path):
    path = tmp_path / "bad.toml"
    path.write_text(text, encoding="utf-8")
    with pytest.raises(UserError, match=f"bad.toml: .*{message}"):
        read_preset(path)
    assert path.read_text(encoding="utf-8") == text


@pytest.mark.parametrize(
    "name", ["Рассвет".encode("cp1251"), "夜明け".encode("cp932"), "Café".encode() + b"\xe9"]
)
def test_an_encoding_that_cannot_be_told_is_refused_unless_it_is_in_a_comment(name, tmp_path):
    (tmp_path / "a.toml").write_bytes(b'version = 1\nname = "' + name + b'"')
    with pytest.raises(UserError, match=r"line 2: .*save it as UTF-8"):
        read_preset(tmp_path / "a.toml")
    (tmp_path / "a.toml").write_bytes(b"version = 1\nbeta = 2\n# " + name)
    assert read_preset(tmp_path / "a.toml").values["beta"] == 2


def test_any_name_is_safe_and_is_found_again(home):
    names = [
        "β φ 1/2",
        "β φ 1-2",
        "../x",
        "x",
        "Рассвет",
        "夜" * 200,
        "CON",
        ".",
        'a"b\\c',
        "long " * 150 + "end",
        "First light",
    ]
    session = begun()
    for number, name in enumerate(names):
        do(session, f"beta={number}", f"save={name}")
    assert {path.parent for path in home.parent.rglob("*.toml") if path.stem != "slots"} == {home / "presets"}
    assert [presets.load(name).values["beta"] for name in names] == list(range(len(names)))
    assert read_preset(folders.factory() / "first-light.toml").values["beta"] == 4


def test_a_save_keeps_the_version_that_it_replaces_and_can_name_itself(home):
    session = begun("first-light", "beta=1", "save", "beta=2", "save=First light 2", "save")
    (earlier,) = (home / "presets" / "earlier").iterdir()
    assert (read_preset(earlier).values["beta"], presets.load("first LIGHT 2").values["beta"]) == (1, 2)
    assert session.instrument.name == "First light 3"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it kills forked processes")
def test_200_kills_during_saving_never_lose_or_damage_a_preset(home, monkeypatch):
    versions = {
        beta: begun("first-light", f"beta={beta}").instrument.scene.as_preset("Kept") for beta in (1, 2)
    }
    texts = {beta: preset_text(version) for beta, version in versions.items()}
    monkeypatch.setattr(presets, "preset_text", lambda preset: texts[preset.values["beta"]])
    path, kills, (old, new) = saved(versions[1]), 0, (1, 2)
    while kills < 200:
        for moment in itertools.count():
            was_killed = _save_killed_at(moment, versions[new])
            assert path.read_text() in (texts[old], texts[new])
            if not was_killed:
                break
            kills += 1
        assert moment > 10
        assert presets.load("Kept") == versions[new]
        old, new = new, old
    assert [item.name for item in shelf.listings() if item.is_users] == ["Kept"]
    assert {file.read_text() for file in (path.parent / "earlier").glob("*.toml")} == {*texts.values()}


def _save_killed_at(moment, preset):
    """Saves in a process that is killed just before, or just after, one of its operations on a file."""
    if child := os.fork():
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        assert code in (0, -signal.SIGKILL)
        return bool(code)
    moments = itertools.count()

    def watch(frame, event, function):
        is_on_a_file = event.startswith("c_") and function.__name__ in ("open", "write", "fsync", "replace")
        if is_on_a_file and not isinstance(function.__self__, str) and next(moments) == moment:
            os.kill(os.getpid(), signal.SIGKILL)

    try:
        sys.setprofile(watch)
        saved(preset)
        os._exit(0)
    finally:
        os._exit(1)


@pytest.mark.parametrize(
    "spoil", [lambda text: "", lambda text: text[: len(text) // 2], lambda text: text.replace("2.0", "NaN")]
)
def test_a_bad_last_state_is_named_and_kept_and_the_one_before_is_resumed(spoil, home):
    for beta in (1, 2):
        save_state(begun(None, f"beta={beta}"))
    spoilt, said = spoil((home / "last-state.json").read_text()), []
    (home / "last-state.json").write_text(spoilt)
    assert load_last_state(said.append).capture.scene.values["beta"] == 1
    assert "last-state.json" in said[0]
    assert (home / "last-state-unread.json").read_text() == spoilt
