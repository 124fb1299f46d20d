"""The instrument itself. It is handed time and chance, and touches no device or file."""
