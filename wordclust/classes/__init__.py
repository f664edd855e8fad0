"""Word classes and trees of words, and the methods that make them."""
