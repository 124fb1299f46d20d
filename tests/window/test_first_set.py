"""Three pieces are made from New, put in a set list and played from a controller, with the window alone."""

from scaletor_live.window.panels import running_order
from tests.controllers.bench import Bench
from tests.support import left_on, notes, play
from tests.window.player import Player
from tests.window.test_sheets import written

FORWARD, NEXT_PAGE, THIRD_MUTE = 44, 62, 50  # on a nanoKONTROL2


def make_pieces(player):
    player.press("ctrl+n")
    player.click("new=ambient", "save")
    player.answer("Slow tide")
    player.click("open set_list", "New")
    player.answer("Friday")

    player.click("new", "new=house", "open tune")
    player.type("[Groove] 1 bar [Break] 2 bars [Drop] 1 bar")
    player.click("tab sections", "choose Break", "sections drums.mute Rests", "sections filter Ramp")
    player.click("sections filter to")
    player.answer("0.8")
    player.click("save")
    player.answer("Warehouse")

    player.click("new", "new=bossa", "open tune")
    player.type("Dm7 G7 | Cmaj7")
    player.click("save")
    player.answer("Corner")

    player.click("open set_list")
    for name in ("Warehouse", "Corner"):
        player.click("Add a preset")
        player.answer(name)


def test_a_first_set(monkeypatch):
    bench = Bench("nanoKONTROL2 SLIDER/KNOB")
    player, session = Player(bench.session, size=(1440, 900)), bench.session
    make_pieces(player)
    assert running_order.lines(player.ui)[1:3] == ("the list has not begun", "Next: Slow tide")
    player.rig.surfaces = [bench.surface.layout]
    player.click("open controllers")
    assert any(text.startswith("Its pages: Mix") and "Form" in text for text in written(player, monkeypatch))

    def press(button):
        bench.send(f"B0 {button:02X} 7F", f"B0 {button:02X} 00")

    def run(beats):
        heard.extend(events := play(session, beats))
        return events

    heard = []
    press(FORWARD)
    assert notes(run(4)) and session.status.name == "Slow tide"
    press(FORWARD)
    bars = []
    for _ in range(4):
        events = run(3.5)
        bars.append((session.status.form.section, bool(notes(events, "drums")), bench["filter"]))
        run(0.5)
    assert [bar[:2] for bar in bars] == [("Groove", True), ("Break", False), ("Break", False), ("Drop", True)]
    assert bars[0][2] == 0 < bars[1][2] < bars[2][2] <= 0.8 and bars[3][2] == 0
    for _ in range(5):
        press(NEXT_PAGE)
    bench.wait(0.1)
    player.rig.surfaces = [bench.surface.layout]
    player.see()
    assert {"Break", "Drop", "End"} <= written(player, monkeypatch).keys()
    press(FORWARD)
    run(1)
    assert (session.status.name, str(session.status.tonality.chord)) == ("Corner", "Dm7")
    press(THIRD_MUTE)
    run(24)
    assert (session.status.playing, left_on(heard), bench.said[1:]) == (False, set(), [])
    assert [text for text in player.said if not text.startswith("Saved")] == []
