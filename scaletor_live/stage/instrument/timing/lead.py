"""How far ahead of stage time the notes are worked out."""

LEAD_SECONDS = 0.045
"""The longest hiccup that cannot be heard, as in a recall under load. One block of sound is added to it."""
LONG_LEAD_SECONDS = 0.2
"""While a field is large, or slow work on another thread holds the interpreter now and then."""
