"""`wordclust predict` ranks the words that could come next or fill a gap."""

from argparse import ArgumentParser, Namespace

import wordclust
from wordclust.cli.options.inputs import check_paths
from wordclust.cli.options.lists import word_list
from wordclust.cli.options.models import add_model
from wordclust.cli.output import show
from wordclust.cli.process import typed_text
from wordclust.lm.model.decoding import START
from wordclust.lm.model.language_model import GAP
from wordclust.runtime.reporting.errors import InputError, require_at_least
from wordclust.runtime.reporting.progress import notice
from wordclust.views.terminal import aligned

EXAMPLE = 'wordclust predict model.npz "we meet _ friday" --among on,in,at'

_TOP = 10


def add_arguments(parser: ArgumentParser) -> None:
    add_model(parser)
    parser.add_argument("--encoding", metavar="NAME", help="of an ARPA file that is not UTF-8")
    parser.add_argument(
        "sentence",
        metavar="SENTENCE",
        type=typed_text,
        help="with _ for the gap; or for --next, its start",
    )
    parser.add_argument("--next", action="store_true", help="rank the words that could come next")
    parser.add_argument(
        "--prefix", type=typed_text, default="", metavar="TEXT", help="with --next: how it begins"
    )
    parser.add_argument(
        "--among", type=word_list, metavar="A,B", help="the candidates (default: every word)"
    )
    parser.add_argument(
        "--top",
        type=int,
        metavar="N",
        help=f"how many to show (default: {_TOP}, or all of --among)",
    )


def run(args: Namespace) -> None:
    check_paths(args)
    top = _TOP if args.top is None and args.among is None else args.top
    if args.prefix and not args.next:
        raise InputError("--prefix applies only with --next")
    model = wordclust.load_model(args.model, encoding=args.encoding)
    *before, last = args.sentence.split() or [""]
    if args.next and GAP in before:
        raise InputError(f"--next predicts after the last word; to fill the {GAP}, leave it out")
    if args.next:
        candidates = _next_words(
            model, " ".join(before) if last == GAP else args.sentence, top, args
        )
    else:
        candidates = model.predict(args.sentence, args.among, top=top)
        if last == GAP and not model.reading.continuous:
            notice(f"the sentence is taken to end at the {GAP}; for the next word, use --next")
    rows = [(word, f"{probability:.4g}") for word, probability in candidates]
    show(args, {"candidates": [each._asdict() for each in candidates]}, aligned(rows, left=2))


def _next_words(
    model: "wordclust.LanguageModel", history: str, top: int | None, args: Namespace
) -> list["wordclust.Candidate"]:
    if args.among is None:
        return model.next_words(history, top, args.prefix)
    require_at_least("--top", 1 if top is None else top, 1)
    among = set(model.candidates(args.among, refused=[START]).tolist())
    ranked = model.next_words(history, None, args.prefix)
    return [each for each in ranked if model.symbols.ids.get(each.word) in among][:top]
