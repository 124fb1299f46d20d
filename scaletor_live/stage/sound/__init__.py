"""The sound process, which runs pyo."""
