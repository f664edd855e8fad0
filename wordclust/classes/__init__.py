"""Word classes and trees of words, and the table of the methods that make them."""
