"""MIDI, OSC and the listener, on their way to becoming steps and keys."""
