"""`wordclust count` counts a text's bigrams, and can save them."""

from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.cli.options.inputs import add_corpus, add_scheduler, check_paths, read_counted
from wordclust.cli.output import show

EXAMPLE = "wordclust count corpus.txt -o counts.npz"


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser, counts=True)
    parser.add_argument("-o", "--output", metavar="FILE.npz", help="where to save the counts")
    add_scheduler(parser)


def run(args: Namespace) -> None:
    check_paths(args, args.output)
    counts = read_counted(args).counts
    if args.output is not None:
        wordclust.save_counts(counts, args.output)
    sizes = {
        "tokens": counts.tokens,
        "types": len(counts.words),
        "bigrams": counts.compact_matrix.nnz,
    }
    summary = "tokens: {tokens:,}; different words: {types:,}; different bigrams: {bigrams:,}"
    show(args, sizes, summary.format(**sizes))
