"""Run work on several threads, or on a Dask cluster."""
