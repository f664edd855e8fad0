"""The arguments that several commands share, and their passage to the library."""
