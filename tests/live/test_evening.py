"""A whole evening in the real window, on real ports, with no flag and no file written by hand."""

import os
import socket
import subprocess
from contextlib import closing

import numpy as np
import pytest

from scaletor_live.controls.declared.presets import SET_LIST
from scaletor_live.library import folders
from scaletor_live.library.preset import shelf
from scaletor_live.library.set_list.set_lists import load_set_list
from scaletor_live.library.take import takes
from scaletor_live.session.rig_state import RigState
from scaletor_live.window.app import SIZE
from scaletor_live.window.text_box import TextBox
from tests.rig import Show, free_port, until
from tests.window.player import Player, arrange

KEYS, SYNTH = "Keystation 49-01:out", "Synth:in"


class Evening:
    """Finds each spot in a picture of the same sheet, and goes there with xdotool."""

    def __init__(self, display):
        self.display, self.twin = display, Player(size=SIZE)
        # A layout with dead keys, so that accents are typed as a player types them.
        subprocess.run(["setxkbmap", "us", "intl"], env=os.environ | display.env, check=True)

    def arrive(self):
        self.display.xdotool("windowfocus", until(self.display.window, 90))

    def click(self, name, button=1):
        x, y = self.twin.box(name).centre
        self.display.xdotool("mousemove", round(x), round(y), "click", button)

    def see(self, sheet, **state):
        arrange(self.twin.ui, sheet, **state)
        self.twin.ui.files.refresh()
        self.twin.see()

    def key(self, *keys):
        self.display.xdotool("key", *keys)

    def answer(self, text):
        keys = {" ": ["space"], "ê": ["dead_circumflex", "e"], "é": ["dead_acute", "e"]}
        self.key(*(key for letter in str(text) for key in keys.get(letter, [letter])), "Return")


def names():
    return sorted(item.name for item in shelf.listings() if item.is_users)


def test_an_evening(tmp_path, home, jack, display, plug):
    keyboard, synth, port = plug("Keystation 49"), plug("Synth"), free_port(socket.SOCK_DGRAM)
    hands, environment = Evening(display), jack.env | display.env
    hands.twin.rig = RigState(outputs=("Keystation 49:in", SYNTH), keyboard_on_offer=KEYS)
    with closing(Show(tmp_path, env=environment, stored_port=port)) as show:
        hands.arrive()
        until(lambda: hands.key("Escape") or (home / "rig.toml").exists(), 90, interval=0.3)  # skips the tour
        choose_devices(hands, show)
        keyboard.send([0x90, 60, 100])
        until(lambda: (3, 60) in synth.sounding())
        keyboard.send([0x80, 60, 0])
        save_and_rename(hands, show)
        build_set_list(hands, show)
        hands.click("beta", button=3)
        until(
            lambda: (
                keyboard.send([0xB0, 74, len(synth.heard()) % 100 + 13]) or (home / "learnt.toml").exists()
            )
        )
        hands.click("recording")
        until(lambda: show.get("recording"))
        show.wait_beats(9)
        hands.click("recording")
        until(lambda: "The take is in" in show.said)
        assert not any(show.get(address) for address in ("tour", "stands", "phones"))
        hands.click("projector")
        until(lambda: display.xdotool("search", "--onlyvisible", "--name", "Scaletor projector"))
        hands.arrive()
        hands.key("ctrl+q")
        assert show.process.wait(30) == 0
    until(lambda: not synth.sounding())
    with closing(Show(tmp_path, env=environment, stored_port=port)) as show:
        show.wait_for_start()
        assert 'Resumed "Finale"' in show.said
        assert [show.get(a) for a in ("midi.keys", "midi.out", "audio.block")] == [KEYS, SYNTH, 512]
        show.send("takeover", "jump")
        until(lambda: keyboard.send([0xB0, 74, 1], [0xB0, 74, 0]) or show.get("beta") < -4)
        hands.arrive()
        until(lambda: hands.key("Prior") or show.get("tempo") == 100, interval=0.5)
        loop_the_take(hands, show, synth)
        assert np.abs(jack.record(tmp_path / "loop.wav", 1)).max() > 0.01
        hands.click("open takes")
        show.send("take")
        until(lambda: show.get("tempo") == 100 and not show.get("playing") and not synth.sounding())
    for log in (home / "logs").glob("*.log"):
        assert "Traceback" not in log.read_text(), log.read_text()


def choose_devices(hands, show):
    hands.see(None)
    hands.click("lamp OSC")
    hands.twin.click("lamp OSC")
    hands.click("osc.port")
    hands.answer(show.port)
    hands.click("osc.listen=computer")
    until(lambda: hands.click("play keyboard") or show.get("midi.keys") == KEYS, interval=0.3)
    for part, choice in (("MIDI out", f"midi.out={SYNTH}"), ("Sound", "audio.block +")):
        hands.click(f"part {part}")
        hands.twin.click(f"part {part}")
        hands.click(choice)
    hands.click("Test tone")
    until(lambda: (show.get("midi.out"), show.get("audio.block")) == (SYNTH, 512))
    hands.key("Escape")


def save_and_rename(hands, show):
    hands.see("presets")
    for tempo, first, second in ((100, "Night", "Fête en été"), (180, "Day", "Finale")):
        show.send("tempo", tempo)
        until(lambda tempo=tempo: show.get("tempo") == tempo)
        hands.key("ctrl+shift+s")
        hands.answer(first)
        until(lambda first=first: f'Saved "{first}"' in show.said)
        show.wait_beats(0.5)
        hands.key("p")
        hands.display.xdotool("type", "--delay", 40, first)
        show.wait_beats(0.5)
        hands.see("presets", cursor=0, search=TextBox(first))
        hands.click("Rename")
        hands.answer(second)
        until(lambda second=second: second in names())
        hands.key("Escape")
    assert names() == ["Finale", "Fête en été"]


def build_set_list(hands, show):
    hands.key("ctrl+3")
    hands.see("set_list")
    hands.click("New")
    hands.answer("Friday")
    until(lambda: (folders.home() / "set-lists" / "friday.toml").exists())
    hands.twin.ui.do(SET_LIST, "friday")
    hands.see("set_list")
    hands.click("Add a preset")
    hands.answer("Fête")
    hands.key("ctrl+Up", "Down")
    until(lambda: [e.preset.name for e in load_set_list("friday").entries] == ["Fête en été", "Finale"])
    show.wait_beats(1)
    hands.key("Return", "Escape")
    hands.see(None)


def loop_the_take(hands, show, synth):
    (take,) = takes.listings()
    hands.key("ctrl+6")
    show.wait_beats(0.5)
    hands.see("takes")
    for name in ("take.from_bar +", "take.loop", "take.pace −", "Play"):
        hands.click(name)
    until(lambda: show.get("tempo") == 180)
    for _ in range(2):
        beat, notes = show.get("beat"), len(synth.heard())
        until(lambda beat=beat: show.get("beat") > beat + 0.5)
        until(lambda: show.get("beat") < 4 * take.first_bar + 0.5)
    assert len(synth.heard()) > notes and show.get("take.pace") == pytest.approx(0.9)
