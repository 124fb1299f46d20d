"""The controls of one tuning, their values, and those that are on their way."""
