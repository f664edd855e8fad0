"""`wordclust cluster` puts every word of a text into one of k classes."""

from argparse import ArgumentParser, Namespace
from typing import Any

import wordclust
from wordclust.classes.build import DEFAULT_K
from wordclust.classes.methods import DEFAULT_METHOD
from wordclust.cli.options.class_output import (
    add_class_output,
    check_class_output,
    write_class_output,
)
from wordclust.cli.options.inputs import (
    add_corpus,
    add_scheduler,
    check_paths,
    read_counted,
    read_like,
    reading_options,
)
from wordclust.cli.options.methods import add_method, check_k, method_options
from wordclust.files.archive import is_archive
from wordclust.formats.memberships import write_memberships
from wordclust.runtime.reporting.errors import InputError
from wordclust.text.reading import Reading
from wordclust.warm_up.ahead import compiling_meanwhile
from wordclust.warm_up.jobs import of_method

EXAMPLE = "wordclust cluster corpus.txt -k 200 -o classes.paths"


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser, counts=True)
    parser.add_argument(
        "-k",
        type=int,
        metavar="N",
        help=f"classes (default: {DEFAULT_K}, or as many as --init has)",
    )
    add_method(parser, DEFAULT_METHOD)
    parser.add_argument(
        "--keep", action="store_true", help="with --init: add the new words, and move no other"
    )
    add_class_output(parser)
    parser.add_argument("--memberships", metavar="FILE", help="save soft memberships as a table")
    parser.add_argument(
        "--temperature", type=float, metavar="T", help="above 1, memberships are softer (1)"
    )
    add_scheduler(parser)


def run(args: Namespace) -> None:
    check_class_output(args)
    if args.temperature is not None and args.memberships is None:
        raise InputError("--temperature applies only with --memberships")
    check_paths(args, args.output, args.memberships)
    options = {"method": args.method, "seed": args.seed, **method_options(args)}
    if args.keep:
        write_class_output(args, _extended(args, options))
        return
    with compiling_meanwhile(*of_method(args.method)):
        text = read_counted(args)
        check_k(args, text)
    if args.memberships is None:
        classes = wordclust.cluster_words(text, args.k, **options)
    else:
        temperature = 1.0 if args.temperature is None else args.temperature
        classes, shares = wordclust.cluster_words_softly(
            text, args.k, temperature=temperature, **options
        )
        write_memberships(classes.words, shares, args.memberships)
    write_class_output(args, classes)


def _extended(args: Namespace, options: dict[str, Any]) -> "wordclust.WordClasses":
    """Return the classes of `--init` with the text's new words added, as `--keep` asks."""
    if (classes := options.get("init")) is None:
        raise InputError("--keep needs the classes to keep; name them with --init")
    if idle := [
        name
        for name in ("effort", "spelling", "meaning", "memberships")
        if vars(args)[name] is not None
    ]:
        raise InputError(f"--{idle[0]} does not apply with --keep, which moves no word")
    if args.k not in (None, classes.k):
        raise InputError(f"--keep keeps the {classes.k:,} classes of --init, so leave out -k")
    if args.phrases and read_like(args, classes.reading).settings() != classes.reading.settings():
        raise InputError(
            "--keep reads the text as the classes of --init were read; leave out --phrases"
        )
    options = reading_options(args)
    if not any(map(is_archive, args.corpus)):  # those say for themselves how they were read
        options = Reading.from_settings(classes.settings).settings() | options
    return classes.extend(wordclust.read_counts(args.corpus, **options))
