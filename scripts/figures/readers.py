"""What a reader gets: classes that know a word's usual case, a word's uses, and named classes."""

import time
from collections import Counter
from pathlib import Path

import numpy as np
from texts import markdown, parts, public_file, write_result

import wordclust
from wordclust.text.formats.conll import conll_sentences
from wordclust.text.reading import Reading
from wordclust.text.sources.files import File

_FEWEST_TOKENS = 100
_SECOND_TAG, _ONE_TAG = 0.2, 0.97  # shares of a word's tokens
_NAMING_WORDS = 5
_USES = f"""Words have {_FEWEST_TOKENS} tokens or more. A word is ambiguous if its second
tag covers a fifth of its tokens, and it has one tag if that tag covers {_ONE_TAG:.0%}.
Agreement is the mean share of a word's
tokens that have their use's commonest tag. The method's constants were chosen by this measure, on
this part of Brown and on *1984*."""
_NAMING = f"""Classes of the training part of Universal Dependencies' Afrikaans treebank,
AfriBooms (Augustinus and others 2016), each take the tag that their {_NAMING_WORDS} commonest words
have most often there. That stands in for a person who names them. Accuracy is on its test part."""


def readers(data: Path | None) -> None:
    journal = public_file(data, "enw.gold*")
    journal = wordclust.read_corpus(journal, input_format="conll", lowercase=True)
    brown, _, test = wordclust.split_corpus(wordclust.read_corpus("brown", lowercase=True))
    write_result(
        "readers.md",
        "# Case, uses and names\n\nWritten by `scripts/reproduce readers --data FOLDER`, from "
        "Brown's training text and the\nWall Street Journal of [the tags](tags.md).",
        "## A word's usual case\n\nCased text is read with `--lowercase`. Left of each arrow, "
        "clustering ignores capitals. Right of it, clustering knows which words usually have one.",
        markdown(
            ["text", "k", "rare words with the right tag", "held-out perplexity"],
            [["Brown", *_by_case(brown, 100, test)], ["the Journal", *_by_case(journal, 200)]],
        ),
        f"## A word's uses, with 100 classes\n\n{_USES}",
        markdown(
            ["text", "agreement, one class a word", "by use", "uses of a word with one tag", "ms"],
            [["Brown", *_uses(parts("brown")[0])], ["the Journal", *_uses(journal)]],
        ),
        f"## A tagger with no tagged text\n\n{_NAMING}",
        markdown(["classes to name", "accuracy"], _named(data)),
    )


def _by_case(text: wordclust.Corpus, k: int, test: wordclust.Corpus | None = None) -> list[str]:
    blind = wordclust.BigramCounts(text.spellings, text.counts.pairs, text.reading)
    before, after = (
        wordclust.score_classes(text, wordclust.cluster_words(each, k), test=test)
        for each in (blind, text)
    )
    perplexities = f"{before.perplexity:.1f} → {after.perplexity:.1f}" if test else ""
    return [str(k), f"{before.rare_many_to_one:.3f} → {after.rare_many_to_one:.3f}", perplexities]


def _uses(text: wordclust.Corpus) -> list[str]:
    classes = wordclust.cluster_words(text, 100)
    breaks = np.flatnonzero(text.stream == 0)
    ambiguous, with_one_tag, seconds = [], [], []
    for word in text.words[: np.count_nonzero(text.vocabulary.counts >= _FEWEST_TOKENS)]:
        began = time.perf_counter()
        uses = wordclust.word_uses(text, word, classes)
        seconds.append(time.perf_counter() - began)
        by_use = [Counter(text.tags[breaks[s] + 1 + p] for s, p in use.places) for use in uses]
        tags = sum(by_use, Counter())
        first, second, *_ = np.array([*sorted(tags.values(), reverse=True), 0]) / tags.total()
        if second >= _SECOND_TAG:
            ambiguous.append((first, sum(max(each.values()) for each in by_use) / tags.total()))
        elif first >= _ONE_TAG:
            with_one_tag.append(len(uses))
    agreements = (f"{figure:.3f}" for figure in np.mean(ambiguous, axis=0))
    return [*agreements, f"{np.mean(with_one_tag):.2f}", f"{1000 * np.mean(seconds):.0f}"]


def _named(data: Path | None) -> list[list[str]]:
    path = public_file(data, "af_afribooms-ud-train.conllu")
    tags_of: dict[str, Counter[str]] = {}
    for word, tag in _tagged(path):
        tags_of.setdefault(Reading(lowercase=True).spell(word), Counter())[tag] += 1
    test = _tagged(public_file(data, "af_afribooms-ud-test.conllu"))
    text = wordclust.read_corpus(path, lowercase=True)
    rows = []
    for k in (30, 100, 300):
        classes = wordclust.cluster_words(text, k)
        votes = (
            sum((tags_of[word] for word in classes.members(label)[:_NAMING_WORDS]), Counter())
            for label in range(k)
        )
        named = classes.named({label: own.most_common(1)[0][0] for label, own in enumerate(votes)})
        rows.append([str(k), f"{np.mean([named.name(word) == tag for word, tag in test]):.1%}"])
    return rows


def _tagged(path: Path) -> list[tuple[str, str]]:
    sentences = conll_sentences(File(path).open(Reading()).conll_blocks(Reading()))
    return [pair for words, tags in sentences for pair in zip(words, tags, strict=True)]
