"""This package finds and opens the sources of text: files, folders, named corpora and Python."""
