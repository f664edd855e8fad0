"""Compile inner loops with Numba, and keep their machine code between runs."""
