"""What counts as a large field."""

_MOST_DIVISIONS_OF_A_SMALL_FIELD = 21


def is_large(divisions: int) -> bool:
    """Going once through all its scales takes milliseconds, which the music would hear as a hiccup."""
    return divisions > _MOST_DIVISIONS_OF_A_SMALL_FIELD
