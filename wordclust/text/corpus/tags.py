"""Give a corpus the tags of a second text, which has one tag for each of its tokens."""

from copy import copy
from dataclasses import replace

import numpy as np

from wordclust.runtime.reporting.errors import InputError
from wordclust.text.corpus.corpus import Corpus, alphabetical_ranks, read_documents, require_corpus
from wordclust.text.numbering import BREAK
from wordclust.text.sources.find import Source, describe, find_documents
from wordclust.text.tokens import phrases_as_tokens


def with_tags(corpus: Corpus, source: Source) -> Corpus:
    """Return a copy of the corpus in which each token has a tag, such as its part of speech.

    corpus   a Corpus, from `read_corpus`
    source   the same text with each token replaced by its tag, or a tagged text such as a CoNLL
             file; it is given as for `read_corpus`

    Raises InputError if the tags and the tokens do not line up.
    """
    require_corpus(corpus)
    documents = find_documents(source)
    reading = replace(
        corpus.reading,
        tokenize=False,
        lowercase=False,
        phrases=(),
        input_format=None,
        text_field=None,
    )
    parallel = read_documents(documents, reading)
    if corpus.reading.phrases and parallel.tokens > corpus.tokens:
        parallel = _without_inner_words(parallel, corpus)
    is_word, is_tag = corpus.stream != BREAK, parallel.stream != BREAK
    if not np.array_equal(is_word, is_tag) and (
        is_word.sum() != is_tag.sum() or not corpus.reading.continuous
    ):
        shared = min(len(is_word), len(is_tag))
        position = np.append(is_word[:shared] != is_tag[:shared], True).argmax()
        raise InputError(
            f"{describe(documents)} has {is_tag.sum():,} tags for {corpus.tokens:,} tokens, and "
            f"stops matching the text at sentence {np.count_nonzero(~is_word[:position]):,}; "
            "it needs one tag for each token"
        )
    tags = np.zeros_like(corpus.stream)
    if parallel.tags is None:
        tags[is_word] = alphabetical_ranks(parallel.spellings)[parallel.stream[is_tag] - 1]
    else:  # a CoNLL file's words are not its tags
        tags[is_word] = parallel.tags[is_tag]
    tagged = copy(corpus)
    tagged.tags = tags
    return tagged


def _without_inner_words(parallel: Corpus, corpus: Corpus) -> Corpus:
    """Return the parallel text with only the last word's tag for each of the corpus's phrases."""
    reading = corpus.reading
    sizes = {
        each.replace(" ", reading.glue): each.count(" ") + 1 for each in phrases_as_tokens(reading)
    }
    lengths = np.array([0, *(sizes.get(word, 1) for word in corpus.spellings)])[corpus.stream]
    positions = np.flatnonzero(parallel.stream)
    if lengths.sum() != len(positions):  # the caller will say that they do not line up
        return parallel
    is_kept = parallel.stream == BREAK
    is_kept[positions[lengths[lengths > 0].cumsum() - 1]] = True
    tags = None if parallel.tags is None else parallel.tags[is_kept]
    return Corpus(
        parallel.spellings, parallel.stream[is_kept], reading, parallel.document_ends, tags
    )
