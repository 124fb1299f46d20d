"""Finding scales by a description in plain words."""
