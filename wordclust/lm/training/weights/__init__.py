"""This package sets the weights of a mixture and of its caches. `fit.py` gives the steps."""
