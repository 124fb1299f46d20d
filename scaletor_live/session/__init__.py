"""A performance without devices: the instrument with its files, its set list and its undo."""
