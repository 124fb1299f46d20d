"""What stands over the screen for a moment: a question, a menu, or a number that is being typed."""
