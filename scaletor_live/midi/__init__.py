"""The instrument in MIDI: its notes as bytes and files, a keyboard, and an outside clock."""
