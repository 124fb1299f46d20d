"""Keyboards, tablets, looping DAWs, tuned synths and Link, on real ports."""

import socket
import statistics

import mtsespy
import pytest
from pythonosc.osc_message import OscMessage

from tests.link_pair import on_link
from tests.own_network import run_apart
from tests.rig import until

QUIETLY = "--headless", "--audio", "none"
KEYS = 3


def send(device, messages):
    device.send(*map(bytes.fromhex, messages.split()))


def keys_of(synth):
    return {key for channel, key in synth.sounding() if channel == KEYS}


def test_keyboards_by_channel_with_their_wheels_and_channel_mode_messages(launch, jack, plug):
    plug("Launchkey DAW")
    one, two, synth = plug("Launchkey MIDI Port"), plug("Piano"), plug("Synth")
    flags = "--keys", "Launchkey", "--keys", "Piano", "--midi-out", "Synth"
    show = launch("paper-startup", *QUIETLY, *flags, on=[jack])
    assert 'using "Launchkey MIDI Port' in show.said
    # Each ends with a key that shows that all before it has arrived.
    for device, messages, sounding in (
        (one, "904364 914364 804300 903C64", {67, 60}),
        (two, "903E64", {67, 60, 62}),
        (one, "B07B00 924064", {67, 62, 64}),
        (one, "B1407F B17B00 B27B00 904164", {67, 62, 64, 65}),
        (one, "B07800", {62}),
        (one, "B14000 E07F7F B00140 D020 904564", {62, 69}),
    ):
        send(device, messages)
        until(lambda sounding=sounding: keys_of(synth) == sounding)
    until(lambda: {*map(bytes.fromhex, ("E37F7F", "B30140", "D320"))} <= {*synth.heard()})
    show.quit()
    until(lambda: [m for m in synth.heard() if m[0] == 0xE3][-1] == bytes.fromhex("E30040"))


def test_a_foot_switch_with_a_bank_select_is_learnt_and_recalls_nothing(launch, jack, plug, home):
    pedals, show = plug("Pedals"), launch("paper-startup", *QUIETLY, "--keys", "Pedals", on=[jack])
    show.send("learn", "magnetic")
    until(lambda: "Learning" in show.said)
    send(pedals, "B00000 B02001 C002")
    until((home / "learnt.toml").exists)
    send(pedals, "B00000 B02001 C002")
    until(lambda: show.get("magnetic"))
    assert not show.get("running")


def test_the_band_plays_quarter_tones_once_the_maqams_are_recalled(launch, jack, plug):
    synth, show = plug("Synth"), launch("first-light", *QUIETLY, "--midi-out", "Synth", on=[jack])
    show.send("recall", "maqam")
    until(lambda: show.get("divisions") == 24, seconds=60)
    show.send("selected", "D Rast")
    quarter_tones = {bytes([85, 64]), bytes([43, 63])}  # up and down, where the whole bend is 48 semitones
    until(lambda: any(message[0] >> 4 == 0xE and message[1:] in quarter_tones for message in synth.heard()))
    assert not show.errors


def test_a_looping_daw_moves_the_bar_and_its_program_changes_can_be_ignored(launch, jack, plug):
    daw, show = plug("Daw"), launch("paper-startup", *QUIETLY, "--clock-in", "Daw", on=[jack])
    show.send("clock.programs", False)
    until(lambda: not show.get("clock.programs"))
    send(daw, "FA")
    until(lambda: send(daw, "F8") or show.get("beat") > 1)
    send(daw, "C002 F20002")
    until(lambda: send(daw, "F8") or show.get("beat") >= 64, seconds=10)
    assert show.get("playing") and not show.get("running")
    show.send("clock.programs", True)
    until(lambda: send(daw, "C002") or show.get("running"), interval=0.2)


def test_a_tablets_button_is_one_press_and_it_hears_of_every_change_on_its_own_port(launch, home):
    show = launch("paper-1-whole-tones", *QUIETLY)
    for step in (("save", 1.0), ("save", 0.0), ("freeze", 1), ("freeze", 1.0), ("freeze", 0.0)):
        show.send(*step)
    until(lambda: show.get("frozen_count") == 21 and "Saved" in show.said)
    assert [path.stem.endswith("1-0") for path in (home / "presets").glob("*.toml")] == [False]
    assert show.errors == []
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as tablet:
        tablet.bind(("127.0.0.1", 0))
        tablet.settimeout(20)
        show.send("subscribe", "controls", tablet.getsockname()[1])
        news = ((m.address, *m.params) for m in iter(lambda: OscMessage(tablet.recv(4096)), None))
        assert ("/pad/level", 0.0) in news
        show.send("pad.level", 0.5)
        assert ("/pad/level", 0.5) in news
        show.send("nonsense")
        assert next(each for each in news if each[0] == "/error")


@pytest.mark.parametrize("crashes", [False, True])
def test_no_synth_is_left_in_a_zone_or_bent(launch, jack, plug, crashes):
    synth, show = plug("Synth"), launch("nineteen", *QUIETLY, "--midi-out", "Synth", on=[jack])
    until(synth.sounding)
    if crashes:
        show.role("ports").kill()
    show.quit()
    until(lambda: [m[2] for m in synth.heard() if m[:2] == b"\xb0\x06"][-1] == 0)
    until(lambda: {*{m[0]: m[1:] for m in synth.heard() if m[0] >> 4 == 14}.values()} == {b"\0\x40"})


def test_a_synth_is_retuned_to_the_cent_and_back_and_a_voice_has_its_own_port_and_channel(
    launch, jack, plug, home
):
    synth, other = plug("Synth"), plug("Other")
    home.mkdir()
    (home / "rig.toml").write_text('midi.tuning = "sysex"\nbass = { port = "Other", channel = 12 }')
    show = launch("nineteen", *QUIETLY, "--midi-out", "Synth", on=[jack])
    until(lambda: other.sounding() and sum(message[0] >> 4 == 9 for message in synth.heard()) > 12)
    show.quit()
    assert {message[0] for message in other.heard() if message[0] >> 4 == 9} == {0x9B}
    until(lambda: not synth.sounding())
    decoder = mtsespy.register_client()  # ODDSound's own reader of tuning messages
    for message in synth.heard():
        mtsespy.parse_midi_data(decoder, message)
        if message[0] >> 4 == 9:
            steps = (message[1] + mtsespy.retuning_in_semitones(decoder, message[1], 0) - 65) * 19 / 12
            assert message[0] != 0x94 and abs(steps - round(steps)) * 1200 / 19 < 1
    assert max(abs(mtsespy.retuning_in_semitones(decoder, key, 0)) for key in range(128)) < 0.001


def test_the_rig_sends_programs_and_heat_to_a_synth(launch, jack, plug, home):
    synth = plug("Synth")
    home.mkdir()
    (home / "rig.toml").write_text("midi = { programs = true, heat = 74 }")
    show = launch("first-light", *QUIETLY, "--midi-out", "Synth", on=[jack])
    until(synth.sounding)
    show.send("arp.program", "none")
    show.send("arp.timbre", "flute")
    show.send("beta", 0)
    until(lambda: (0xC1, 73) in map(tuple, synth.heard()))
    until(lambda: any(tuple(message[:2]) == (0xB1, 74) and message[2] > 55 for message in synth.heard()))
    show.quit()


def test_two_instances_on_link_lead_each_other_and_share_their_bar_lines():
    assert statistics.median(map(abs, on_link(4))) < 0.125, "they are on the same beat of the bar"


def test_only_a_hand_changes_the_tempo_of_a_link_session_that_we_have_joined():
    assert run_apart("tests.link_plan") == {
        "joining": [130, 130],
        "a recall": [130, 130],
        "a hand": [111, 111],
        "at 20": [20, 20],
        "at 999": [pytest.approx(999 / 4, abs=0.01), pytest.approx(999, abs=0.02)],
    }
