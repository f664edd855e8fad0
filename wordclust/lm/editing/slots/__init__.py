"""Replace each slot of a back-off model, such as $CONTACT, by its members.

`members.py` checks and indexes the members. `readings.py` gives the exact probability of some
words, and `fill.py` chooses the n-grams that come closest to those probabilities.
"""
