"""Caches of the recent text. `caching.py` has their formula."""
