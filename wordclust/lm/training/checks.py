"""Check that a training request suits the texts, the base models and the memory at hand."""

from wordclust.lm.ngram.count import MOST_PLACES
from wordclust.lm.perplexity import WORD
from wordclust.lm.training.request import DEFAULT_ORDER, ORDER, SIZES, WEIGHTS, Request
from wordclust.runtime.machine.limits import require_memory
from wordclust.runtime.parallel.threads import thread_count
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import Corpus
from wordclust.text.options import EXACT_TOKENS, PHRASES, VOCAB
from wordclust.text.reading import CAPITAL_UNKNOWN, UNKNOWN

DEV = Option("--dev")
BASE = Option("--base")

_WORKING_BYTES = 50  # per token, while one model is estimated
_NGRAM_BYTES = 14  # at most, per token and per order above 2, in a finished model


def check_texts(train: Corpus | None, dev: Corpus | None, has_base: bool) -> None:
    """Raise InputError unless there is a text or a base model, and each text given is a Corpus.

    Give a notice if only one of the training text and the dev text was lowercased.
    """
    if train is None and not has_base:
        raise InputError("a language model needs text to train on, or a model in ", BASE)
    if not isinstance(train, Corpus | None) or not isinstance(dev, Corpus | None):
        raise InputError(
            "a language model needs the text itself; read it with read_corpus, or give a model as ",
            BASE,
        )
    if train is not None and dev is not None and dev.reading.lowercase != train.reading.lowercase:
        notice("the training text and the dev text differ in ", Option("--lowercase"))
    if train and dev and dev.reading.spelt_phrases != train.reading.spelt_phrases:
        notice("the training text and the dev text differ in ", PHRASES)


def check_tokens(train: Corpus, has_base: bool) -> None:
    """Give a notice for each way in which the model's words may not be what the user meant."""
    if lost := next((token for token in train.respelt if not train.reading.spell(token)), None):
        notice(
            f"the training text has tokens that are read as spaces, such as U+{ord(lost[0]):04X}; "
            "to keep them as words, add ",
            EXACT_TOKENS,
        )
    if CAPITAL_UNKNOWN in train.spellings and not has_base:
        notice(f"KenLM takes the word {CAPITAL_UNKNOWN} for {UNKNOWN}, and so does this model")
    if train.reading.vocab is not None and has_base:
        notice(
            VOCAB,
            " limits only the text's words, and the base keeps all of its own; to drop those, use ",
            Option("export --lexicon", in_python="write_arpa(lexicon=...)"),
        )


def check_word_models(request: Request, word_models: list[str]) -> None:
    """Check the request's order and fixed weights against the names of the word models."""
    if request.order != DEFAULT_ORDER and WORD not in word_models:
        notice(ORDER, " has no effect: it applies only to a word model trained on text")
    if request.weights is not None and len(request.weights) != len(word_models):
        names = ", ".join(word_models)
        raise InputError(WEIGHTS, f" needs one number for each word model, in this order: {names}")


def check_largest(sizes: list[int], words: int, is_held_out: bool) -> None:
    """Raise InputError if one of the `sizes` asks for more classes than there are `words`.

    `is_held_out` says that the words were counted after some text was held out.
    """
    if max(sizes, default=0) > words:
        held = (
            (" left after holding out a tenth of the text in place of ", DEV) if is_held_out else ()
        )
        raise InputError(
            f"cannot make {max(sizes):,} classes from {words:,} words", *held, "; lower ", SIZES
        )


def require_room(tokens: int, orders: list[int]) -> None:
    """Raise InputError unless n-gram models of these `orders`, on so many tokens, fit in memory."""
    if tokens > MOST_PLACES:
        raise InputError("a language model learns from at most 4 billion tokens; use ", BASE)
    working = _WORKING_BYTES * min(len(orders), thread_count())
    finished = _NGRAM_BYTES * sum(max(0, order - 2) for order in orders)
    remedy = "name fewer ", SIZES, " or a lower ", ORDER
    require_memory(tokens * (working + finished), "training these language models", *remedy)
