"""`wordclust lm` trains a language model, and measures, saves or exports it."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import wordclust
from wordclust.classes.methods import DEFAULT_METHOD
from wordclust.cli.options.inputs import (
    CORPUS_HELP,
    USUAL_OPTIONS,
    add_reading,
    add_scheduler,
    check_paths,
    inherit_phrases,
    read_classes,
    read_corpus,
    read_held_out,
    read_like,
    reading_options,
)
from wordclust.cli.options.lists import weight_list
from wordclust.cli.options.methods import add_method, method_options
from wordclust.cli.options.models import (
    add_arpa_options,
    add_model_options,
    check_arpa_options,
    write_and_show,
)
from wordclust.cli.process import typed_text
from wordclust.formats.arpa.edits import Edits
from wordclust.lm.export.approximate import check_budget
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.held_out import mention_overlap
from wordclust.text.reading import UNKNOWN, Reading
from wordclust.warm_up.ahead import compiling_meanwhile
from wordclust.warm_up.jobs import SCORING, of_method

EXAMPLE = "wordclust lm train.txt --dev dev.txt --test test.txt -o model.npz"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("corpus", nargs="*", metavar="TRAIN", help=CORPUS_HELP)
    parser.add_argument(
        "--base",
        action="append",
        default=[],
        metavar="FILE",
        help="an ARPA file or saved model to improve, or to adapt to TRAIN; may be repeated",
    )
    add_reading(parser, only=(*USUAL_OPTIONS, "exact_tokens"))
    parser.add_argument("--test", action="append", metavar="TEXT", help="text to measure on")
    parser.add_argument(
        "--dev",
        action="append",
        metavar="TEXT",
        help="text to fit the weights on (default: a tenth of TRAIN, held out for a while)",
    )
    parser.add_argument(
        "--classes", action="append", default=[], metavar="FILE", help="any tool's; may be repeated"
    )
    add_model_options(parser)
    parser.add_argument(
        "--weights",
        type=weight_list,
        metavar="X,Y",
        help="mix by these weights, with no new classes: TRAIN's, then each base's",
    )
    parser.add_argument("--cache", action="store_true", help="add caches of the recent text")
    add_method(parser, DEFAULT_METHOD)
    parser.add_argument("-o", "--output", metavar="MODEL.npz", help="save the model")
    add_arpa_options(parser)
    add_scheduler(parser)


def run(args: Namespace) -> None:
    if not (args.corpus or args.base):
        raise InputError("give text to train on, or a model in --base, or both")
    if not (args.test or args.output or args.arpa or args.mixed_arpa):
        raise InputError("there is nothing to do; give --test, -o or --arpa, or --mixed-arpa")
    if args.cache and not (args.test or args.output):
        raise InputError("an ARPA file cannot hold caches; with --cache, give --test or -o")
    check_arpa_options(args)
    check_paths(args, args.output, args.arpa, args.mixed_arpa)
    names = [Path(path).name for path in args.classes]
    names = names if len(set(names)) == len(names) else args.classes
    files = zip(names, args.classes, strict=True)
    classes = {typed_text(name): read_classes(args, path) for name, path in files}
    options = method_options(args)
    only_arpa = not (args.test or args.output or args.mixed_arpa) and args.sizes is None
    is_automatic = args.sizes is None and not (only_arpa or classes or args.weights)
    will_cluster = is_automatic or args.sizes
    with compiling_meanwhile(*([*of_method(args.method), SCORING] if will_cluster else [])):
        bases = [wordclust.load_model(path, encoding=args.encoding) for path in args.base]
        if not args.tokenize and any(base.reading.exact_tokens for base in bases):
            args.exact_tokens = True
        for base in bases:
            inherit_phrases(args, base.reading)
        train = read_corpus(args) if args.corpus else None
        reading = _reading_of_bases(args, bases) if train is None else train.reading
        dev = read_held_out(args, reading, args.dev)
        test = read_held_out(args, reading, args.test)
    if train and test:
        mention_overlap(train, test, "the test text", "its perplexity is lower than new text's")
    if args.max_ngrams is not None:
        parts = [each.words for each in (train, *bases) if each is not None]
        check_budget(args.max_ngrams, len({UNKNOWN}.union(*parts)))
    if only_arpa and classes:
        notice("ARPA holds only the word model; to use --classes, add --mixed-arpa, --test or -o")
        if train and any(
            word not in train.vocabulary.ids for each in classes.values() for word in each
        ):
            notice("to list the words of --classes that the text lacks, use export --add-words")
    model = wordclust.train_model(
        train,
        dev,
        base=bases,
        classes=None if only_arpa else classes,
        sizes=[] if only_arpa else args.sizes,
        order=args.order,
        class_order=args.class_order,
        method=args.method,
        seed=args.seed,
        cache=args.cache,
        weights=args.weights,
        **options,
    )
    del train, dev  # writing needs their memory
    if args.output:
        wordclust.save_model(model, args.output)
    write_and_show(args, model, test, Edits())


def _reading_of_bases(args: Namespace, bases: list["wordclust.LanguageModel"]) -> Reading:
    """Return how a model with no training text reads text: as its first base does, plus the flags.

    The first base is changed to read in that way too.
    """
    options = reading_options(args)
    if idle := [name for name in ("min_count", "max_vocab", "vocab") if name in options]:
        notice(
            Option.of_parameter(idle[0]),
            " has no effect: it is for the training text; to drop a base's words, use "
            "export --lexicon",
        )
    bases[0].reading = read_like(args, bases[0].reading)
    return bases[0].reading
