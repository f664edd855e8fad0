"""Words as points: context vectors, distances between them, and maps of them."""
