"""Scaletor Live, the instrument. Its interface is the command line, the control addresses and the files.

Nothing in this package is public Python; the library to build on is `scaletor_engine`.
"""
