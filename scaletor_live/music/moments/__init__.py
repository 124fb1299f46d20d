"""Presets, scenes and captures, and how they are stored."""
