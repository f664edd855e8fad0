"""`wordclust compile` compiles every kernel ahead of its first use."""

from argparse import ArgumentParser, Namespace

from wordclust.cli.output import show
from wordclust.runtime.compiling.jit import compiled_kernels
from wordclust.warm_up.ahead import compile_all

EXAMPLE = "wordclust compile --quiet"


def add_arguments(parser: ArgumentParser) -> None:
    """Add nothing, since this command has only the options that all commands share."""


def run(args: Namespace) -> None:
    compile_all()
    kernels = len(compiled_kernels())
    show(args, {"kernels": kernels}, f"{kernels} kernels are compiled for this processor")
