"""What a control is: its kind of value, and the steps that set it."""
