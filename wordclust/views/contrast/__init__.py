"""Show contrasts of two words or two texts: as text, as data for JSON and CSV, and as a picture."""
