"""Where text comes from: files, folders, named corpora and Python."""
