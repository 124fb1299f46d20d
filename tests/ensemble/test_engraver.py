from pathlib import Path

import pytest

from scaletor_live.ensemble.engraver import FONTS, Engraver
from scaletor_live.ensemble.scale_list import scales_as_musicxml
from scaletor_live.theory.tonality import Tonality


@pytest.mark.parametrize("name", ["plain", "Zoë's things"])
def test_it_finds_its_fonts_whatever_their_folder_is_called(tmp_path, name):
    (fonts := tmp_path / name).symlink_to(FONTS)
    before = Path.cwd()
    [page] = Engraver({}, fonts).pages_of(scales_as_musicxml("", [Tonality.read("D Dorian")], "C", "treble"))
    assert (page.count("<use") > 7, Path.cwd()) == (True, before)
