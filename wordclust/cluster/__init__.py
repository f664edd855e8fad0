"""This package holds the clustering algorithms, one to a module or subpackage.

Each takes arrays and returns a result with named fields. None knows of strings or files.
"""
