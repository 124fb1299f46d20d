"""What the instrument opens with, saves and records."""
