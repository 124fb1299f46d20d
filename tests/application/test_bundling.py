"""What the build lets in, refuses and writes."""

import io
import struct
import subprocess
import sys
from importlib.metadata import Distribution, distribution

import pygame
import pytest

from bundling import BuildError, contents, icons, macos, notices
from bundling.contents import Item
from tests.support import ROOT


def package(folder, licence):
    (info := folder / "thing-1.dist-info").mkdir()
    (info / "METADATA").write_text(f"Name: thing\nVersion: 1\n{licence}\n")
    (info / "RECORD").write_text("thing.py,,\nthing-1.dist-info/COPYING,,\n")
    (info / "COPYING").write_text("Copyright A. Maker")
    (folder / "thing.py").touch()
    return [Item("thing", str(folder / "thing.py"), "PYMODULE")], [Distribution.at(info)]


@pytest.mark.parametrize(
    "licence",
    [
        "License-Expression: GPL-2.0-or-later",
        "License-Expression: MIT AND AGPL-3.0-only",
        "License: GPLv3",
        "Classifier: License :: OSI Approved :: GNU General Public License v2 (GPLv2)",
        "Summary: It names no licence",
    ],
)
def test_a_package_under_the_gpl_or_under_no_licence_fails_the_build_only_if_it_is_in(tmp_path, licence):
    items, installed = package(tmp_path, licence)
    with pytest.raises(BuildError, match="thing"):
        notices.notices(items, installed)
    assert "thing 1" not in notices.notices([], installed)


@pytest.mark.parametrize(
    "licence",
    [
        "License-Expression: LGPL-3.0-only",
        "Classifier: License :: OSI Approved :: GNU Library or Lesser General Public License (LGPL)",
    ],
)
def test_a_package_under_the_lgpl_is_named_as_such_with_its_notice_and_source(tmp_path, licence):
    preface, _, rest = notices.notices(*package(tmp_path, licence)).partition("====")
    assert "thing" in preface and "Copyright A. Maker" in rest and "/thing/1/" in rest


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("libreadline.so.8", "BINARY"),
        ("lib-dynload/readline.cpython-312-x86_64-linux-gnu.so", "EXTENSION"),
        ("link.cp312-win_amd64.pyd", "EXTENSION"),
        ("imageio_ffmpeg\\binaries\\ffmpeg-win-x86_64-v7.1.exe", "DATA"),
        ("pygame/freesansbold.ttf", "DATA"),
    ],
)
def test_a_file_under_the_gpl_fails_the_build(name, kind):
    with pytest.raises(BuildError, match="GPL"):
        notices.notices([Item(name, "", kind)], [])


def test_a_native_library_goes_in_only_with_a_notice():
    assert "Ross Bencina" in notices.notices([Item("pyo\\portaudio.dll", "", "BINARY")], [])
    with pytest.raises(BuildError, match=r"libstranger.*not known"):
        notices.notices([Item("libstranger.so.1", "", "BINARY")], [])


def test_the_texts_to_which_the_preface_points_are_there():
    installed = [distribution("soxr"), distribution("verovio")]
    items = [Item(each.name, str(each.locate_file(f"{each.name}/__init__.py")), "") for each in installed]
    text = notices.notices(items, installed)
    assert "Version 2.1, February 1999" in text and text.count("Version 3, 29 June 2007") >= 2


@pytest.mark.parametrize(
    ("source", "platform", "is_wanted"),
    [
        ("/lib/x86_64-linux-gnu/libasound.so.2", "linux", False),
        ("/usr/lib64/libstdc++.so.6", "linux", False),
        ("/usr/lib/x86_64-linux-gnu/libffi.so.8", "linux", True),
        ("/usr/lib/libpython3.12.so.1.0", "linux", True),
        ("/build/lib/python3.12/site-packages/pyo.libs/libasound-147da967.so.2.0.0", "linux", True),
        ("C:\\Windows\\System32\\ucrtbase.dll", "win32", False),
        ("C:\\build\\pygame\\portmidi.dll", "win32", False),
        ("C:\\build\\pyo\\portmidi.dll", "win32", True),
    ],
)
def test_what_belongs_to_the_system_or_is_unused_is_left_out(source, platform, is_wanted):
    assert bool(contents.wanted([Item("", source, "BINARY")], platform)) is is_wanted


def test_each_entry_of_the_windows_icon_is_a_picture_of_its_size():
    data = icons.ico()
    entries = list(struct.iter_unpack("<BB6xII", data[6 : 6 + 16 * data[4]]))
    for width, height, length, start in entries:
        assert pygame.image.load(io.BytesIO(data[start : start + length])).size == (
            width or 256,
            height or 256,
        )
    assert sum(entries[-1][2:]) == len(data)


def test_the_chunks_of_the_macos_icon_fill_it():
    data, place, widths = icons.icns(), 8, {}
    assert struct.unpack_from(">4sI", data) == (b"icns", len(data))
    while place < len(data):
        kind, length = struct.unpack_from(">4sI", data, place)
        widths[kind] = pygame.image.load(io.BytesIO(data[place + 8 : place + length])).width
        place += length
    assert (widths[b"ic07"], widths[b"ic10"], place) == (128, 1024, len(data))


def test_on_macos_it_is_signed_with_the_right_to_the_microphone(tmp_path, monkeypatch):
    commands = []
    monkeypatch.setattr(subprocess, "call", commands.append)
    macos.sign(tmp_path / "a.app", "-", tmp_path)
    [command] = commands
    assert "com.apple.security.device.audio-input" in command[command.index("--entitlements") + 1].read_text()
    assert macos.info("1")["NSMicrophoneUsageDescription"]


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [(["--bank", "a.sf2"], "its credit"), (["--bank", "a.sf2", "--bank-credit", "a.txt"], "no file")],
)
def test_a_bad_request_is_refused_before_any_work(tmp_path, flags, complaint):
    command = [sys.executable, ROOT / "scripts" / "build-app", "--work", tmp_path / "work", *flags]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 2 and complaint in done.stderr and not (tmp_path / "work").exists()
