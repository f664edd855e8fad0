"""`wordclust uses` shows the uses of a word or phrase, with lines of context."""

from argparse import ArgumentParser, Namespace

from wordclust.classes.build import DEFAULT_K
from wordclust.classes.uses import UseFinder, classes_for_uses
from wordclust.cli.options.inputs import (
    add_class_format,
    add_corpus,
    check_paths,
    read_classes,
    reading_options,
)
from wordclust.cli.output import refuse_other_than_csv, show
from wordclust.cli.process import typed_text
from wordclust.files.atomic import write_text
from wordclust.runtime.reporting.errors import require_at_least
from wordclust.text.corpus.corpus import load_corpus
from wordclust.text.corpus.quoting import evenly, phrase_of, quoted
from wordclust.text.reading import Reading
from wordclust.text.vocabulary import make_reading
from wordclust.views.concordance import fitted, line_data, uses_csv, uses_text

EXAMPLE = "wordclust uses book.txt her --tokenize --lowercase"

_EXAMPLES = 5


def add_arguments(parser: ArgumentParser) -> None:
    add_corpus(parser)
    parser.add_argument("word", type=typed_text, metavar="WORD", help="a word or a phrase")
    parser.add_argument(
        "--classes", metavar="FILE", help=f"any tool's (default: {DEFAULT_K} from this text)"
    )
    add_class_format(parser)
    parser.add_argument(
        "--examples",
        type=int,
        default=_EXAMPLES,
        metavar="N",
        help=f"lines of context for each use (default: {_EXAMPLES})",
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="also write all the lines as CSV, with their uses"
    )


def run(args: Namespace) -> None:
    require_at_least("--examples", args.examples, 0)
    refuse_other_than_csv(args.output)
    check_paths(args, args.output)
    classes = read_classes(args, args.classes) if args.classes else None
    recorded = Reading.from_settings(classes.settings if classes else {}).settings()
    corpus = load_corpus(args.corpus, make_reading(**recorded | reading_options(args)))
    phrase = phrase_of(corpus, args.word)
    if classes is None:
        classes = classes_for_uses(corpus, args.seed)
    uses = UseFinder(corpus, classes).uses(phrase)
    if args.output is not None:
        write_text(args.output, uses_csv(corpus, len(phrase), uses))
    lines = [quoted(corpus, evenly(use.starts, args.examples), len(phrase)) for use in uses]
    data = {
        "count": sum(len(use.starts) for use in uses),
        "uses": [
            {
                "share": use.share,
                "like": use.like,
                "left": use.left,
                "right": use.right,
                "examples": [str(fitted(line)) for line in own],
                "lines": list(map(line_data, own)),
            }
            for use, own in zip(uses, lines, strict=True)
        ],
    }
    show(args, data, uses_text(phrase, uses, lines))
