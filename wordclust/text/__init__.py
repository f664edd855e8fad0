"""This package reads text from its sources into tokens, a vocabulary, a corpus and its counts."""
