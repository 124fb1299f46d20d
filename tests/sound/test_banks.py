"""Finding, reading and loading banks, whole or damaged, for a render and on stage."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile

from scaletor_live.controls.declared.rig import BANK
from scaletor_live.controls.sound_kinds import Program
from scaletor_live.errors import UserError
from scaletor_live.library import banks
from scaletor_live.library import soundfont as reader
from scaletor_live.music.events import VoiceTone
from scaletor_live.offline.render import Outputs, render
from scaletor_live.session.rig import Rig
from scaletor_live.sound.bank import decoding, kernels, program
from scaletor_live.sound.bank import generators as gen
from scaletor_live.sound.bank.live_bank import LiveBank
from scaletor_live.sound.bank.offline_bank import OfflineBank
from scaletor_live.sound.bank.program import load_program
from scaletor_live.sound.bank.sampler import SampleSource, compile_sampler, program_for
from scaletor_live.stage.instrument.outputs.sound_watch import SoundWatch
from scaletor_live.stage.messages import SoundReport
from scaletor_live.window import exports
from scaletor_live.wires import Wires
from tests.soundfonts import LOOPED, SETUP, run, sine, soundfont, span, start
from tests.support import begun

FIRST, SECOND, THIRD = (Program(0, number) for number in (1, 2, 3))
THREE = {each: [{gen.INSTRUMENT: 0}] for each in (FIRST, SECOND, THIRD)}
SIZE = 2 * len(sine().samples)  # of each


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "bank.sf3").write_bytes(soundfont(THREE, compressed=True))
    return path


def voice(number):
    return VoiceTone(1.0, "bell", str(number))


def playing(bank, path, *numbers):
    """The programs that are loaded once the bank has caught up with a tone that has these."""
    bank.want(str(path), SimpleNamespace(voices=dict(enumerate(map(voice, numbers)))))
    bank.catch_up()
    return [each.number for each in THREE if bank.find(each)]


def test_own_banks_are_found_first_once_each_and_by_a_bare_name():
    (folder := banks.own_folder()).mkdir(parents=True)
    for name in ("mine.SF2", "notes.txt"):
        (folder / name).touch()
    (folder / "default.sf2").symlink_to(folder / "mine.SF2")
    assert [path for path in banks.found() if path.parent == folder] == banks.found()[:1]
    assert (banks.named("Mine.sf2"), banks.named("None")) == (folder / "mine.SF2", None)


def test_programs_are_named_in_the_order_of_their_numbers(path):
    path.write_bytes(soundfont({(8, 5): [], (0, 128): []}))
    assert list(banks.programs_of(path).items()) == [((0, 128), "Sound 128"), ((8, 5), "Sound 5")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "no such file"), (b"", "not a SoundFont"), (soundfont()[:-9], "cut short")],
    ids=["missing", "empty", "short"],
)
def test_a_bad_file_is_refused_by_name(tmp_path, content, cause):
    if content is not None:
        (tmp_path / "bad.sf2").write_bytes(content)
    with pytest.raises(UserError, match=rf"bad\.sf2: .*{cause}"):
        banks.programs_of(tmp_path / "bad.sf2")


@pytest.mark.parametrize(("module", "limit"), [(reader, "MOST_BYTES"), (program, "MOST_SAMPLE_BYTES")])
def test_a_file_and_a_program_have_limits(path, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 1000)
    with pytest.raises(UserError, match="B; choose"):
        load_program(path, FIRST)


def sounds_sanely(loaded, luck):
    sampler = SampleSource(lambda _: loaded, SETUP)
    start(sampler, voice(1), pitch := luck.randrange(128), luck.randrange(1, 128))
    held = run(sampler, 0.05, heat=1.0, brightness=1.0)
    sampler.release(pitch)
    return np.abs([held, run(sampler, 0.05)]).max() < 1000  # which is false of NaN


@pytest.mark.parametrize("compressed", [False, True])
def test_a_damaged_bank_is_refused_or_plays(path, compressed):
    zones = [
        {gen.CUTOFF: 9000, "modulators": [(0x102, gen.CUTOFF, -900, 0x003)]},
        {gen.KEYS: span(0, 90), gen.LOOP_START: 2, gen.RESONANCE: 30} | LOOPED,
        {gen.VIBRATO_TO_PITCH: 20, gen.START: 5, gen.SAMPLE: 1},
    ]
    whole, refused = soundfont(THREE, [zones], [sine(8), sine(4)], compressed), 0
    for seed in range(400):
        luck, data = Random(seed), bytearray(whole)
        for _ in range(luck.choice([1, 2, 8])):
            place = luck.randrange(luck.choice([0, whole.index(b"pdta")]), len(data))
            data[place] = luck.choice([0, 127, 128, 255, luck.randrange(256)])
        path.write_bytes(data[: luck.randrange(len(data))] if seed % 20 == 0 else data)
        try:
            assert sounds_sanely(load_program(path, FIRST), luck), seed
        except UserError:
            refused += 1
    assert 40 < refused < 360


def test_any_amounts_at_all_give_finite_sound(path):
    kinds = [kind for kind in range(gen.COUNT) if kind not in (gen.KEYS, gen.VELOCITIES, gen.SAMPLE)]
    for seed in range(400):
        luck = Random(seed)

        def amount(luck=luck):
            return luck.choice([-32768, 32767, luck.randint(-3000, 3000), luck.randint(-9, 9)])

        modulators = [
            (luck.randrange(1 << 12), luck.choice(kinds), amount(), 0),
            (2, luck.choice(kinds), amount(), 3),
        ]
        zone = LOOPED | {kind: amount() for kind in luck.sample(kinds, 8)} | {"modulators": modulators}
        path.write_bytes(soundfont(instruments=[[zone]]))
        assert sounds_sanely(load_program(path, FIRST), luck), seed


def test_a_render_plays_the_bank_from_its_first_note_and_leaves_it_behind(path, tmp_path):
    def rendered(bank, program=2):
        session = begun(None, "pad.level=0.5", f"pad.program={program}", "reverb.mix=0", notify=said.append)
        render(session, Outputs(stems=tmp_path, bank=bank), 1)
        return soundfile.read(tmp_path / "pad.wav")[0]

    said = []
    plain, sampled, again, after = map(rendered, (None, path, path, None))
    assert np.abs(sampled - plain)[:4800].max() > 0.01 and not said
    assert np.allclose(sampled, again, atol=1e-4) and np.allclose(plain, after, atol=1e-4)
    assert np.allclose(rendered(path, 9), plain, atol=1e-4)
    assert len(said) == 1 and "no program 9" in said[0]


def test_a_render_with_a_damaged_sample_writes_nothing(path, tmp_path):
    path.write_bytes(path.read_bytes().replace(b"vorbis", b"broken"))
    with pytest.raises(UserError, match="program 2: the bank is damaged"):
        render(begun("first-light", "pad.program=2"), Outputs(tmp_path / "a.wav", bank=path), 1)
    assert not (tmp_path / "a.wav").exists()


def test_notes_play_on_while_another_program_loads_and_nothing_is_compiled_for_it(path):
    compile_sampler()
    sampler = SampleSource((bank := LiveBank()).find, SETUP)
    playing(bank, path, 1)
    start(sampler, voice(1))
    assert not sampler.plays(voice(2))
    with ThreadPoolExecutor() as pool:
        loading = pool.submit(playing, bank, path, 1, 2)
        while not loading.done():
            assert run(sampler, 0.01).max() > 0.1
    assert loading.result() == [1, 2] and sampler.plays(voice(2))
    assert np.array_equal(bank.find(SECOND).samples, load_program(path, SECOND).samples)
    assert len(kernels.begin_layers.signatures) == len(kernels.play_notes.signatures) == 1


def test_unused_programs_make_room_but_not_before_their_notes_end(path):
    sampler = SampleSource((bank := LiveBank(2 * SIZE)).find, SETUP)
    assert (playing(bank, path, 1), playing(bank, path, 2)) == ([1], [1, 2])
    start(sampler, voice(1))
    assert playing(bank, path, 2, 3) == [2] and run(sampler, 0.01).any()
    sampler.release(69)
    run(sampler, 0.1)
    assert (playing(bank, path, 2, 3), bank.held_bytes, bank.problems) == ([2, 3], 2 * SIZE, ())
    assert playing(bank, path, 1, 2, 3) == playing(bank, path, 1, 2, 3) == [2, 3]
    assert len(bank.problems) == 1 and "program 1 does not fit" in bank.problems[0]
    assert (playing(bank, "none", 1), bank.held_bytes, bank.problems) == ([], 0, ())


@pytest.mark.parametrize(
    ("spoil", "numbers", "cause"),
    [
        (lambda path: path.unlink(), (1, 2), "no such file"),
        (lambda path: path.write_bytes(path.read_bytes()[:999]), (1, 2), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes().replace(b"vorbis", b"broken")), (1,), "damaged"),
        (lambda path: None, (7, 9), "no program 7 or 9"),
    ],
)
def test_a_fault_costs_one_notice(path, spoil, numbers, cause):
    bank = LiveBank()
    spoil(path)
    assert [playing(bank, path, *numbers) for _ in range(50)] == [[]] * 50
    assert len(bank.problems) == 1 and cause in bank.problems[0]


def test_a_decoder_that_dies_costs_a_notice(path, monkeypatch):
    popen, bank = subprocess.Popen, LiveBank()
    monkeypatch.setattr(subprocess, "Popen", lambda _, **how: popen([sys.executable, "-c", ""], **how))
    assert playing(bank, path, 1) == [] and "could not be decoded" in bank.problems[0]


def test_a_decoder_that_outlives_the_sound_process_leaves_no_fault_in_the_log(path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", decoding.__name__, path, *map(str, FIRST)]
    ended = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (ended.returncode, ended.stderr) == (0, "")


def test_a_bank_that_turns_up_is_played_and_one_that_goes_stays_loaded(path):
    bank, elsewhere = LiveBank(), path.rename(path.with_suffix(".away"))
    assert playing(bank, path, 1) == []
    elsewhere.rename(path)
    assert [playing(bank, path, 1) for _ in range(50)][-1] == [1]
    path.unlink()
    assert [playing(bank, path, 1) for _ in range(50)][-1] == [1]


def test_a_restarted_sound_process_does_not_repeat_its_notices():
    wires, said = Wires(), []
    watch = SoundWatch(wires, said.append)
    for process, choice in ((1, "a.sf2"), (2, "a.sf2"), (2, "b.sf2")):
        watch.follow(Rig({BANK.address: choice}))
        wires.sound_report.put(SoundReport(process, "Desk", bank_problems=("It is missing.",)))
        watch.needs_briefing()
    assert said.count("It is missing.") == 2


def test_the_window_exports_with_the_rigs_bank_if_it_opens(path, monkeypatch):
    commands = []
    monkeypatch.setattr(exports, "_command", lambda *words: commands.append(words[4:]))
    for bank in (str(path), "none", "gone.sf2"):
        exports.stems(path.parent, bank, print)
    assert commands == [("--bank", path), (), ()]


@pytest.mark.parametrize(("kits", "played"), [((1, 25, 26), 26), ((1, 25), 25), ((1, 9), 1), ((9,), None)])
def test_the_electronic_kit_is_the_nearest_that_a_bank_has(path, kits, played):
    zones = {(128, number): [{gen.INSTRUMENT: 0, gen.KEYS: span(number, number)}] for number in kits}
    path.write_bytes(soundfont(zones))
    tone, live, notices = VoiceTone(1.0, "electronic-kit"), LiveBank(), []
    live.want(str(path), SimpleNamespace(voices={"drums": tone}))
    live.catch_up()
    for bank in live, OfflineBank(path, notices.append):
        found = bank.find(program_for(tone))
        assert (found and found.tables.zones["low_key"][0]) == played
    assert len(notices) == len(live.problems) == (played is None)
