"""Language models over words, over classes, and interpolated."""
