"""Sampled instruments: the programs of a SoundFont, and the source that plays them."""
