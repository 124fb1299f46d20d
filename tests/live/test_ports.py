"""Surfaces, keys, notes and clock, through real JACK MIDI ports."""

import subprocess
from pathlib import Path

import pytest

from tests.conftest import need
from tests.controllers.test_surfaces_of_today import SURFACES as SURFACES_OF_TODAY
from tests.midi_device import Bus
from tests.pipewire_device import PipeWireDevice
from tests.rig import COMMAND, QUIET, until
from tests.support import midi_notes

QUIETLY = "--headless", "--audio", "none"

# For each profile: its port; what takes β, the first volume and band 3 to the bottom; a button that
# turns the first track on; and what it must then have been sent.
SURFACES = {
    "nanokontrol2": ("nanoKONTROL2", "B00700 B00000 B01000", "B0307F B03000", "B0307F B02E7F"),
    "nanokontrol2-daw": (
        "nanoKONTROL2",
        "E70000 E00000 B0107F B0107F B0107F B0107F",
        "90107F 901000",
        "90107F",
    ),
    "midimix": ("MIDI Mix", "B03E00 B01300 B01800", "90017F 80017F", "90017F"),
    "launch-control-xl": (
        "Launch Control XL",
        "B85400 B84D00 B80F00",
        "98497F 884900",
        "F000202902117708F7 98493C",
    ),
    "x-touch-mini": ("X-TOUCH MINI", "BA0900 BA0100 BA0B00", "9A087F 8A0800", "9A087F BA0100 BA0268"),
    "x-touch-mini-mc": (
        "X-TOUCH MINI",
        "E80000" + 3 * " B0107F" + " 90587F 905800" + 4 * " B0127F" + " 90577F 905700",
        "90597F 905900",
        "90597F B03011",
    ),
    "apc-mini": (
        "APC MINI",
        "B03800 B03000 90537F 80537F B03200 90527F 80527F",
        "90407F 80407F",
        "904001 900805",
    ),
    "apc-mini-mk2": (
        "APC mini mk2 Control",
        "B03800 B03000 90717F 80717F B03200 90707F 80707F",
        "90647F 80647F",
        "906401 960815",
    ),
    "mackie-control": (
        "X-Touch",
        "E80000 E00000 B0107F B0107F B0107F B0107F",
        "90107F 901000",
        "90107F E80000 B03011 F0000066141238" + b"-5.00  ".hex() + "F7",
    ),
    # One that is sent nothing gives no sign that it has connected.
    **{key: row for key, row in SURFACES_OF_TODAY.items() if row[3]},
}


def messages(text):
    return [bytes.fromhex(word) for word in text.split()]


@pytest.mark.parametrize("profile", SURFACES)
def test_every_profile_moves_beta_a_volume_and_a_band_and_lights_up(profile, launch, jack, plug):
    port, moves, button, lights = SURFACES[profile]
    surface = plug(port)
    show = launch("five-whole-tones", *QUIETLY, on=[jack])
    show.send("takeover", "jump")
    until(lambda: surface.heard() and show.get("takeover") == "jump")
    surface.send(*messages(moves), *messages(button))
    until(lambda: show.get("track.interval1.on"))
    assert [show.get(a) for a in ("beta", "track.interval1.volume", "track.interval1.eq.3")] == [-5, -5, -1]
    until(lambda: set(messages(lights)) <= set(surface.heard()))


def test_plugging_and_unplugging_at_any_time(launch, jack, plug):
    synth = plug("synth")
    show = launch(*QUIETLY, "--keys", "piano", "--midi-out", "synth", on=[jack])
    show.send("takeover", "jump")
    for position, beta in ((0, -5), (127, 5)):
        surface, other, piano = plug("nanoKONTROL2"), plug("MIDI Mix"), plug("piano")
        until(lambda surface=surface, other=other: surface.heard() and other.heard())
        surface.send([0xB0, 7, position])
        until(lambda beta=beta: show.get("beta") == beta)
        until(
            lambda piano=piano: piano.send([0x90, 60, 99], [0xB0, 64, 127]) or (3, 60) in synth.sounding(),
            interval=0.2,
        )
        for device in (surface, other, piano):
            device.unplug()
        until(lambda: (3, 60) not in synth.sounding())
        until(lambda count=2 + 2 * bool(position): show.said.count("is unplugged") == count)


def test_a_synth_that_is_plugged_in_again_is_told_to_end_its_notes(launch, jack, plug):
    synth, piano = plug("synth"), plug("piano")
    show = launch(*QUIETLY, "--keys", "piano", "--midi-out", "synth", on=[jack])
    until(lambda: piano.send([0x90, 60, 99]) or (3, 60) in synth.sounding(), interval=0.2)
    synth.unplug()
    until(lambda: "scaletor-live:synth" in jack.ports())
    piano.send([0x80, 60, 0])
    show.wait_beats(2)
    synth = plug("synth")
    until(lambda: bytes([0x83, 60, 0]) in synth.heard())


def test_a_learnt_pad_steps_once_makes_no_sound_and_is_remembered(launch, jack, plug, home):
    pads, synth = plug("Pads"), plug("synth")
    show = launch(*QUIETLY, "--set-list", "an-evening", "--keys", "Pads", "--midi-out", "synth", on=[jack])
    show.send("learn", "next_preset")
    until(lambda: "Learning" in show.said)
    pads.send([0x99, 36, 100], [0x99, 36, 0])
    until((home / "learnt.toml").exists)
    pads.send([0x99, 36, 100], [0x99, 36, 0])
    until(lambda: show.get("tempo") == 84)
    assert not [message for message in synth.heard() if message[0] == 0x93]
    show.quit()
    show = launch(*QUIETLY, "--resume", on=[jack])
    assert show.get("tempo") == 84
    pads.send([0x99, 36, 100], [0x99, 36, 0])
    until(lambda: show.get("tempo") == 116)
    pads.send([0xC0, 4])
    until(lambda: show.get("tempo") == 138)


def test_clock_and_notes_go_out_together(launch, jack, plug):
    synth = plug("synth")
    show = launch("five-whole-tones", *QUIETLY, "--midi-out", "synth", "--clock-out", "synth", on=[jack])
    show.wait_beats(3)
    show.quit()
    until(lambda: b"\xfc" in synth.heard())
    heard = [message[0] for message in synth.heard()]
    pulses_before = [
        heard[heard.index(0xFA) : place].count(0xF8) for place, s in enumerate(heard) if s == 0x91
    ]
    assert pulses_before[:5] == [1, 13, 25, 37, 49]


def test_it_follows_jack_midi_clock_with_jitter_and_through_a_restart(launch, jack):
    need("jack_midi_clock")
    clock = subprocess.Popen(["jack_midi_clock", "-b", "133", "-B", "-J", "20"], **QUIET)
    try:
        show = launch(*QUIETLY, "--clock-in", "mclk", on=[jack])
        assert show.get("playing") is False
        subprocess.run(["jack_transport"], input=b"locate 0\nplay\nquit\n", check=True, **QUIET)
        until(lambda: show.get("beat") > 10 and abs(show.get("tempo") - 133) < 0.5)
        beat = show.get("beat")
        show.role("instrument").kill()  # no second Start will come
        until(lambda: "Resumed" in show.said and show.get("beat") > beat + 4)
        subprocess.run(["jack_transport"], input=b"stop\nquit\n", check=True, **QUIET)
        until(lambda: not show.get("playing"))
    finally:
        clock.terminate()
        clock.wait()


def test_a_live_performance_is_recorded_and_rendered_to_the_same_notes(launch, jack, plug, tmp_path):
    import soundfile

    surface, piano, synth = plug("nanoKONTROL2"), plug("piano"), plug("synth")
    show = launch("--headless", "--record", "take", "--keys", "piano", "--midi-out", "synth", on=[jack])
    show.send("tempo", 200)
    surface.send(*([0xB0, 7, position] for position in range(127, 75, -1)))
    piano.send([0x90, 63, 80])
    for message in (
        ("freeze",),
        ("recall", "balanced-rhythms"),
        ("tempo", 170),
        ("speed", 1000),
        ("pulse.level", 0),  # a file has its drums in any tuning, but a port in MPE has not
        ("drums.level", 0),
        ("divisions", 17),
        ("divisions", 12),
    ):
        show.wait_beats(1)
        show.send(*message)
    piano.send([0x80, 63, 0])
    show.wait_beats(2)
    assert show.quit() == 0
    played = midi_notes(tmp_path / "take" / "notes.mid")
    for name, freely in (("stored.mid", []), ("performed.mid", ["--do", "volume=1"])):
        subprocess.run(
            [*COMMAND, "render", "take", "--midi", name, *freely], cwd=tmp_path, check=True, **QUIET
        )
        assert midi_notes(tmp_path / name) == played
    live = [(message[0] & 15, *message[1:]) for message in synth.heard() if message[0] & 0xF0 == 0x90]
    assert sorted(note[1:] for note in live) == sorted(note[2:] for note in played)
    audio = soundfile.SoundFile(tmp_path / "take" / "audio.wav")
    assert (audio.subtype, abs(audio.read()).max() > 0.1) == ("PCM_24", True)
    synth.heard().clear()
    again = launch("take", "--headless", "--midi-out", "synth", "--pace", "2", on=[jack])
    assert again.process.wait(60) == 0
    assert len([message for message in synth.heard() if message[0] & 0xF0 == 0x90]) == len(played)


def test_soundcheck_reports_the_rig_and_shows_what_messages_do(jack, plug):
    surface = plug("nanoKONTROL2")
    with subprocess.Popen(
        [*COMMAND, "soundcheck", "--seconds", "60"], stdout=subprocess.PIPE, text=True
    ) as check:
        try:
            until(lambda: surface.heard())
            surface.send([0xB0, 7, 1])
            lines = []
            while "fader 8: beta" not in "".join(lines[-1:]):
                lines.append(next(check.stdout))
        finally:
            check.terminate()
    assert "JACK, 48000 Hz" in lines[1]
    assert any("->  Korg nanoKONTROL2" in line for line in lines)


def test_learn_and_keys_do_not_hear_us_through_a_loop(launch, jack, plug, home):
    way_in, way_out, pads = plug("To the DAW"), plug("From the desk"), plug("Pads")

    def notes(channel):
        return [message for message in bus.carried if message[0] == 0x90 | channel]

    with Bus(way_in, way_out) as bus:
        show = launch(*QUIETLY, "--midi-out", "To the DAW", "--keys", "From the desk", on=[jack])
        show.send("tempo", 200)
        until(lambda: len(notes(1)) > 4)
        show.send("learn", "freeze")
        until(lambda: "Learning" in show.said)
        show.wait_beats(4)
        assert not notes(3) and "Learnt" not in show.said
        ours = notes(1)[-1]
        pads.send(ours, [0x81, ours[1], 0])
        until((home / "learnt.toml").exists)
        assert 'device = "Pads' in (home / "learnt.toml").read_text()
        way_out.send([0x90, ours[1], 99], [0x80, ours[1], 0])
        until(lambda: notes(3))
        show.wait_beats(2)
        assert len(notes(3)) == 1


def test_our_virtual_ports_share_one_client_and_may_be_patched_to_each_other(launch, jack, plug):
    synth = plug("synth")
    show = launch(*QUIETLY, "--midi-out", "virtual", "--keys", "virtual", on=[jack])
    ours = {"scaletor-live:midi out", "scaletor-live:keys"}
    until(lambda: {port for port in jack.ports() if port.startswith("scaletor")} == ours)
    for port in ("synth:in", "scaletor-live:keys"):
        jack.run("jack_connect", "scaletor-live:midi out", port)
    until(lambda: any(message[0] == 0xAF for message in synth.heard()))  # the probe, so it has come back
    show.send("tempo", 200)
    show.wait_beats(4)
    assert {message[0] for message in synth.heard()} & {0x91, 0x93} == {0x91}


@pytest.mark.parametrize("under_pw_jack", [False, True])
def test_a_surface_works_on_pipewire(launch, pipewire, under_pw_jack):
    library_path = {"LD_LIBRARY_PATH": pipewire.run("pw-jack", "printenv", "LD_LIBRARY_PATH").strip()}
    if not under_pw_jack and Path("/dev/snd/seq").exists():
        pytest.skip("MIDI takes ALSA's sequencer on this machine")
    surface = PipeWireDevice(pipewire, "nanoKONTROL2")
    try:
        api, env = ("jack", library_path) if under_pw_jack else ("auto", {})
        show = launch(*QUIETLY, "--midi-api", api, on=[pipewire], env=env)
        show.send("takeover", "jump")
        until(lambda: surface.heard() and show.get("takeover") == "jump")
        surface.send([0xB0, 7, 0])
        until(lambda: show.get("beta") == -5)
    finally:
        surface.unplug()
    until(lambda: "is unplugged" in show.said)
    assert show.quit() == 0 and "restarting" not in show.said
