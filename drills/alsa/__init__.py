"""Controllers and synths on ALSA's sequencer, in a small virtual machine."""
