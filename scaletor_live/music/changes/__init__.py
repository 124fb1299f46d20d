"""What the scale and the chord are, and what they will be next."""
