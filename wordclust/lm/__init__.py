"""This package holds language models over words and over classes, and mixtures of them."""
