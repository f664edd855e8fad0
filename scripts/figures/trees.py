"""Measure trees of words, their support, and lists of similar words, beside word2vec."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy.cluster import hierarchy
from tags import LANGUAGES
from texts import (
    REFEREE,
    SCRATCH,
    lower_cased,
    markdown,
    parts,
    public_file,
    referee,
    write_result,
)

import wordclust
from wordclust.views.dendrogram.evidence import SUPPORT_LEVELS, level_of

_SEEDS = range(3)
_MEASURES = ["twins", "common", "drawn", "groups"]
_BLOCK = 100  # sentences
_WORD2VEC = "word2vec"

_METHOD = """# Trees of words, and similar words

Written by `scripts/reproduce trees --data FOLDER`, from lower-cased text. Figures are means of
three seeds, which move a purity by a few hundredths. The constants were chosen on Brown's dev
text, `sotu`, gcide and *1984*. The other texts are Brown's training part and
[the Wall Street Journal](tags.md), called the Journal here.
word2vec is gensim's CBOW, with a window of 2 and 30 epochs, and was not
tuned further."""
_TREES = """## Does a tree group words by their use?

For *twins*, we respell 40 tokens of each of the 100 commonest words as an invented word. The figure
is the share of those twins that join their original first.
It flatters smoothing, since
a twin can borrow from its own word. The other measures are dendrogram purity (Heller and
Ghahramani 2005). Take two words with the same label, and find the smallest branch that holds both.
Purity is the share of that branch's words that have this label.
*Common* is the 300 commonest words, labelled by their commonest tag, and *drawn* is
300 of those seen 20 times or more. *Groups* is twelve model-labelled groups of English words,
such as colours and months. Our trees use group average, and word2vec's use Ward's method.
This table is for Brown:"""
_OTHER_TEXTS = (
    "In the other texts, each cell has `classes`, then `words`, then word2vec. "
    "The languages are those of Orwell's *1984* and its translations."
)
_RARITY = """## How many tokens does a word need?

This is *twins* on Brown again, with fewer tokens. Pictures mark the words that have under 20."""
_SUPPORT = f"""## Does support foretell another sample?

Blocks of {_BLOCK} sentences go to two halves in turn. Each half gets classes of its own, and
trees of the 100 commonest words and of 100 drawn from those with 10 tokens in each half. A cell
such as "90% of 100" would mean that 100 branches had that support, and that 90% of them were
branches in the other half too."""
_LIKE = """## More words like these

From three words of each of the twelve groups, we rank all the words that Brown has five times
or more. The figure is the mean average precision of the group's other words, over ten draws a
group."""

Sentences = list[list[str]]
TreeOf = Callable[[list[str]], tuple[list[str], np.ndarray]]


def trees(data: Path | None) -> None:
    brown = parts("brown")[0]
    names = {"enw": "the Journal", **LANGUAGES}
    others = {title: _read(data, name) for name, title in names.items()}
    on_brown = _scores(brown)
    rarities = (5, 10, 20, 40, 80)
    write_result(
        "trees.md",
        _METHOD,
        _TREES,
        markdown(["vectors", *_MEASURES], [[name, *row] for name, row in on_brown.items()]),
        _OTHER_TEXTS,
        markdown(
            ["text", *_MEASURES[:3]],
            [
                [name, *map(", ".join, zip(*_scores(text).values(), strict=True))][:4]
                for name, text in others.items()
            ],
        ),
        _RARITY,
        markdown(
            ["tokens", *map(str, rarities)],
            [["twins", *(f"{_twins(brown, tokens):.2f}" for tokens in rarities)]],
        ),
        _SUPPORT,
        _support_table(brown, others),
        _LIKE,
        markdown(["vectors", "mean average precision"], _precisions(brown)),
    )


def _read(data: Path | None, name: str) -> wordclust.Corpus:
    path = public_file(data, f"{name}.gold*")
    return wordclust.read_corpus(path, input_format="conll", lowercase=True)


def _word2vec(sentences: Sentences, seed: int) -> Any:
    from gensim.models import Word2Vec

    return Word2Vec(sentences, window=2, epochs=30, min_count=1, workers=2, seed=seed).wv


def _scores(text: wordclust.Corpus) -> dict[str, list[str]]:
    """Return the measures that apply to this text, for each kind of vectors."""
    words, tags = SCRATCH / "words", SCRATCH / "tags"
    words.write_text("".join(" ".join(sentence) + "\n" for sentence in text), "utf-8")
    tags.write_text(" ".join(map(str, text.tags[text.stream > 0])), "utf-8")
    sentences, labelled = referee("score_trees").prepare(words, tags)
    corpus = wordclust.read_corpus(sentences)

    def ours(**options: Any) -> TreeOf:
        return lambda words: (words, wordclust.word_tree(corpus, words, **options).linkage)

    def wards(vectors: Any) -> TreeOf:
        def tree_of(words: list[str]) -> tuple[list[str], np.ndarray]:
            return words, hierarchy.ward([vectors.get_vector(word, norm=True) for word in words])

        return tree_of

    builders = {
        "`classes`, the default": [ours(seed=seed) for seed in _SEEDS],
        "`words`": [ours(vectors="words")],
        _WORD2VEC: [wards(_word2vec(sentences, seed)) for seed in _SEEDS],
    }
    found = {}
    for name, runs in builders.items():
        figures = np.mean(
            [list(referee("score_trees").score(labelled, run).values()) for run in runs], axis=0
        )
        found[name] = [f"{figures[0]:.2f}", *(f"{figure:.3f}" for figure in figures[1:])]
    return found


def _twins(text: wordclust.Corpus, tokens: int) -> float:
    """Return the share of twins with so many tokens that merge first with their own word."""
    common = [word for word in text.words if word.isalpha()][:100]
    twins = [f"twin:{word}" for word in common]
    shares = []
    for seed in _SEEDS:
        rng, stream = np.random.default_rng(seed), text.stream.copy()
        for number, word in enumerate(common, len(text.spellings) + 1):
            places = np.flatnonzero(text.stream == 1 + text.spellings.index(word))
            stream[rng.choice(places, tokens, replace=False)] = number
        corpus = wordclust.Corpus(text.spellings + twins, stream, text.reading, text.document_ends)
        merges = wordclust.word_tree(corpus, common + twins, seed=seed).linkage
        shares.append(np.sum((merges[:, 1] - merges[:, 0] == 100) & (merges[:, 1] < 200)) / 100)
    return float(np.mean(shares))


def _support_table(brown: wordclust.Corpus, others: dict[str, wordclust.Corpus]) -> str:
    texts = {"Brown": list(brown), "Brown's first 2,000 sentences": list(brown)[:2000]}
    texts["sotu"] = list(lower_cased("sotu"))
    texts |= {name: list(others[name]) for name in ("the Journal", "Hungarian", "Slovene")}
    rows = [
        [name, f"{sum(map(len, sentences)) // 2:,}", *_recurrence(sentences)]
        for name, sentences in texts.items()
    ]
    return markdown(["text", "tokens a half", *SUPPORT_LEVELS.values()], rows)


def _recurrence(sentences: Sentences) -> list[str]:
    """Return, for each level of support, how often its branches recur in the text's other half."""
    halves = [
        wordclust.read_corpus([s for i, s in enumerate(sentences) if i // _BLOCK % 2 == half])
        for half in (0, 1)
    ]
    words = halves[0].words
    fewest = np.minimum(*(half.vocabulary.counts_of(words) for half in halves))
    shared = [word for word, count in zip(words, fewest, strict=True) if count >= 10]
    recurs: dict[int, list[bool]] = {level: [] for level in SUPPORT_LEVELS}
    for seed in _SEEDS:
        drawn = np.random.default_rng(seed).choice(shared, 100, replace=False).tolist()
        for leaves in (shared[:100], drawn):
            pair = [wordclust.word_tree(half, leaves, bootstrap=100, seed=seed) for half in halves]
            for tree, other in (pair, pair[::-1]):
                found = set(_branches(other))
                for branch, support in zip(_branches(tree), tree.support[:-1], strict=False):
                    recurs[level_of(round(100 * support))].append(branch in found)
    return [f"{np.mean(each):.0%} of {len(each)}" for each in recurs.values()]


def _branches(tree: wordclust.WordTree) -> Iterator[frozenset[int]]:
    nodes = hierarchy.to_tree(tree.linkage, rd=True)[1]
    return (frozenset(node.pre_order()) for node in nodes[len(tree.words) :])


def _precisions(corpus: wordclust.Corpus) -> list[list[str]]:
    attested = set(corpus.words[: np.count_nonzero(corpus.vocabulary.counts >= 5)])
    lines = (REFEREE / "word_groups.txt").read_text("utf-8").splitlines()
    groups = [[word for word in line.split()[1:] if word in attested] for line in lines]

    def precision(rank: Callable[[list[str]], list[tuple[str, float]]], seed: int) -> float:
        rng, averages = np.random.default_rng(seed), []
        for group in groups * 10:
            given = rng.choice(group, 3, replace=False).tolist()
            ranked = [word in group for word, _ in rank(given) if word in attested]
            ranks = 1 + np.flatnonzero(ranked)
            averages.append(np.sum(np.arange(1, len(ranks) + 1) / ranks) / (len(group) - 3))
        return float(np.mean(averages))

    def ours(vectors: str, seed: int) -> float:
        options = {"top": len(attested), "vectors": vectors, "seed": seed}
        return precision(lambda given: wordclust.similar_words(corpus, given, **options), seed)

    def theirs(seed: int) -> float:
        vectors = _word2vec(list(corpus), seed)
        return precision(lambda given: vectors.most_similar(given, topn=len(vectors)), seed)

    kinds = ("classes", "classes,passages", "words")
    figures = {f"`{kind}`": [ours(kind, seed) for seed in _SEEDS] for kind in kinds}
    figures[_WORD2VEC] = [theirs(seed) for seed in _SEEDS]
    return [[name, f"{np.mean(runs):.3f}"] for name, runs in figures.items()]
