"""A player's files: presets, set lists, moves, sequences, takes and the last state."""
