"""What the band is told lies ahead, and whether it comes."""

from itertools import pairwise

import pytest

from scaletor_live.controls.status import NextPiece
from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.music.events import TICKS
from scaletor_live.session.sender import AtOnce
from tests.support import begun, do, play, record, replay, restarted

_QUIET = "version = 1\nspeed = 0.01\nrunning = false\nfield.level = 0\narp.level = 0\npad.level = 0\n"
PIECES = {
    "One": 'tempo = 120\nbeats_per_bar = 4\ntonic = "C"\nselected = "major"\n'
    'advance = { rule = "next", beats = 8 }',
    "Two": 'tempo = 138\nbeats_per_bar = 7\ntonic = "D"\nselected = "dorian"\n'
    'advance = { rule = "next", beats = 7 }',
    "Three": 'tempo = 90\nchart = "6/8 Em7 | A7 | 2/4 Dmaj7"\n"chart.choruses" = 1',
    "Four": 'advance = { rule = "next", beats = 6 }',
}


@pytest.fixture
def gig(tmp_path):
    for name, text in PIECES.items():
        (tmp_path / f"{name}.toml").write_text(f'{_QUIET}name = "{name}"\n{text}')

    def start(*steps, bars=None, **around):
        count = f"bars = {bars}\n" if bars else ""
        entries = "".join(f'[[entry]]\npreset = "{n}.toml"\nnote = "Play {n}"\n{count}' for n in PIECES)
        (tmp_path / "gig.toml").write_text("version = 1\n" + entries)
        session = begun(**around)
        session.recalls.open(listed := load_set_list(str(tmp_path / "gig.toml")))
        session.begin(listed.entries[0].preset, 0)
        do(session, *steps)
        return session

    return start


def beats_until(performance, name):
    ticks = 0
    while performance.status.name != name:
        performance.tick()
        ticks += 1
        assert ticks < 20 * TICKS
    return (ticks - 1) / TICKS


def watched(performance, beats):
    """The status just after each half beat."""
    seen = []
    for _ in range(2 * beats):
        performance.tick()
        seen.append(performance.status)
        play(performance, 0.5 - 1 / TICKS)
    return seen


def check(seen):
    """Every count that was shown ends in what it promised. Returns how many could be followed up."""
    followed = 0
    for place, status in enumerate(seen):
        outlook, later = status.outlook, seen[place:]
        for beats, scale in ((status.beats_to_next, status.coming), (status.beats_to_due, None)):
            if status.playing and beats and (steps := round(2 * beats)) < len(later):
                before, then = later[steps - 1].tonality, later[steps].tonality
                assert before != then, place
                assert scale in (None, then), place
                followed += 1
        bars = [each for each in later[1:] if each.beat < 0.25 and each.playing]
        if status.playing and bars and outlook.next_bar is not None:
            assert bars[0].form.bar == outlook.next_bar, place
            assert bars[0].beats_per_bar == (outlook.next_metre or [status.beats_per_bar])[0], place
        if status.playing and outlook.bars and outlook.bars <= len(bars):
            *same, then = bars[: outlook.bars]
            assert {(each.name, each.form.has_landed) for each in same} <= {(status.name, False)}, place
            arrived = NextPiece(then.name, None, then.tempo, then.beats_per_bar, then.beat_unit)
            assert (
                then.form.has_landed
                if outlook.is_ending
                else arrived == outlook.next_piece._replace(note=None)
            )
            followed += 1
    return followed


@pytest.mark.parametrize(("beat", "wait"), [(0.25, 7.75), (3.75, 4.25), (4, 4), (6, 6)])
def test_with_a_warning_next_waits_for_a_whole_bar(gig, beat, wait):
    session = gig("recall.quantize=warn")
    play(session, beat)
    do(session, "next_preset")
    status = session.status
    assert status.outlook.next_piece == ("Two", "Play Two", 138, 7, 4)
    assert (status.outlook.bars, status.beats_to_due <= wait) == (2, True)
    assert (beats_until(session, "Two"), session.status.form.bar) == (wait, 1)


class Slow(AtOnce):
    """Jobs that finish when the test says."""

    def __init__(self):
        self.waiting = []

    idle = property(lambda self: not self.waiting)

    def run(self, work, then, sender=None):
        self.waiting.append(lambda: then(work()))

    def finish(self):
        while self.waiting:
            self.waiting.pop(0)()


@pytest.mark.parametrize("again", ["next_preset", "entry=2"])
@pytest.mark.parametrize("is_settled", [True, False])
def test_a_second_press_goes_at_once_to_the_same_piece(gig, again, is_settled):
    session = gig("recall.quantize=warn", jobs=(jobs := Slow()))
    play(session, 1)
    do(session, "next_preset")
    if is_settled:
        jobs.finish()
    do(session, again)
    jobs.finish()
    assert (session.status.name, session.status.waiting) == ("Two", "")


def test_the_warning_holds_through_a_restart_and_starts_afresh_after_undo_and_redo(gig):
    session = gig("recall.quantize=warn")
    play(session, 1), do(session, "next_preset"), play(session, 1)
    assert beats_until(restarted(session)[0], "Two") == 6
    play(session, 3)
    assert beats_until(restarted(session)[0], "Two") == 3
    do(session, "undo"), play(session, 1)
    assert session.status.outlook.bars is None
    do(session, "redo")
    assert beats_until(session, "Two") == 6


@pytest.mark.parametrize(("step", "name", "wait"), [("next_preset", "Two", 3), ("entry=4", "Four", 7)])
def test_in_an_entrys_last_bar_only_another_piece_needs_more_warning(gig, step, name, wait):
    session = gig("recall.quantize=warn", bars=2)
    play(session, 5), do(session, step)
    assert beats_until(session, name) == wait


@pytest.mark.parametrize("quantize", ["now", "beat", "bar", "warn"])
@pytest.mark.parametrize(("beat", "step"), [(5.5, "next_preset"), (2.5, "entry=3"), (6.5, "entry=4")])
def test_a_recall_during_a_countdown_leaves_no_false_one(gig, quantize, beat, step):
    session = gig(f"recall.quantize={quantize}")
    play(session, beat), do(session, step)
    assert check(watched(session, 22)) > 5


@pytest.mark.parametrize(
    "steps",
    [["end"], ["end=bar"], ["loop.to_bar=3", "loop.on=true"], ["advance.beats=12", "jump=9"]],
    ids=str,
)
def test_no_count_runs_past_an_ending_a_loop_or_a_jump(gig, steps):
    session = gig()
    play(session, 4.5), do(session, *steps)
    assert check(watched(session, 20)) > 2


def test_entries_count_down_to_each_other_and_the_last_to_its_ending(gig):
    seen = watched(gig(bars=2), 48)
    assert check(seen) > 80
    assert [(s.name, s.outlook.bars, s.outlook.is_ending) for s in seen if s.beat < 0.25 and s.playing][
        :8
    ] == [(name, bars, name == "Four") for name in PIECES for bars in (2, 1)]


def test_a_take_warns_of_its_recalls_and_of_changes_made_by_hand_and_keeps_within_its_loop(gig, tmp_path):
    script = {5: ["selected=F lydian"], 9: ["next_preset"]}
    folder, _ = record(gig("recall.quantize=warn"), tmp_path / "take", script, 30)
    seen = watched(replay(folder), 22)
    assert check(seen) > 60
    assert (seen[8].coming.title, seen[24].outlook.next_piece) == ("F Lydian", ("Two", None, 138, 7, 4))
    for bars in ((1, 1), (2, 3), (3, 4)):
        seen = watched(replay(folder, from_bar=bars[0], to_bar=bars[1], loop=True, count_in=1), 22)
        assert [round(each.beats_to_start or 0) for each in seen[:10:2]] == [4, 3, 2, 1, 0]
        check(seen)
        assert not any(each.outlook.bars for each in seen if bars[1] < 4)
        changes = [a for a, b in pairwise(seen[8:]) if a.tonality != b.tonality]
        assert all(each.coming for each in changes)
