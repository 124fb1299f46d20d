"""The parts of the window. Each has `draw(ui, box)`, and `shows(ui)`: all that its picture depends on."""
