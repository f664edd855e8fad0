"""This package adapts a mixture to the recent text with caches. `caching.py` has their formula."""
