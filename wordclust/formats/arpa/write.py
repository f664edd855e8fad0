"""Write a language model as an ARPA file, and say where the file falls short of the model."""

import os
from collections.abc import Iterable
from functools import partial

from wordclust.files.atomic import check_outputs, write_text
from wordclust.files.streams import PathLike, require_path
from wordclust.formats.arpa.edits import Edits, edited
from wordclust.formats.arpa.printing import print_arpa
from wordclust.lm.editing.slots.members import GivenSlots
from wordclust.lm.editing.word_model import WordModel
from wordclust.lm.export.approximate import (
    MAX_NGRAMS,
    mention_tight_budget,
    mixed_listing,
    word_listing,
)
from wordclust.lm.model.against_base import CheckText, mention_if_worse
from wordclust.lm.model.language_model import LanguageModel, require_model
from wordclust.lm.ngram.backoff import listed_probabilities
from wordclust.runtime.numeric.arrays import Floats, Ints
from wordclust.runtime.reporting.arguments import whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option, Part
from wordclust.runtime.reporting.progress import notice
from wordclust.text.options import EXACT_TOKENS
from wordclust.text.reading import CAPITAL_UNKNOWN, UNKNOWN
from wordclust.text.tokens import phrases_as_tokens

_KALDIS_OWN = ("<eps>", "#0")


def write_arpa(
    model: LanguageModel,
    path: PathLike,
    *,
    mixed: bool = False,
    max_ngrams: int | None = None,
    case: str | None = None,
    slots: PathLike | GivenSlots | None = None,
    lexicon: PathLike | Iterable[str] | None = None,
    missing: PathLike | None = None,
) -> None:
    """Write a language model as an ARPA file, which KenLM, SRILM and recognisers can read.

    model        a LanguageModel. Its caches are never written
    path         the file to write, compressed if its name ends in .gz, .bz2, .xz or .zst
    mixed        if false, write the word models alone. If true, write one back-off model that
                 approximates the whole mixture, class models included
    max_ngrams   with `mixed`, the most n-grams that the file may have; by default, five times as
                 many as the word models have, plus those of any added words
    case         "lower" or "upper", to change the words' case and merge those that become one
    slots        tokens of the model to replace by their members: the path of a file, or a
                 dictionary from each slot to a list of members or to a dictionary of their weights
    lexicon      keep only these words: a list of them, or the path of a pronunciation dictionary
    missing      with `lexicon`, a file in which to list the other words, likeliest first

    If the model was trained with dev text, a notice says if the file is worse there than its base.
    Raises InputError if the file cannot be written, if the model has no word model, or if
    `max_ngrams` is given without `mixed` or is too small to list every word.
    """
    require_model(model)
    require_path(path)
    if max_ngrams is not None and not mixed:
        raise InputError(MAX_NGRAMS, " applies only to ", Option("--mixed-arpa"))
    inputs = [each for each in (slots, lexicon) if isinstance(each, str | os.PathLike)]
    if slots is not None or lexicon is not None:
        check_outputs([path] if missing is None else [path, missing], inputs)
    edits = Edits.of(model, slots, case, lexicon, missing)
    export(model, path, mixed, max_ngrams, edits, model.dev)


def export(
    model: LanguageModel,
    path: PathLike,
    mixed: bool,
    max_ngrams: int | None,
    edits: Edits,
    check: CheckText | None,
) -> WordModel:
    """Write an ARPA file as `write_arpa` does, and return what it holds.

    The file is measured on the `check` text, if there is one, as it stands before any `edits`.
    """
    symbols, mixture = model.symbols, model.mixture
    if not mixed:
        listing = word_listing(symbols, mixture)
    elif max_ngrams is None or not any(edits):
        listing = mixed_listing(symbols, mixture, max_ngrams)
    else:  # The edits change how many n-grams there are, so the last pruning comes after them.
        roomy = whole_number(MAX_NGRAMS, max_ngrams, 1) + len(symbols)
        listing = mixed_listing(symbols, mixture, None, at_least=roomy)
    added = model.words[mixture.new_symbols]
    written, missing = edited(WordModel(model.words, listing), edits, added, max_ngrams)
    _mention_left_out(model)
    _mention_reserved_words(written.words)
    _mention_phrases(model)
    print_arpa(written, symbols.unknown_spelling, path)
    if edits.missing is not None:
        write_text(edits.missing, "".join(f"{word}\n" for word in missing))
    if check is not None and (mixed or len(mixture.word_rows) > 1):
        subject = "the mixed ARPA file" if mixed else "the ARPA file"
        subject += ", before its words were changed," * any(edits)
        score = partial(_file_probabilities, model, WordModel(model.words, listing))
        mention_if_worse(subject, symbols, mixture, check, score)
    if max_ngrams is not None and any(edits):
        mention_tight_budget(mixture, max_ngrams, "compare it with a file without ", MAX_NGRAMS)
    elif max_ngrams is not None and check is None:
        test = Option("--test", in_python="load_model and evaluate")
        mention_tight_budget(mixture, max_ngrams, "measure it with ", test)
    return written


def _file_probabilities(model: LanguageModel, file: WordModel, stream: Ints) -> Floats:
    return listed_probabilities(file.listing, model.symbols.without_endings(stream))


def _mention_reserved_words(words: list[str]) -> None:
    """Give a notice for each word that another program would take for one of its own symbols."""
    if CAPITAL_UNKNOWN in words:  # only in a model that an earlier version trained
        notice(
            f"KenLM takes the word {CAPITAL_UNKNOWN} for {UNKNOWN}, so its scores will differ; "
            "train the model again"
        )
    for word in _KALDIS_OWN:
        if word in words:
            notice(
                f"Kaldi will refuse the file, since {word} is one of its own symbols; respell it"
            )


def _mention_phrases(model: LanguageModel) -> None:
    """Give a notice if some of the model's words are joined phrases."""
    tokens = (each.replace(" ", model.reading.glue) for each in phrases_as_tokens(model.reading))
    if joined := [token for token in tokens if token in model.symbols.ids]:
        notice(
            f"the ARPA file has {len(joined):,} joined phrases as words, such as {joined[0]!r}; a "
            "decoder needs them in its lexicon, and text to be scored must be joined likewise"
        )


def _mention_left_out(model: LanguageModel) -> None:
    """Tell the user about words that were given to the model but that the ARPA file will lack."""
    counts = model.symbols.left_out
    has_added = model.mixture.new_symbols.stop > 0
    sources: list[tuple[int | None, Part, Part]] = [
        (counts.get("vocab"), Option("--vocab"), " that never occur"),
        (counts.get("classes"), "the classes", " that the text lacks"),
        (len(model.recent_words), "the recent text", " that the vocabulary lacks"),
    ]
    for count, *source in sources:
        if count:
            lead = f"the ARPA file leaves out {'up to' if has_added else 'the'} {count:,} words of "
            notice(
                lead,
                *source,
                "; to list them, use ",
                Option("export --add-words", in_python="with_words"),
            )
    if counts.get("respelt"):
        notice(
            "the ARPA file respells some words of the training text, with NFC accents or plain "
            "spaces, so KenLM will find them unseen; to keep them as written, train with ",
            EXACT_TOKENS,
        )
