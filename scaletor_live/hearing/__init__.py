"""Finds the notes in sound. It is all a function of samples, and touches no device."""
