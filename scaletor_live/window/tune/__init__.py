"""The parts of the Tune sheets: the chart as it is typed, its bars, and a section's settings."""
