"""Has freed memory go back to the system. Only GNU's allocator has to be told."""

import ctypes
import sys
import threading
import time

_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8
_TRIM_SECONDS = 2.0
_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None


def return_large_blocks_at_once() -> None:
    """Or after a large field, each thread's heap would keep up to 64 MB."""
    if set_option := getattr(_LIBC, "mallopt", None):
        set_option(_ARENA_MAX, 1)
        set_option(_MMAP_THRESHOLD, 1 << 20)
        set_option(_TRIM_THRESHOLD, 2 << 20)


def return_gaps_now_and_then() -> None:
    """Not for a process with an audio thread, which might have to wait for the heap."""

    def go_on() -> None:
        while trim:
            time.sleep(_TRIM_SECONDS)
            trim(0)

    trim = getattr(_LIBC, "malloc_trim", None)
    threading.Thread(target=go_on, daemon=True).start()
