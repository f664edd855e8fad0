"""This package holds word classes and trees of words, and the methods that make them."""
