"""Builds the application. `scripts/build-app` runs it, in an environment that holds nothing else."""


class BuildError(Exception):
    """Shown as it is, without a traceback."""
