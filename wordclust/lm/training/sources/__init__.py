"""This package counts what a mixture learns from: a text, base models, or both."""
