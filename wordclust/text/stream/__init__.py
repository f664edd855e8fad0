"""Documents as a stream of numbers, and the checks that give notices about it."""
