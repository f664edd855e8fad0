"""One format of text a module, and how to tell which a file has. `known.py` lists them."""
