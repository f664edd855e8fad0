"""One module a subcommand, with its `EXAMPLE`, `add_arguments(parser)` and `run(args)`."""
