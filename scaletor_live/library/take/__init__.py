"""Takes: their journals, their indexes and their folders."""
