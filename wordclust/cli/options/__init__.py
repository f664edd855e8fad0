"""These modules define the arguments that several commands share, and pass them to the library."""
