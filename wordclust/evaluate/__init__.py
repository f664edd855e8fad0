"""How good classes are, and which method and k to choose."""
