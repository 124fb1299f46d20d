"""The synthesiser: one pyo graph, run live on a device or offline block by block."""
