"""The built application, on a Linux that has no Python and on Wine."""
