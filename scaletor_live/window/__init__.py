"""The window. It draws snapshots and sends steps, and holds nothing of the music itself."""

import os

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
