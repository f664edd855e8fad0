"""Each subcommand is a module here, with `EXAMPLE`, `add_arguments(parser)` and `run(args)`."""
