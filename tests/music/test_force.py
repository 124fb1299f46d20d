from statistics import mean

from tests.support import begun, notes, play

FORM = "chart=[Verse] 4 bars [Break] 4 bars [Build] 4 bars [Drop 2] 4 bars"


def velocities(*steps):
    """The Arp's mean in each bar."""
    session = begun("paper-startup", FORM, *steps)
    return [mean(note.velocity for note in notes(play(session, 4), "arp")) for _ in range(16)]


def test_with_phrasing_a_break_is_quiet_a_build_grows_and_a_drop_is_loud():
    bars = velocities("phrasing=1")
    verse, quiet, drop = mean(bars[:4]), mean(bars[4:8]), mean(bars[12:])
    assert quiet < 0.7 * verse and drop > 1.1 * verse
    assert bars[8] < bars[9] < bars[10]
    assert bars[2] > 1.05 * bars[0]


def test_without_phrasing_the_sections_are_level_and_force_moves_them_all():
    level, soft, hard = (velocities(f"force={force}") for force in (0, -1, 1))
    assert max(level) < 1.1 * min(level)
    assert max(soft) < 0.6 * min(level) and min(hard) > max(level)
