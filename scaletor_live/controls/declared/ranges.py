"""Ranges and limits that several controls and files share."""

from ..kinds import Number, Taper

SHARE = Number(0, 1)
GAIN = Number(-100, 100, Taper.SIGNED_SQUARE, reach=5)
REACH = Number(0.1, 100, Taper.LOG, decimals=1)  # of a fader
TEMPI = Number(20, 300, decimals=0)
BEATS = Number(0, 4096, notches=(0, 1, 2, 4, 8, 16, 32, 64, 128, 256))
PACE = Number(0.25, 2, notches=(0.25, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 2))
MOST_BARS = 100_000
MOST_ENTRIES = 1000
MOST_SLOTS = 100_000
