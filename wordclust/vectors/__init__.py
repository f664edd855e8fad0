"""This package turns words into vectors, measures distances between them, and maps them by MDS."""
