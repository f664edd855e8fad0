"""From files to numbers: sources, tokenising, the vocabulary, the corpus, its counts."""
