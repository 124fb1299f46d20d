"""The handles of the controls, by topic. Tracks and voices declare their own."""
