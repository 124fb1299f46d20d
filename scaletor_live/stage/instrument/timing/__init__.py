"""Where the beat comes from, and how the time between ticks is spent."""
