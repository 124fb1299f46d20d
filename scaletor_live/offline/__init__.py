"""The instrument without devices: renders, searches and the first-run demonstration."""
