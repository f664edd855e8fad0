"""This package counts n-grams, stores them in tries, and gives them probabilities.

A *symbol* is the number of a word or of a class, or of the sentence boundary, which is the last.
A *stream* is a text as an array of symbols. In the n-gram hw, h is the *history* and w the symbol
that is predicted. An n-gram's *suffix* is the n-gram without its first symbol.
"""
