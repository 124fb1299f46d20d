"""A field of spins, and the tracks that pull on it."""
