"""The ports process, which owns every MIDI port."""
