"""`wordclust perplexity` scores text with a saved model or an ARPA file."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator

import wordclust
from wordclust.cli.options.inputs import CORPUS_HELP, add_reading, check_paths, reading_options
from wordclust.cli.options.models import add_model, table_data
from wordclust.cli.output import as_json, show
from wordclust.files.atomic import STDOUT, write_pieces
from wordclust.text.reading import Reading
from wordclust.views.summaries import perplexity_text
from wordclust.views.terminal import printable
from wordclust.workflows.line_scores import LineScore, score_lines, sentences_with_lines

EXAMPLE = "wordclust perplexity model.npz new.txt --per-line"


def add_arguments(parser: ArgumentParser) -> None:
    add_model(parser)
    parser.add_argument(
        "corpus", nargs="+", metavar="TEXT", help=f"{CORPUS_HELP}; read as a saved model's text was"
    )
    rows = parser.add_mutually_exclusive_group()
    rows.add_argument(
        "--per-line",
        action="store_true",
        help="exactly one row for each line, with unseen words counted: for ranking and filtering",
    )
    rows.add_argument(
        "--sentences",
        action="store_true",
        help="a line for each sentence: perplexity, log10 probability, unseen words, and its text",
    )
    add_reading(parser, only=("tokenize", "lowercase", "phrases", "exact_tokens"))


def run(args: Namespace) -> None:
    check_paths(args)
    model = wordclust.load_model(args.model, encoding=args.encoding)
    options = reading_options(args)
    reading = Reading(**model.reading.settings() | options)
    if args.per_line:
        batches = score_lines(model, args.corpus, reading)
        write_pieces(STDOUT, _json_pieces(batches) if args.json else _table_pieces(batches))
    elif args.sentences and args.json:
        scores = sentences_with_lines(model, args.corpus, reading)
        show(args, {"sentences": [_sentence_data(*pair) for pair in scores]}, "")
    elif args.sentences:
        rows = (
            f"{each.perplexity:.2f}\t{each.log10_probability:.4f}\t{each.oov}\t{printable(each.text)}"
            for each in model.score_sentences(model.read(args.corpus, **options))
        )
        show(args, {}, "\n".join(rows))
    else:
        table = model.evaluate(model.read(args.corpus, **options))
        show(args, table_data(table), perplexity_text(table))


def _sentence_data(line: int, score: "wordclust.SentenceScore") -> dict[str, object]:
    with_oov = 10 ** (-score.log10_probability / score.tokens)
    return score._asdict() | {"line": line, "perplexity_with_oov": with_oov}


def _table_pieces(batches: Iterable[list[LineScore]]) -> Iterator[str]:
    header = "\t".join(LineScore._fields) + "\n"
    for batch in batches:  # the header waits, so that a text that is refused prints nothing
        yield header + "".join(
            f"{line}\t{score:.4f}\t{tokens}\t{oov}\t{perplexity:.2f}\t{printable(text)}\n"
            for line, score, tokens, oov, perplexity, text in batch
        )
        header = ""
    yield header


def _json_pieces(batches: Iterable[list[LineScore]]) -> Iterator[str]:
    opening, separator = '{"lines": [', ""
    for batch in batches:
        yield opening + separator + ", ".join(as_json(each._asdict()).rstrip() for each in batch)
        opening, separator = "", ", "
    yield opening + "]}\n"
