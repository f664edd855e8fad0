"""One format of text a module, and how to tell which a file has. `known.py` lists them.

To add a format:

1. Write its reader in a new module here, from a file's lines to `Record`s. `jsonl.py` is the model;
   `records.py` and `fields.py` have what readers share.
2. Give it a row in `FORMATS`, in `known.py`, and its name in `INPUT_FORMATS`, in `text/reading.py`.
3. If its first lines can give it away, add a function to `_DETECTORS`, in `detect.py`.

A format that is binary, or has tags, also needs a branch in `text/sources/files.py`, as Parquet and
CoNLL have.
"""
