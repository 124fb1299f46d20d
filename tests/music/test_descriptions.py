"""Descriptions in plain words, against the scales taken one by one."""

import random
import re

import pytest

from scaletor_engine import Scale
from scaletor_live.errors import UserError
from scaletor_live.music.finding.criteria import meeting
from scaletor_live.music.finding.description import Referents, read_description
from scaletor_live.theory.catalogue import has_common_name
from tests.support import ROOT

EVERY = [Scale(12, index) for index in range(2048)]
REFERENTS = Referents(12, "D", (EVERY[725], EVERY[3]))
MEANINGS = {
    "7 notes": lambda s: s.length == 7,
    "Seven-note scales": lambda s: s.length == 7,
    "between 7 and 5 notes": lambda s: 5 <= s.length <= 7,
    "has 4-8 notes": lambda s: 4 <= s.length <= 8,
    "6 notes or fewer": lambda s: s.length <= 6,
    "not pentatonic": lambda s: s.length != 5,
    "no half steps": lambda s: 1 not in s.steps,
    "without any semitones": lambda s: 1 not in s.steps,
    "has a whole step": lambda s: 2 in s.steps,
    "with no more than two half-steps": lambda s: s.steps.count(1) <= 2,
    "at most 2 minor thirds": lambda s: s.steps.count(3) <= 2,
    "exactly 1 major 3rd": lambda s: s.steps.count(4) == 1,
    "has augmented seconds": lambda s: 3 in s.steps,
    "2+ steps of 2": lambda s: s.steps.count(2) >= 2,
    "no tritones": lambda s: 6 not in s.steps,
    "has the fifth": lambda s: 7 in s.notes,
    "has the root": lambda s: True,
    "no tritone": lambda s: 6 not in s.notes,
    "has a minor third": lambda s: 3 in s.notes,
    "contains the third": lambda s: bool({3, 4} & {*s.notes}),
    "has ♭3 and b7": lambda s: {3, 10} <= {*s.notes},
    "no third or fifth": lambda s: not {3, 4, 7} & {*s.notes},
    "has the diminished seventh": lambda s: 9 in s.notes,
    "has F#": lambda s: 4 in s.notes,
    "lacks step 11": lambda s: 11 not in s.notes,
    "fewer than 5 modes": lambda s: len(s.modes) < 5,
    "symmetric": lambda s: len(s.modes) < s.length,
    "balanced": lambda s: s.balance == 0,
    "named": has_common_name,
    "my favourites": lambda s: s in REFERENTS.favourites,
    "w=2": lambda s: s.steps.count(2) == 2,
    "m3 ≥ 1": lambda s: 3 in s.steps,
    "M3<1": lambda s: 4 not in s.steps,
    "balance<=2": lambda s: s.balance <= 0.2,
}


def found(text, referents=REFERENTS):
    return set(meeting(read_description(text, referents), referents.divisions)[0].tolist())


def test_conditions_mean_the_same_alone_and_together():
    meant = {text: {s.index for s in EVERY if holds(s)} for text, holds in MEANINGS.items()}
    luck = random.Random(1)
    for texts in [[text] for text in meant] + [luck.sample([*meant], luck.randint(2, 4)) for _ in range(400)]:
        text = luck.choice([", ", " and ", "; ", "  "]).join(texts)
        assert found(text) == set.intersection(*map(meant.get, texts)), text


@pytest.mark.parametrize(("divisions", "fifth"), [(2, 1), (7, 4), (19, 11)])
def test_other_tunings_take_the_nearest_step(divisions, fifth):
    scales = [Scale(divisions, index) for index in found("2 notes, has the fifth", Referents(divisions))]
    assert [scale.notes for scale in scales] == [(0, fifth)]


def test_noise_is_read_or_refused_in_a_few_words():
    luck = random.Random(2)
    words = [
        *" ".join(MEANINGS).split(),
        *["0", "999", "=<", "<>", "-", ",", "İ", "ſ", "٣", "\x00", "B#", "Cb", "interval0=1", "or"],
    ]
    for _ in range(3000):
        text = luck.choice([" ", " ", ""]).join(luck.choices(words, k=luck.randint(0, 5)))
        divisions = luck.choice([2, 5, 12])
        try:
            assert max(found(text, Referents(divisions)), default=0) < 1 << divisions - 1
        except UserError as error:
            assert len(str(error)) < 150 and str(error).isprintable(), text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("7 notes, no haf steps", '"no haf steps" is no condition'),
        ("2 thirds", '"minor thirds" or "major thirds"'),
        ("has step 12", "use 0 to 11"),
        ("1 step of 13", "no such step"),
        ("W=<2", 'did you mean "<="'),
        ("7 notes " * 40, "too long"),
    ],
)
def test_a_mistake_is_named(text, message):
    with pytest.raises(UserError, match=message):
        found(text)


def test_the_manual_s_examples_find_something():
    page = (ROOT / "docs" / "scales.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| (`.*?) \|", page.partition("## By conditions")[2])
    examples = re.findall("`(.*?)`", "".join(rows))
    assert examples and all(map(found, examples))
