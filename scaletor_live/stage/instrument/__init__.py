"""The instrument process: inputs become steps, the session plays, and events and snapshots go out."""
