"""Bytes in and out: streams, decoding, atomic writing, and the container of our binary files."""
