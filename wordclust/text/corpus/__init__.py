"""This package holds a whole text in memory, with its tags, passages and held-out parts."""
