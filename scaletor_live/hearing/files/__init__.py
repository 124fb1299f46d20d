"""Reads sound files: libsndfile takes those that it knows, and ffmpeg, if it is there, the rest."""
