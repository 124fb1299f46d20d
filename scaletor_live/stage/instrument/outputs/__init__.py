"""Events, snapshots and notices, on their way to the other processes."""
