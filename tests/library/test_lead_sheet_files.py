"""Lead sheets as files: packed, in any encoding, damaged, or referring to things outside themselves."""

import re
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scaletor_live.errors import UserError
from scaletor_live.library.lead_sheet import document, parts
from scaletor_live.library.preset.sources import read_source
from scaletor_live.library.set_list.set_lists import load_set_list
from tests.library.lead_sheets import (
    DOCTYPE,
    START,
    TUNE,
    attributes,
    back,
    bar,
    direction,
    ending,
    harmony,
    mark,
    packed,
    rest,
    sheet,
    time,
    words,
)


@pytest.fixture
def read(tmp_path):
    def read(content, name="tune.mxl"):
        (path := tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_source(path)

    return read


def declared(encoding, text=TUNE):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{DOCTYPE}\n{text}'


@pytest.mark.parametrize(
    "content",
    [
        *(declared(name).encode(name) for name in ("UTF-8", "UTF-16", "UTF-16BE", "UTF-32", "macintosh")),
        declared("UTF-8").encode("utf-8-sig"),
        declared("UTF-16").encode(),
        declared("UTF-8").encode("cp1252"),
        declared("no-such").encode(),
        DOCTYPE + TUNE.replace("Été", "&Eacute;t&#233;"),
        packed({"other.xml": "<a/>", "in/tune.xml": TUNE}, "in/tune.xml"),
        packed({"__MACOSX/._tune.xml": "\0", "tune.musicxml": TUNE}),
    ],
    ids=range(12),
)
def test_any_encoding_or_packing_gives_the_same_preset(read, content):
    assert read(content) == read(TUNE, "plain.XML")


def test_an_encoding_with_several_bytes_to_a_letter_is_read(read):
    assert read(declared("Shift_JIS", sheet(bar("C"), title="さくら")).encode("shift_jis")).name == "さくら"


def test_a_sheet_with_no_title_has_its_files_name(read):
    assert read(sheet(bar("C"), title="Untitled score"), "My tune.xml").name == "My tune"


@pytest.mark.parametrize("entity", ['a "aaaa"', 'a SYSTEM "{}"', '% a SYSTEM "{}"'])
def test_entities_are_refused(read, tmp_path, entity):
    (other := tmp_path / "other.txt").write_text("Other")
    doctype = f"<!DOCTYPE score-partwise [<!ENTITY {entity.format(other.as_uri())}>]>"
    with pytest.raises(UserError, match="never expanded"):
        read(doctype + sheet(bar("C"), title="&a;"))


def test_a_dtd_or_a_link_is_not_followed(read, tmp_path):
    (dtd := tmp_path / "own.dtd").write_text('<!ENTITY own "Other">')
    (other := tmp_path / "other.xml").write_text(f"<measure>{bar('D')}</measure>")
    link = f'<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="{other.as_uri()}"/>'
    preset = read(f'<!DOCTYPE score-partwise SYSTEM "{dtd.as_uri()}">{sheet(bar("C") + link, title="&own;")}')
    assert (preset.name, str(preset.values["chart"])) == ("&own;", "| C |")


def test_a_path_in_an_archive_never_leads_to_the_disk(read, tmp_path):
    (other := tmp_path / "other.xml").write_text(TUNE, "utf-8")
    with pytest.raises(UserError, match="holds no score"):
        read(packed({}, other.as_posix()))
    (tmp_path / "in").mkdir()
    before = {*tmp_path.rglob("*")}
    assert read(packed({"../out.xml": TUNE}, "../out.xml"), "in/tune.mxl").name == "Été"
    assert {*tmp_path.rglob("*")} - before == {tmp_path / "in" / "tune.mxl"}


@pytest.mark.parametrize(
    ("make", "told"),
    [
        (lambda: packed({"a.xml": TUNE + " " * document.MOST_BYTES}), "limit of 16 MB"),
        (lambda: TUNE + " " * document.MOST_BYTES, "limit of 16 MB"),
        (lambda: packed({"a.xml": TUNE}, method=zipfile.ZIP_BZIP2), "does not allow"),
        (lambda: packed({"a.xml": TUNE})[:200], "damaged"),
        (lambda: sheet("<a>" * 100 + "</a>" * 100), "intricate"),
        (lambda: sheet("<a/>" * document.MOST_ELEMENTS), "intricate"),
        (lambda: sheet(*[bar("C")] * (parts.MOST_MEASURES + 1)), "limit is 1000 bars"),
        (lambda: sheet(bar("C"), bar("C").replace("48", "1e999999999")), "bar 2: its duration"),
        (lambda: sheet(bar("C"), opening=time(4, 0)), "bar 1: .* not a metre"),
        (lambda: "<opus/>", "not a MusicXML score"),
        (lambda: TUNE[:300], "line 1: it is not whole XML"),
        (lambda: "", "not whole XML"),
    ],
)
def test_what_is_too_much_or_broken_is_refused_by_name(read, make, told):
    with pytest.raises(UserError, match=rf"tune\.mxl: .*{told}"):
        read(make())


@settings(max_examples=150, derandomize=True)
@given(
    st.sampled_from([declared("UTF-8").encode(), packed({"a.xml": TUNE}, "a.xml")]),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 4), st.binary(max_size=4)), min_size=1, max_size=3),
)
def test_damaged_bytes_give_a_preset_or_a_users_error(read, content, damage):
    for share, length, put in damage:
        place = int(share * len(content))
        content = content[:place] + put + content[place + length :]
    with suppress(UserError):
        assert read(content).values["chart"]


_VALUES = [found.span() for found in re.finditer(r'(?<=>)[^<>]+(?=<)|(?<==")[^"]*', TUNE)]
_ODD = [
    "",
    "0",
    "-1",
    "1.5",
    "3",
    "999999999",
    "-999999999",
    "0.0000001",
    "1/0",
    "nan",
    "²",
    "|",
    "none",
    "H",
]


@settings(max_examples=200, derandomize=True)
@given(st.dictionaries(st.sampled_from(_VALUES), st.sampled_from(_ODD), min_size=1, max_size=4))
def test_odd_values_give_a_preset_or_a_users_error(read, changes):
    text = TUNE
    for (start, end), value in sorted(changes.items(), reverse=True):
        text = text[:start] + value + text[end:]
    with suppress(UserError):
        assert read(text).values["chart"]


_PIECES = [
    *(START, back(), back(3), ending(1), ending(2), ending(3), mark("Intro"), mark("Coda"), mark("B")),
    *map(words, ("Fine", "D.C.", "D.S. al Coda", "D.C. al Fine", "To Coda", "N.C.", "3x")),
    *(direction("<segno/>"), direction("<coda/>"), attributes(time(7, 16)), attributes(time(3, 4))),
    *(
        rest(1),
        rest(3),
        rest(0.25),
        bar("D", 1),
        bar("Eb", 3),
        bar("F"),
        harmony("G", more="<offset>-7</offset>"),
    ),
]


@settings(max_examples=200, derandomize=True)
@given(st.lists(st.lists(st.sampled_from(_PIECES), max_size=4).map("".join), min_size=1, max_size=7))
def test_any_signs_in_any_order_give_a_chart_that_plays_every_bar(read, measures):
    chart = read(sheet(harmony("C") + measures[0], *measures[1:])).values["chart"]
    assert len(measures) / 2 <= len(chart.bars) <= len(measures)
    assert set(chart.order) == set(range(len(chart.bars)))


def test_a_set_list_names_a_sheet_as_it_names_a_preset(tmp_path):
    (tmp_path / "tune.musicxml").write_text(TUNE)
    (tmp_path / "set.toml").write_text('version = 2\n[[entry]]\npreset = "tune.musicxml"\n')
    (entry,) = load_set_list(str(tmp_path / "set.toml")).entries
    assert entry.preset.values == read_source(tmp_path / "tune.musicxml").values
    assert entry.preset.values["chart"]
