"""Parts and books to print, from presets, set lists and takes."""
