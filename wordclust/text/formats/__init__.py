"""This package detects a text file's format and reads it. `known.py` lists the formats."""
