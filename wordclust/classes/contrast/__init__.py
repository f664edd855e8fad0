"""Contrast two words, or two texts, by the classes of the words on each side."""
