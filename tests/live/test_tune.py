"""A tune from its first chord to its ending, in the real window alone."""

from scaletor_live.library.take import takes
from scaletor_live.library.take.take_file import NOTES
from scaletor_live.theory.chart_reading import read_chart
from scaletor_live.window.app import SIZE
from tests.measures import read_notes
from tests.rig import until
from tests.support import begun, do
from tests.window.player import Player

BEATS, BASS = 2, 5  # short bars, so that three choruses are soon over
TUNE = f"""[A] {BEATS}/4 Cm7 | Fm7 | Bb7 | Ebmaj7 |
Abmaj7 | Dm7b5 | G7b9 | Cm7 |
[B] Ebm7 | Ab7 | Dbmaj7 | Gbmaj7 |
Fm7 | Dm7b5 | G7 | Cm6 |"""


class Leader:
    """Finds each spot in a picture of the same window, and goes there with xdotool."""

    def __init__(self, display):
        self.xdotool, self.twin = display.xdotool, Player(begun("first-light"), size=SIZE)
        self.xdotool("windowfocus", until(display.window))

    def point(self, name):
        return "mousemove", *map(round, self.twin.box(name).centre)

    def click(self, name):
        self.xdotool(*self.point(name), "click", 1)

    def drag(self, start, end):
        self.xdotool(*self.point(start), "mousedown", 1, *self.point(end), "mouseup", 1)


def test_a_tune_is_typed_counted_in_looped_and_ended(home, launch, display):
    show = launch("first-light", "--audio", "none", on=[display])
    show.send("tempo", 300)
    leader = Leader(display)
    # The window takes no input until it has something to show.
    until(lambda: leader.click("stop") or not show.get("playing"), interval=0.3)
    leader.click("stop")  # which now rewinds
    leader.click("open tune")
    leader.xdotool("key", "Return", "ctrl+a")  # to type over the chart that it has
    for line in TUNE.splitlines():
        leader.xdotool("type", "--delay", 8, line)
        leader.xdotool("key", "Return")
    leader.xdotool("key", "Escape")
    until(lambda: show.get("chart").split() == TUNE.split())
    do(leader.twin.session, f"chart={TUNE}")
    leader.twin.click("open tune")
    leader.drag("jump=1", "jump=4")
    until(lambda: show.get("loop.on") and show.get("loop.to_bar") == 4)
    leader.click("recording")
    until(lambda: show.get("recording"))
    start = show.get("beat")

    def wait_for_bar(count):
        until(lambda: show.get("beat") > start + BEATS * (count - 1), 60)

    leader.click("count")
    wait_for_bar(5)
    leader.click("loop.on")
    wait_for_bar(21)
    leader.click("bass.mute")
    wait_for_bar(29)
    leader.click("bass.mute")
    wait_for_bar(38)
    leader.xdotool("key", "e")
    until(lambda: not show.get("playing"), 60)
    leader.click("recording")
    until(lambda: "The take is in" in show.said)

    (take,) = takes.listings()
    notes = read_notes(take.path / NOTES)
    first = min(note.start for note in notes if note.channel == BASS)
    bass = {round((n.start - first) / BEATS, 1): n.pitch % 12 for n in notes if n.channel == BASS}
    roots = [bar.changes[0].chord.bass_class for bar in read_chart(TUNE).bars]
    played = [*roots[:4], *roots * 3, roots[-1]]
    heard = {bar: bass[bar] for bar in range(len(played)) if bar in bass}
    assert heard == {bar: played[bar] for bar in heard}
    assert heard.keys() >= {*range(20), *range(32, len(played))} and not heard.keys() & {*range(24, 28)}
    assert max(bass) == len(played) - 1
    assert not any("Traceback" in log.read_text() for log in (home / "logs").glob("*.log"))
