"""Set lists: their files, and the presets that their entries mean."""
