"""A piece from its count-in to its ending."""
