"""A live performance: the launcher, and the processes that it keeps running."""
