"""N-grams: counting them, the trie that holds them, Kneser-Ney, and back-off listings."""
