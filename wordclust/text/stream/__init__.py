"""This package turns documents into streams of word numbers, and checks how they were read."""
