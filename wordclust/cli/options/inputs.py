"""Define the arguments that name what a command reads, and read what they name."""

from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import Any

import wordclust
from wordclust.classes.contexts.options import needs_whole_text, refuse_for_counts
from wordclust.cli.process import typed_text
from wordclust.counting import holds_counts
from wordclust.files.atomic import STDOUT, check_outputs, is_stream
from wordclust.files.streams import STDIN, PathLike
from wordclust.formats.class_files import FORMATS
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.asked_phrases import is_phrase
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts, load_corpus
from wordclust.text.phrase_lists import read_phrases
from wordclust.text.reading import INPUT_FORMATS, Reading
from wordclust.text.sources.files import File
from wordclust.text.sources.find import find_documents
from wordclust.text.sources.named import is_corpus_name
from wordclust.text.vocabulary import make_reading

CORPUS_HELP = "files, folders, - for standard input, brown, sotu or nltk:NAME"

_SWITCH: dict[str, Any] = {"action": "store_true", "default": None}
_NUMBER: dict[str, Any] = {"type": int, "metavar": "N"}
_FILE_OPTIONS: dict[str, dict[str, Any]] = {
    "encoding": {"metavar": "NAME", "help": "of files that are not UTF-8, such as cp1252"},
    "input_format": {"choices": INPUT_FORMATS, "help": "(default: by the file's content and name)"},
    "text_field": {
        "metavar": "NAME",
        "type": typed_text,
        "help": "the field or column that holds the text (text)",
    },
    "word_column": {**_NUMBER, "help": "the CoNLL column of the words, counted from 1"},
    "tag_column": {**_NUMBER, "help": "the CoNLL column of the tags"},
}
_TEXT_OPTIONS: dict[str, dict[str, Any]] = {
    "tokenize": {**_SWITCH, "help": "the text is raw prose: split sentences and punctuation"},
    "lowercase": {**_SWITCH, "help": "ignore letter case"},
    "continuous": {**_SWITCH, "help": "line ends are plain spaces, not sentence boundaries"},
    "lines": {**_SWITCH, "help": "with --tokenize: each line is exactly one sentence"},
    "phrases": {"metavar": "FILE", "help": "join each of these into one token, such as new_york"},
    "min_count": {**_NUMBER, "help": "rarer words become <unk>"},
    "max_vocab": {**_NUMBER, "help": "all but the N most frequent words become <unk>"},
    "vocab": {"metavar": "FILE", "help": "exactly these words, one a line, in this order"},
    "exact_tokens": {
        **_SWITCH,
        "help": "split only at ASCII spaces and change no accent, as KenLM",
    },
}
USUAL_OPTIONS = tuple(name for name in _TEXT_OPTIONS if name != "exact_tokens")
# The arguments that name a command's inputs: texts, which may be folders, and single files.
_TEXTS = ("corpus", "against", "test", "dev", "tags")
_FILES = ("classes", "init", "vocab", "model", "base", "add_words", "slots", "lexicon", "phrases")
PATH_ARGUMENTS = (*_TEXTS, *_FILES)


def add_corpus(parser: ArgumentParser, counts: bool = False) -> None:
    """Add the positional corpus and the options for reading it. `counts` allows count files too."""
    meaning = CORPUS_HELP + ("; or count files or ARPA files" if counts else "")
    parser.add_argument("corpus", nargs="+", metavar="CORPUS", help=meaning)
    add_reading(parser)


def add_reading(parser: ArgumentParser, only: Collection[str] = USUAL_OPTIONS) -> None:
    """Add the options for a file's format, and the options for its words that `only` names."""
    group = parser.add_argument_group("reading text")
    for name, settings in ({name: _TEXT_OPTIONS[name] for name in only} | _FILE_OPTIONS).items():
        group.add_argument("--" + name.replace("_", "-"), **settings)


def add_class_format(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--from", dest="class_format", choices=FORMATS, help="the class file's format, if unclear"
    )


def add_examples(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--examples",
        type=int,
        default=0,
        metavar="N",
        help="quote so many lines of the text for each use (default: 0, as pages get shared)",
    )


def add_scheduler(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--scheduler", metavar="ADDRESS", help="a Dask scheduler, or local to start workers here"
    )


def reading_options(args: Namespace) -> dict[str, Any]:
    """Return the options for reading text that the user gave, as keywords of `read_corpus`."""
    given = {name: getattr(args, name, None) for name in _TEXT_OPTIONS | _FILE_OPTIONS}
    # A command may ask more than once, and the file may be a pipe.
    if given["phrases"] is not None and not hasattr(args, "listed_phrases"):
        args.listed_phrases = read_phrases(given["phrases"], given["encoding"])
    given["phrases"] = getattr(args, "listed_phrases", None)
    return {name: value for name, value in given.items() if value is not None}


def read_like(args: Namespace, recorded: Reading) -> Reading:
    """Return how a text is split into words: as a file has `recorded`, plus any flags given."""
    return Reading(**Reading(**recorded.settings() | reading_options(args)).settings())


def read_corpus(args: Namespace) -> Corpus:
    """Read the whole corpus into memory, with the tags of `--tags` if the command was given any."""
    corpus = load_corpus(args.corpus, make_reading(**reading_options(args)))
    return wordclust.with_tags(corpus, args.tags) if getattr(args, "tags", None) else corpus


def read_counted(args: Namespace, words: Iterable[str] = ()) -> CorpusOrCounts:
    """Read only the corpus's bigram counts, or the whole text if one of the options needs it.

    The text is needed too if any of the `words` that the user asks about is a phrase.
    """
    has_counts = any(map(holds_counts, args.corpus))
    if getattr(args, "bootstrap", None) or needs_whole_text(vars(args)):
        if has_counts:
            refuse_for_counts(vars(args))
        return read_corpus(args)
    if any(map(is_phrase, words)) and not has_counts:
        return read_corpus(args)
    return wordclust.read_counts(args.corpus, **reading_options(args))


def read_fullest(args: Namespace) -> CorpusOrCounts:
    """Read the corpus as a whole text if that is possible, and as counts if it has count files."""
    only_counts = any(map(holds_counts, args.corpus)) and not getattr(args, "tags", None)
    return read_counted(args) if only_counts else read_corpus(args)


def read_held_out(args: Namespace, like: Reading, source: str | list[str] | None) -> Corpus | None:
    """Read dev or test text, split into words `like` the training text. No `source` gives None."""
    options = reading_options(args) | like.settings()
    return load_corpus(source, make_reading(**options)) if source else None


def read_classes(args: Namespace, path: str) -> "wordclust.WordClasses":
    """Read a class file in the format and encoding that the flags name, if they name any.

    Without `--phrases`, the command's text is then read with any phrases that the file records.
    """
    classes = wordclust.read_classes(path, args.class_format, encoding=args.encoding)
    inherit_phrases(args, classes.reading)
    return classes


def inherit_phrases(args: Namespace, recorded: Reading) -> None:
    """Make `reading_options` give a file's `recorded` phrases, unless it has some already."""
    if recorded.phrases and "phrases" not in reading_options(args):
        args.listed_phrases = recorded.phrases


def check_paths(args: Namespace, *outputs: PathLike | None) -> None:
    """Check that the command's inputs exist, and that the `outputs` can be written.

    Commands call this before any long work. An output that is also an input is refused.
    """
    inputs = list(_input_files(args))
    if vars(args).get("class_format") and not (vars(args).get("classes") or vars(args).get("init")):
        notice("--from has no effect: no class file is read")
    if vars(args).get("exact_tokens") and args.tokenize:
        notice("--exact-tokens has no effect with --tokenize")
    if inputs.count(STDIN) > 1:
        raise InputError("standard input (-) can be read only once; save it to a file")
    named = [path for path in outputs if path is not None]
    check_outputs([STDOUT, *named], inputs)
    homes = [Path(path).resolve() for path in named if not is_stream(path)]
    for source in [*(vars(args).get("corpus") or ()), *(vars(args).get("against") or ())]:
        inside = any(home.is_relative_to(Path(source).resolve()) for home in homes)
        if inside and not is_corpus_name(source):
            notice(f"the output goes into the corpus folder {source}, where it will count as text")


def _input_files(args: Namespace) -> Iterator[PathLike]:
    for name in PATH_ARGUMENTS:
        value = getattr(args, name, None)
        for source in [value] if isinstance(value, str) else value or ():
            if name in _FILES:
                yield source
            elif not is_corpus_name(source):
                yield from (file.path for file in find_documents(source) if isinstance(file, File))
