"""Bigram counts, made here or on a cluster."""
