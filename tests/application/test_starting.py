"""How the application starts, as far as that can be seen without building it."""

import ast
import configparser
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

from scaletor_live import installation
from scaletor_live.application import entry, kernel_cache, menu_entry, opening
from scaletor_live.application.kernel_cache import X86_64_V3
from scaletor_live.library import banks
from scaletor_live.stage.launcher import terminal
from scaletor_live.window import failure
from tests.rig import until

KERNEL = """
from numba import njit

@njit(cache=True)
def double(number):
    return 2 * number

print((double(21), bool(double.stats.cache_hits)))
"""


@pytest.fixture
def resources(tmp_path, monkeypatch):
    """Of an application that has been opened by its icon."""
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "application" / "programs" / installation.TITLE))
    installation.resources().mkdir(parents=True)
    return installation.resources()


@pytest.fixture
def shown(monkeypatch):
    monkeypatch.setattr(opening, "faulthandler", Mock())
    monkeypatch.setattr(failure, "show_failure", window := Mock())
    return window


def test_a_kernel_that_was_compiled_elsewhere_is_loaded_and_not_compiled(tmp_path):
    def run(place, settings):
        (tmp_path / place).mkdir()
        (tmp_path / place / "kernel.py").write_text(KERNEL)
        command = [sys.executable, tmp_path / place / "kernel.py"]
        return ast.literal_eval(subprocess.check_output(command, env=os.environ | settings, text=True))

    built = kernel_cache.settings(tmp_path / "built" / "a-build", kernel_cache.processor())
    assert run("builder", built) == (42, False)
    unpacked = shutil.move(tmp_path / "built", tmp_path / "unpacked")
    assert run("player", kernel_cache.prepare(unpacked)) == (42, True)


def test_the_copy_of_the_kernels_is_mended_and_keeps_what_was_added(tmp_path):
    (shipped := tmp_path / "kernels" / "a-build").mkdir(parents=True)
    for name in ("lost", "cut short", "added to"):
        (shipped / name).write_text("code")
    own = Path(kernel_cache.prepare(shipped.parent)["NUMBA_CACHE_DIR"])
    (own / "lost").unlink()
    (own / "cut short").write_text("")
    (own / "added to").write_text("code and more")
    kernel_cache.prepare(shipped.parent)
    assert sorted(path.read_text() for path in own.iterdir()) == ["code", "code", "code and more"]


def test_it_starts_with_nowhere_to_keep_the_kernels(tmp_path, home):
    (shipped := tmp_path / "kernels" / "a-build").mkdir(parents=True)
    (shipped / "kernel").touch()
    home.write_text("a file in the folder's place")
    assert not Path(kernel_cache.prepare(shipped.parent)["NUMBA_CACHE_DIR"]).exists()


@pytest.mark.parametrize("lacking", ["avx512f", *X86_64_V3.features])
def test_the_shipped_kernels_are_chosen_only_by_a_processor_that_can_run_them(monkeypatch, tmp_path, lacking):
    monkeypatch.setattr(kernel_cache.platform, "machine", lambda: "x86_64")
    host = dict.fromkeys(X86_64_V3.features, True) | {lacking: False}
    monkeypatch.setattr(kernel_cache, "_host_features", lambda: host)
    name = kernel_cache.settings(tmp_path, kernel_cache.processor()).get("NUMBA_CPU_NAME")
    assert name == (None if lacking in X86_64_V3.features else "x86-64-v3")


def test_other_programs_get_the_players_own_library_path():
    under_pw_jack = {"LD_LIBRARY_PATH": "/ours:/pipewire", "LD_LIBRARY_PATH_ORIG": "/pipewire"}
    plain = {"LD_LIBRARY_PATH": "/ours"}
    for environment in (under_pw_jack, plain):
        entry.restore_library_path(environment)
    assert under_pw_jack["LD_LIBRARY_PATH"] == "/pipewire" and "LD_LIBRARY_PATH" not in plain


@pytest.mark.parametrize("can_log", [True, False])
def test_a_refusal_is_shown_with_the_logs_path(shown, home, can_log):
    def refuse():
        print("scaletor-live: it is already running; quit it", file=sys.stderr)
        sys.exit(2)

    if not can_log:
        home.touch()
    assert opening.run_without_terminal(refuse) == 2
    _, cause, log = shown.call_args.args
    assert cause == "it is already running; quit it"
    assert not can_log or cause in log.read_text()


def test_a_crash_is_shown_in_short_and_logged_in_full(shown):
    assert opening.run_without_terminal(lambda: 1 / 0) == 1
    _, cause, log = shown.call_args.args
    assert "ZeroDivisionError" in cause and "Traceback" not in cause
    assert "Traceback" in log.read_text()


def test_a_performance_that_ends_well_shows_nothing(shown):
    assert opening.run_without_terminal(sys.exit) == 0
    shown.assert_not_called()


def test_a_long_failure_fits_a_small_screen_and_still_names_the_log():
    page = failure.FailurePage("Heading", "a very long\0 story " * 500, Path("/logs/launcher.log"), "Close")
    assert page.size[1] < 600 and "launcher.log" in page.lines[-1][0]


def test_closing_what_stands_in_for_the_window_ends_the_performance(resources, monkeypatch):
    monkeypatch.setattr(terminal, "multiprocessing", processes := Mock())
    processes.get_context().Process().exitcode = 0
    terminal.Terminal().stand_in_for_window(Path("window.log"), stop := Mock())
    until(lambda: stop.called)


@pytest.mark.parametrize("folder", ["My Music", 'a "b" $c `d`', "100% \\ Zoë", "two\nlines"])
def test_the_menu_entry_leads_to_the_program_wherever_it_is(folder):
    program, parser = Path("/home", folder, "Scaletor Live"), configparser.RawConfigParser()
    parser.read_string(menu_entry.desktop_entry(program, program.with_name("icon.png")))
    value = parser["Desktop Entry"]["Exec"].replace("%%", "%")
    unescaped = "\\".join(part.replace("\\n", "\n") for part in value.split("\\\\"))
    assert shlex.split(unescaped.replace("\\$", "$").replace("\\`", "`")) == [str(program)]


def test_the_applications_bank_is_listed_and_is_found_after_a_move(resources):
    (bank := resources / installation.BANKS / "Shipped.sf3").parent.mkdir()
    bank.touch()
    assert bank in banks.found()
    assert banks.named("/where/it/was/Shipped.sf3") == bank
    assert banks.named("/where/it/was/Other.sf3") == Path("/where/it/was/Other.sf3")


def test_advice_about_pip_says_that_the_application_has_none(resources, monkeypatch):
    assert "in place of the application" in installation.how_to_add("link")
    monkeypatch.setattr(sys, "frozen", False)
    assert installation.how_to_add("link") == "run: pip install link"
