"""Presets: their files, their identities and the shelf that they stand on."""
