"""From files to numbers: sources, decoding, tokenising, the vocabulary, the corpus, its counts."""
