"""Drills on the stacks that players own, stood up on a Debian machine. They are too slow for every commit."""
