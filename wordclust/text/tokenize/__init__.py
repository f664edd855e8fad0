"""Raw prose to sentences of tokens. `prose.py` drives the other modules."""
