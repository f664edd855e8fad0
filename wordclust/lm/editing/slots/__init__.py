"""Replace each slot of a back-off model, such as $CONTACT, by its members.

`members.py` checks and indexes the members. `readings.py` gives the exact probability of some
words. `candidates.py` proposes n-grams, and `fill.py` keeps those that are worth the most.
"""
