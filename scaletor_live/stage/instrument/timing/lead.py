"""How far ahead of stage time the notes are worked out."""

LEAD_SECONDS = 0.06
"""The longest hiccup that cannot be heard."""
LONG_LEAD_SECONDS = 0.2
"""While a field is large, or slow work on another thread holds the interpreter now and then."""
