from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.cli.options.inputs import CORPUS_HELP, add_reading, check_paths, reading_options
from wordclust.cli.options.models import table_data
from wordclust.cli.output import show
from wordclust.views.summaries import perplexity_text
from wordclust.views.terminal import printable

EXAMPLE = "wordclust perplexity model.npz new.txt --sentences"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="saved by wordclust lm -o")
    parser.add_argument(
        "corpus", nargs="+", metavar="TEXT", help=f"{CORPUS_HELP}; read as the training text was"
    )
    parser.add_argument(
        "--sentences",
        action="store_true",
        help="a line for each sentence: perplexity, log10 probability, unseen words, and its text",
    )
    add_reading(parser, only=())


def run(args: Namespace) -> None:
    check_paths(args)
    model = wordclust.load_model(args.model)
    text = model.read(args.corpus, **reading_options(args))
    if args.sentences:
        scores = list(model.score_sentences(text))
        lines = (
            f"{each.perplexity:.2f}\t{each.log10_probability:.4f}\t{each.oov}\t{printable(each.text)}"
            for each in scores
        )
        show(args, {"sentences": [each._asdict() for each in scores]}, "\n".join(lines))
    else:
        table = model.evaluate(text)
        show(args, table_data(table), perplexity_text(table))
