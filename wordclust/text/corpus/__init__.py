"""A whole text in memory, with its tags and its held-out parts."""
