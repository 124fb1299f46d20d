"""Files as Notepad, TextEdit, spreadsheets and hurried hands write them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scaletor_live.errors import UserError
from scaletor_live.library.moves import parse_moves
from scaletor_live.library.preset import presets, shelf
from scaletor_live.library.preset.preset_file import read_preset
from scaletor_live.library.sequences import first_symbol_rule
from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.library.symbols import read_symbols
from scaletor_live.library.text import decimal_commas, parse_toml
from scaletor_live.music.instrument import Instrument
from scaletor_live.offline.render import perform
from scaletor_live.session.performance import Surroundings
from scaletor_live.session.session import Session
from tests.support import begun, do

MINE = 'version = 1\nname = "My own"\nbeta = 1.5\n'
RTF = "{\\rtf1\\ansi\\ansicpg1252\\cocoartf2761\n\\f0\\fs24 \\cf0 0110100110010110}"
THUE_MORSE = "01101001100101101001011001101001"


@pytest.fixture
def played(tmp_path):
    def first_entry(written, file, text=MINE):
        (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / file).write_text(text)
        (tmp_path / "set.toml").write_text(f"[[entry]]\npreset = {written}")
        return load_set_list(str(tmp_path / "set.toml")).entries[0].preset.values["beta"]

    return first_entry


@pytest.mark.parametrize("written", ['"blue-hour.toml"', '"blue-hour"', '"Blue hour"', '"./BLUE-HOUR.toml"'])
@pytest.mark.parametrize("file", ["Blue-Hour.toml", "blue-hour.toml.txt", "blue-hour.toml", "BLUE-HOUR.TOML"])
def test_a_set_list_plays_the_players_own_preset_that_lies_beside_it(played, written, file):
    assert played(written, file) == 1.5


def test_a_neighbour_is_known_by_its_name_too_and_a_set_list_is_no_preset(played, tmp_path):
    assert played('"blue-hour"', "blue-hour.toml", '[[entry]]\npreset = "first-light"') == 4.5
    assert played('"Blue hour"', "song 3.toml", MINE.replace("My own", "Blue hour")) == 1.5


@pytest.mark.parametrize(
    ("written", "file"),
    [
        (r"'songs\dawn.toml'", "songs/dawn.toml"),
        (r"'.\Songs\Dawn.toml'", "songs/dawn.toml.txt"),
        (r'"songs\tango.toml"', "songs/tango.toml"),
        (r'"old\new\blues.toml"', "old/new/blues.toml"),
        (r"'C:\Users\me\songs\dawn.toml'", "songs/dawn.toml"),
    ],
)
def test_a_path_written_on_windows_is_found(played, written, file):
    assert played(written, file) == 1.5


@pytest.mark.parametrize("written", [r'"C:\Users\me\dawn.toml"', r'"songs\tango.toml"', r"'songs\dawn.toml'"])
def test_a_windows_path_that_is_not_found_names_the_backslash(played, written):
    with pytest.raises(UserError, match="backslash"):
        played(written, "other.toml")


def test_what_notepad_saves_is_listed_and_found(home):
    for folder, text in (("presets", "beta = 1.5"), ("set-lists", '[[entry]]\npreset = "mine"')):
        (home / folder).mkdir(parents=True)
        (home / folder / "mine.toml.txt").write_text(text)
    assert "mine" in [item.key for item in shelf.listings()]
    assert presets.load("mine.toml").name == load_set_list("mine").entries[0].preset.name == "mine"


@pytest.mark.parametrize(
    "text",
    [
        *(separator.join(THUE_MORSE) for separator in (", ", ";", ",\n", " | ", "\t")),
        f"# Thue-Morse, 32 symbols\n{THUE_MORSE}",
        f"#Title\n# and more\n\n{','.join(THUE_MORSE)},\n# the end\n",
        f"{THUE_MORSE[:16]}  # first half\n{THUE_MORSE[16:]}",
        str(list(map(int, THUE_MORSE))),
        ",".join(f'"{symbol}"' for symbol in THUE_MORSE),
        THUE_MORSE.translate(str.maketrans("01", "#.")),
        THUE_MORSE.translate(str.maketrans("01", ",;")),
        THUE_MORSE.translate(str.maketrans("01", "|-")),
        THUE_MORSE.translate(str.maketrans("01", ",x")),
    ],
)
def test_a_sequence_gives_the_same_scales_however_it_is_laid_out(text, tmp_path):
    (tmp_path / "a.txt").write_text(text)
    (tmp_path / "b.txt").write_text(THUE_MORSE)
    assert first_symbol_rule("a.txt", 12, tmp_path) == first_symbol_rule("b.txt", 12, tmp_path)


@pytest.mark.parametrize(
    ("text", "cause"),
    [(RTF, "RTF"), ("10, 11, 3, 4, " * 9, '"10" in it'), (f"value\n{THUE_MORSE}", "looks like a title")],
)
def test_a_sequence_that_cannot_be_told_names_the_cause(text, cause, tmp_path):
    (tmp_path / "a.txt").write_text(text)
    with pytest.raises(UserError, match=f"a.txt: .*{cause}"):
        first_symbol_rule("a.txt", 12, tmp_path)


def test_prose_keeps_its_commas():
    assert (
        read_symbols("To be, or not to be, that is the question")
        == "To be, or not to be, that is the question"
    )


@given(st.text("01ab#,; \n[]", max_size=60))
def test_no_sequence_crashes_or_gains_a_symbol(text):
    try:
        assert set(read_symbols(text)) <= {*text, " "}
    except UserError as error:
        assert ";" in str(error)


def test_a_likely_decimal_comma_gets_a_notice(tmp_path):
    (tmp_path / "a.toml").write_text("[track.modes]\neq = [0,1, 0,1, 1, 1, 1, 1, 1, 1, 1, 1]")
    said = []
    session = Session(Instrument(1), Surroundings(said.append))
    do(session, f"recall={tmp_path / 'a.toml'}")
    assert len(said) == 1 and "line 2" in said[0] and "decimal comma, write 0.1" in said[0]
    (tmp_path / "a.toml").write_text("field.column = [0,5, 1, 1]")
    with pytest.raises(UserError, match="decimal comma"):
        read_preset(tmp_path / "a.toml")


@pytest.mark.parametrize(
    "line", ["eq = [0,1,0,1]", "eq = [0, 1, 0.5]", "eq = [1.0,1, 1]", "# eq = [0,1, 1]", "hold = [0,4, 7]"]
)
def test_a_plain_list_gets_none(line):
    assert decimal_commas(line) == []


@pytest.mark.parametrize(
    ("written", "value"),
    [
        (".5", 0.5),
        ("-.5 # half", -0.5),
        ("5.", 5),
        ("−2", -2),
        ("–.5", -0.5),
        ("[.5, −1, True]", [0.5, -1, True]),
    ],
)
def test_numbers_as_people_type_them_are_read_and_text_is_left_alone(written, value):
    assert parse_toml(f'name = "a .5, −1, True]"\nx = {written}', 1) == {
        "name": "a .5, −1, True]",
        "x": value,
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (RTF, "RTF"),
        ('scale = "dorian"', 'did you mean "selected"'),
        ('key = "D"', 'did you mean "tonic"'),
        ("bpm = 90", 'did you mean "tempo"'),
        ('track.modes.relation = "=<"', 'did you mean "<="'),
        ('track.modes.relation = "=>"', 'did you mean ">="'),
    ],
)
def test_a_slip_in_a_preset_is_named(text, message, tmp_path):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(UserError, match=message):
        read_preset(tmp_path / "a.toml")


def test_a_move_may_end_in_a_comment_unless_it_holds_a_name(tmp_path):
    moves = parse_moves("2 anneal # go\n3 tonic=F# #sharp\n4 selected=lydian #2", tmp_path / "m.txt")
    assert [tuple(move.step) for move in moves] == [
        ("anneal", None),
        ("tonic", "F#"),
        ("selected", "lydian #2"),
    ]
    with pytest.raises(UserError, match=r"line 1 .*starts no comment"):
        list(perform(begun(), 1, parse_moves("0 recall=blue-hour # go", tmp_path / "m.txt")))
