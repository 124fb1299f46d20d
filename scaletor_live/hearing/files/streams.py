"""Finds the streams in a file, and whether it is whole: libsndfile would stop after the first, or sooner."""

import re
import zlib
from dataclasses import dataclass, field
from mmap import mmap
from typing import NamedTuple

Bytes = bytes | mmap

_OGG_PAGE, _OGG_HEADER, _FIRST_PAGE, _LAST_PAGE = b"OggS\0", 27, 2, 4
_BITS_REVERSED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
_MP3_START = re.compile(rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb]|ID3[\2-\4]\0|APETAGEX")
_PADDING = re.compile(rb"\0*")
_MPEG1_KILOBITS = 0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0
_MPEG2_KILOBITS = 0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0
_LONGEST_SMALL_TAG = 512  # bytes between frames or pages that need not be lost sound


class FileStream(NamedTuple):
    """A stretch of a file that is a sound file by itself, once `header` is put before it."""

    start: int
    stop: int
    header: bytes = b""


@dataclass
class FileLayout:
    streams: list[FileStream] = field(default_factory=list)
    is_whole: bool = True


def plain_layout(data: Bytes) -> FileLayout:
    """One stream. A recorder that dies leaves a WAV or an AIFF longer than its header says."""
    is_whole = True
    if data[:4] in (b"RIFF", b"FORM"):
        size = int.from_bytes(data[4:8], "little" if data[:4] == b"RIFF" else "big")
        is_whole = not size or len(data) - _after_tag(data, 8 + size) <= _LONGEST_SMALL_TAG
    return FileLayout([FileStream(0, len(data))], is_whole)


def ogg_layout(data: Bytes) -> FileLayout | None:
    if data[: len(_OGG_PAGE)] != _OGG_PAGE:
        return None
    starts, is_whole, at, flags = [0], True, 0, _FIRST_PAGE
    while (start := data.find(_OGG_PAGE, at)) >= 0:
        size = _ogg_page_size(data, start)
        is_whole &= bool(size) and start - at <= _LONGEST_SMALL_TAG
        at = start + (size or 1)
        if size:
            before, flags = flags, data[start + 5]
            if flags & _FIRST_PAGE and not before & _FIRST_PAGE:
                starts.append(start)
                is_whole &= bool(before & _LAST_PAGE)
    streams = [FileStream(*ends) for ends in zip(starts, [*starts[1:], len(data)], strict=True)]
    return FileLayout(streams, is_whole and bool(flags & _LAST_PAGE))


def _ogg_page_size(data: Bytes, at: int) -> int:
    """0 if it is cut or damaged. Ogg's checksum is zlib's with every bit in the opposite order."""
    sizes = at + _OGG_HEADER
    body = sizes + int.from_bytes(data[sizes - 1 : sizes])
    page = data[at : body + sum(data[sizes:body])].translate(_BITS_REVERSED)
    checksum = zlib.crc32(page[:22] + bytes(4) + page[26:], 0xFFFFFFFF) ^ 0xFFFFFFFF
    return len(page) * (checksum.to_bytes(4) == page[22:26])


class _Mp3Frame(NamedTuple):
    size: int
    kind: tuple[int, bool]  # the rate, and whether it is mono
    tag_at: int  # where a frame that holds no sound says how many frames follow

    @classmethod
    def at(cls, data: Bytes, at: int) -> "_Mp3Frame | None":
        head = data[at : at + 4]
        if len(head) < 4 or head[0] != 0xFF or head[1] & 0xE6 != 0xE2:
            return None
        version, is_mono = head[1] >> 3 & 3, head[3] >> 6 == 3
        is_mpeg1 = version == 3
        kilobits = (_MPEG1_KILOBITS if is_mpeg1 else _MPEG2_KILOBITS)[head[2] >> 4]
        rate = (44100, 48000, 32000, 0)[head[2] >> 2 & 3] * (1, 0, 2, 4)[version] // 4
        if not (kilobits and rate):
            return None
        size = (144_000 if is_mpeg1 else 72_000) * kilobits // rate + (head[2] >> 1 & 1)
        return cls(size, (rate, is_mono), ((36, 21) if is_mpeg1 else (21, 13))[is_mono])

    def promise(self, data: Bytes, at: int) -> int | None:
        """How many frames follow, if this is the header of a stream; 0 if it does not say."""
        tag = data[at + self.tag_at : at + self.tag_at + 12]
        if len(tag) < 12 or tag[:4] not in (b"Xing", b"Info"):
            return None
        return int.from_bytes(tag[8:]) * (tag[7] & 1)


def mp3_layout(data: Bytes) -> FileLayout | None:
    at = 0
    while (after := _after_tag(data, at)) > at:
        at = after
    if not _starts_mp3(data, at):
        return None
    layout, stray = FileLayout(), 0
    while found := _MP3_START.search(data, at):
        stray, at = stray + found.start() - at, found.start()
        if _starts_mp3(data, at):
            at = _add_mp3_stream(layout, data, at)
        elif (after := _after_tag(data, at)) > at:
            at = after
        else:
            at, stray = at + 1, stray + 1
    layout.is_whole &= at <= len(data) and stray + len(data) - at <= _LONGEST_SMALL_TAG * len(layout.streams)
    return layout


def _starts_mp3(data: Bytes, at: int) -> bool:
    """Any data holds bytes that look like one frame, but not like several in a row."""
    for _ in range(3):
        if not (frame := _Mp3Frame.at(data, at)):
            return False
        at += frame.size
    return True


def _add_mp3_stream(layout: FileLayout, data: Bytes, start: int) -> int:
    """Returns where it ends, which is beyond the file if its last frame is cut."""
    first = _Mp3Frame.at(data, start)
    assert first
    promised, count = first.promise(data, start), 0
    at = sound = start + first.size * (promised is not None)
    while (frame := _Mp3Frame.at(data, at)) and frame.kind == first.kind and frame.promise(data, at) is None:
        at, count = at + frame.size, count + 1
    stop = min(at, len(data))
    layout.is_whole &= count + 1 >= (promised or 0)  # some encoders count the header too
    if promised and count <= promised:
        layout.streams.append(FileStream(start, stop))
    elif count:
        layout.streams.append(FileStream(sound, stop, _mp3_header(data[start : start + 4], count)))
    return at


def _mp3_header(like: bytes, count: int) -> bytes:
    """Without one, libsndfile guesses the length from the first frame, and reads no further."""
    head = bytes([like[0], like[1] | 1, like[2] & 0x0F | 0x90, like[3]])  # roomy, and with no checksum
    frame = _Mp3Frame.at(head, 0)
    assert frame
    return (head.ljust(frame.tag_at, b"\0") + b"Xing\0\0\0\1" + count.to_bytes(4)).ljust(frame.size, b"\0")


def _after_tag(data: Bytes, at: int) -> int:
    """Tags can hold pictures, and so any bytes at all."""
    head = data[at : at + 32].ljust(32, b"\0")
    if head.startswith(b"ID3"):
        at += 10 + sum((byte & 0x7F) << 7 * place for place, byte in enumerate(head[9:5:-1]))
        at += 10 * bool(head[5] & 0x10)
    elif head.startswith(b"APETAGEX"):
        at += 32 + int.from_bytes(head[12:16], "little") * bool(head[23] & 0x20)
    padding = _PADDING.match(data, at)
    return max(at, padding.end()) if padding else at
