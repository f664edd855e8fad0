"""This package splits raw prose into sentences and tokens. `prose.py` is the entry point."""
