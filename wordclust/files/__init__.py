"""This package reads and writes files: streams, compression, encodings and binary archives."""
