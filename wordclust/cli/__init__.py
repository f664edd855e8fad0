"""Provide the `wordclust` command. A module of `commands` is loaded only when it is called."""

from collections.abc import Sequence
from importlib import import_module

from wordclust import __version__
from wordclust.cli.process import Parser, guarded, show_messages
from wordclust.runtime.reporting.errors import InputError

COMMANDS = {
    "run": "the whole pipeline: classes, dendrogram, perplexities and a report",
    "cluster": "put every word of a text into one of k classes",
    "apply": "replace a text's words by their classes, or add features for a tagger",
    "dendrogram": "draw a tree of frequent or named words",
    "similar": "list the words nearest to a word, by their contexts",
    "uses": "show the uses of a word or a phrase, with lines of context",
    "contrast": "show how two words differ, or which words two texts use differently",
    "phrases": "list the runs of words that stick together, such as new york",
    "lm": "train word, class and interpolated language models",
    "perplexity": "score text with a saved model or an ARPA file",
    "predict": "rank the words that could come next or fill a gap, with a model",
    "export": "write a model as an ARPA file, pruned or with new words",
    "score": "measure the quality of any tool's classes",
    "compare": "compare methods and numbers of classes in one table",
    "report": "write a page for exploring any tool's classes",
    "convert": "change the format of a class file, or cut it to fewer classes",
    "count": "save bigram counts, to cluster many times",
    "compile": "compile all the code now, for an image or a read-only install",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `wordclust` command with the arguments `argv`, and return its exit status.

    By default the arguments are those of this process.
    """
    return guarded("wordclust", _dispatch, argv)


def _dispatch(argv: list[str]) -> None:
    if not argv or argv[0] not in COMMANDS:
        _top_parser().parse_args(argv[:1] or ["--help"])
        raise InputError("name a command first; see wordclust --help")
    from wordclust.runtime.machine.process_state import one_blas_thread
    from wordclust.runtime.parallel.workers import workers

    name = argv[0]
    command = import_module(f"wordclust.cli.commands.{name}")
    parser = Parser(
        f"wordclust {name}",
        COMMANDS[name][0].upper() + COMMANDS[name][1:] + ".",
        f"example:\n  {command.EXAMPLE}",
    )
    command.add_arguments(parser)
    general = parser.add_argument_group("general")
    general.add_argument("--json", action="store_true", help="print one JSON object")
    general.add_argument("-q", "--quiet", action="store_true", help="no progress bars or notices")
    general.add_argument("--threads", type=int, metavar="N", help="cores to use (default: all)")
    general.add_argument("--seed", type=int, default=0, metavar="N", help="for random choices (0)")
    args = parser.parse_intermixed_args(argv[1:])
    args.command_line = ["wordclust", *argv]
    show_messages(not args.quiet)
    scheduler = getattr(args, "scheduler", None)
    with one_blas_thread(), workers(threads=args.threads, scheduler=scheduler):
        command.run(args)


def _top_parser() -> Parser:
    listing = "\n".join(f"  {name:<12}{summary}" for name, summary in COMMANDS.items())
    parser = Parser(
        "wordclust",
        f"Find word classes in plain text, draw them, and measure them.\n\ncommands:\n{listing}",
        "example:\n  wordclust run book.txt --tokenize --lowercase -o out\n\n"
        "Each command has its own --help.",
    )
    parser.add_argument("command", choices=COMMANDS, metavar="COMMAND", help="one of the above")
    parser.add_argument("--version", action="version", version=f"wordclust {__version__}")
    return parser
