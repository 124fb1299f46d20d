"""The icon in each system's format. Those of Windows and macOS are lists of PNG files."""

import io
import struct
import sys
from pathlib import Path

import pygame

from scaletor_live.window.icon import icon

_ON_WINDOWS = 16, 24, 32, 48, 64, 256
_ON_MACOS = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512, b"ic10": 1024}
_MACOS_MARGIN = 0.1  # that the Dock's other icons leave on each side
_ICO_HEADER, _ICO_ENTRY = struct.Struct("<3H"), struct.Struct("<4B2H2I")


def png(size: int, margin: float = 0) -> bytes:
    surface, inset = pygame.Surface((size, size), pygame.SRCALPHA), round(margin * size)
    surface.blit(icon(size - 2 * inset), (inset, inset))
    pygame.image.save(surface, file := io.BytesIO(), "png")
    return file.getvalue()


def ico() -> bytes:
    images = {size: png(size) for size in _ON_WINDOWS}
    table, offset = _ICO_HEADER.pack(0, 1, len(images)), _ICO_HEADER.size + _ICO_ENTRY.size * len(images)
    for size, image in images.items():
        table += _ICO_ENTRY.pack(size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    return table + b"".join(images.values())


def icns() -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return kind + struct.pack(">I", 8 + len(data)) + data

    return chunk(b"icns", b"".join(chunk(kind, png(size, _MACOS_MARGIN)) for kind, size in _ON_MACOS.items()))


def for_program(folder: Path) -> str | None:
    """Writes this system's file. A Linux program has no place for one."""
    formats = {"win32": ("icon.ico", ico), "darwin": ("icon.icns", icns)}
    if sys.platform not in formats:
        return None
    name, make = formats[sys.platform]
    (folder / name).write_bytes(make())
    return str(folder / name)
