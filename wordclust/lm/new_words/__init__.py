"""This package adds words to a trained model, with no further training.

A new word behaves like its *example words*: known words that the user names, or else known words
of similar spelling. It passes through these modules in turn:

    adding.py       checks the request, and puts the word in the vocabulary
    by_spelling.py  finds example words for it, if the user gave none
    symbol_map.py   says which known symbols stand in for it in a history
    gains.py        says how likely it is after each word
    scoring.py      wraps the trained mixture, so that it scores the new word too
    bigrams.py      chooses the bigrams that an ARPA file needs for it
"""
