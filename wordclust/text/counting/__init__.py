"""This package counts bigrams, on this machine or on a Dask cluster."""
