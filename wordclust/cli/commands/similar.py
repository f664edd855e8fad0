"""`wordclust similar` lists the words that are used most like the given ones."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import wordclust
from wordclust.classes.contexts.options import VECTOR_DEFAULTS
from wordclust.classes.contexts.similar import DEFAULT_NEIGHBOURS, asked_tokens
from wordclust.cli.options.inputs import add_corpus, check_paths, read_counted
from wordclust.cli.options.lists import word_list
from wordclust.cli.options.methods import add_options, method_options
from wordclust.cli.output import refuse_other_than_csv, show
from wordclust.cli.process import typed_text
from wordclust.files.atomic import write_text
from wordclust.files.streams import STDIN
from wordclust.formats import similar_words
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.text.sources.named import is_corpus_name
from wordclust.views.terminal import aligned
from wordclust.warm_up.ahead import compiling_meanwhile
from wordclust.warm_up.jobs import of_vectors

EXAMPLE = "wordclust similar corpus.txt friday --lowercase --top 6"


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser, counts=True)
    parser.add_argument("word", nargs="?", metavar="WORD", help="a word or a phrase of the corpus")
    words: dict[str, Any] = {"type": word_list, "metavar": "A,B", "action": "extend"}
    parser.add_argument("--like", **words, help="in place of WORD: find words like all of these")
    parser.add_argument("--unlike", **words, help="and unlike these")
    parser.add_argument(
        "--top",
        type=int,
        default=DEFAULT_NEIGHBOURS,
        metavar="N",
        help=f"how many words to list (default: {DEFAULT_NEIGHBOURS})",
    )
    parser.add_argument("--counts", action="store_true", help="also print each word's count")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write the words and their counts as CSV instead"
    )
    add_options(parser, VECTOR_DEFAULTS)


def run(args: Namespace) -> None:
    asked = _take_words(args)
    options = method_options(args)
    refuse_other_than_csv(args.output)
    check_paths(args, args.output)
    with compiling_meanwhile(*of_vectors(options)):
        words = [*(args.like or [asked]), *(args.unlike or ())]
        text, like, unlike = asked_tokens(read_counted(args, words), asked, args.unlike)
    found = wordclust.similar_words(text, like, args.top, unlike=unlike, seed=args.seed, **options)
    if not found:
        named = repr(asked) if args.like is None else ", ".join(map(repr, asked))
        notice(f"no other word shares a context with {named}, or none is common enough to list")
    counts = text.vocabulary.counts_of([word for word, _ in found]).tolist()
    listed = [each._asdict() | {"count": count} for each, count in zip(found, counts, strict=True)]
    rows = [
        [each["word"], f"{each['similarity']:.3f}", *[f"{each['count']:,}"] * args.counts]
        for each in listed
    ]
    if args.output is not None:
        write_text(args.output, similar_words.dump(found, counts, text.counts.is_estimated))
    show(args, {"neighbours": listed}, aligned(rows) if args.output is None else "")


def _take_words(args: Namespace) -> str | list[str]:
    """Return the words of `--like`, or else remove WORD from `args.corpus` and return it."""
    args.corpus += [] if args.word is None else [args.word]
    if args.like is None and len(args.corpus) == 1:
        raise InputError("name a WORD after the corpus, or several words with --like A,B")
    asked = typed_text(args.corpus.pop()) if args.like is None else args.like
    last = args.corpus[-1]
    is_source = last == STDIN or is_corpus_name(last) or Path(last).exists()
    if len(args.corpus) > 1 and not is_source:
        raise InputError(
            f"there is no file {last}; give either one WORD, or all the words as --like A,B"
        )
    return asked
