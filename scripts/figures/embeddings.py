"""word2vec and fastText, each followed by k-means, beside our classes."""

import sys
from collections import Counter, defaultdict
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from clusterers import quality
from texts import SCRATCH, AbsentTextError, markdown, parts, split
from timing import timed

import wordclust

_K = 500
_WORDNET = Path("/usr/share/wordnet")
_SETTINGS = [("skip-gram", 1), ("skip-gram", 2), ("skip-gram", 5), ("CBOW", 1), ("CBOW", 2)]
_EPOCHS = {"skip-gram": 10, "CBOW": 30}  # about as long each
_BANDS = {"meaning: rarer nouns": (3, 10), "meaning: commoner": (10, np.inf)}

# What a gensim user would write.
_PEER = """
import sys, numpy as np, gensim.models, sklearn.cluster
tool, kind, window, epochs, k, text, out = sys.argv[1:]
Model = gensim.models.Word2Vec if tool == "word2vec" else gensim.models.FastText
vectors = Model(
    corpus_file=text, sg=kind != "CBOW", window=int(window), epochs=int(epochs),
    min_count=1, workers=2,
).wv
weights = np.sqrt([vectors.get_vecattr(word, "count") for word in vectors.index_to_key])
fit = sklearn.cluster.KMeans(int(k), n_init=1, random_state=0)
labels = fit.fit_predict(vectors.get_normed_vectors(), sample_weight=weights)
with open(out, "w", encoding="utf-8") as file:
    file.writelines(f"{word}\\t{label}\\n" for word, label in zip(vectors.index_to_key, labels))
"""

_METHOD = f"""{_K} classes of Brown. gensim's 100-dimensional unit vectors of every word go to
scikit-learn's k-means, weighted by the root of their counts. Each tool tried skip-gram (10 epochs;
windows 1, 2 and 5) and CBOW (30 epochs; windows 1 and 2). The table shows its best settings
for dev perplexity and for each column of meaning.
*Meaning* is the share of nouns whose WordNet category (Princeton; first
sense) is the commonest among their classmates', for nouns seen 3 to 9 times and more often."""


def embeddings() -> str:
    if not (_WORDNET.exists() and find_spec("gensim")):
        raise AbsentTextError("it needs gensim, and Debian's wordnet-base")
    train, dev, test = parts("brown")
    text, out, categories = split("brown").train, SCRATCH / "classes.tsv", _categories(train)

    def row(name: str, *command: object) -> dict[str, str]:
        seconds, _ = timed(*command).cells()
        cells = {"tool": name, "seconds": seconds, "dev": quality(out, train, dev)["perplexity"]}
        cells |= quality(out, train, test) | _meaning(train, categories, out)
        del cells["AMI"]
        print(cells, file=sys.stderr)
        return cells

    rows = [row("`wordclust`", "wordclust", "cluster", text, "-k", _K, "-o", out)]
    for tool in ("word2vec", "fastText"):
        tried = [
            row(
                f"{tool}, {kind}, window {window}",
                *(sys.executable, "-c", _PEER, tool, kind, window, _EPOCHS[kind], _K, text, out),
            )
            for kind, window in _SETTINGS
        ]
        best = [min(tried, key=lambda cells: float(cells["dev"]))]
        best += [max(tried, key=lambda cells: float(cells[band])) for band in _BANDS]
        rows += [cells for cells in tried if cells in best]
    headings = [heading for heading in rows[0] if heading != "dev"]
    table = markdown(headings, [[cells[heading] for heading in headings] for cells in rows])
    return f"{_METHOD}\n\n{table}\n\n{_verdict(rows)}"


def _verdict(rows: list[dict[str, str]]) -> str:
    ours, *peers = rows
    signs = {"seconds": -1, "perplexity": -1, "many-to-one": 1, "rare words": 1}
    wins = [
        f"{best['tool']} wins on “{measure}”"
        for measure, sign in (signs | dict.fromkeys(_BANDS, 1)).items()
        if (best := max([ours, *peers], key=lambda cells: sign * float(cells[measure]))) is not ours
    ]
    return "; ".join(wins) + "." if wins else "Neither wins on any of these measures."


def _categories(train: wordclust.Corpus) -> dict[str, str]:
    """Of the words that are mostly tagged as nouns, and that WordNet has, perhaps as a singular."""
    by_offset = {fields[0]: fields[1] for fields in _wordnet_rows("data.noun")}
    by_lemma = {}
    for lemma, _, senses, *rest in _wordnet_rows("index.noun"):
        by_lemma[lemma] = by_offset[rest[-int(senses)]]
    categories = {}
    for word in _nouns(train):
        singulars = word.removesuffix("s"), word.removesuffix("es"), word.removesuffix("ies") + "y"
        if known := [form for form in (word, *singulars) if form in by_lemma]:
            categories[word] = by_lemma[known[0]]
    return categories


def _wordnet_rows(name: str) -> list[list[str]]:
    lines = (_WORDNET / name).read_text("latin-1").splitlines()
    return [line.split() for line in lines if line[0] != " "]  # the licence is indented


def _nouns(train: wordclust.Corpus) -> list[str]:
    from nltk.corpus import brown

    lead: Counter[str] = Counter()
    for place, document in enumerate(brown.fileids()):
        for word, tag in brown.tagged_words(document) if place % 10 < 8 else ():
            lead[word.lower()] += 1 if tag.removeprefix("FW-").startswith("N") else -1
    counts = zip(train.words, train.vocabulary.counts, strict=True)
    return [word for word, count in counts if count >= 3 and lead[word] > 0]


def _meaning(train: wordclust.Corpus, categories: dict[str, str], path: Path) -> dict[str, str]:
    """Where categories tie among the classmates, a word gets its share of the credit."""
    classes = wordclust.read_classes(path)
    within: defaultdict[int, Counter[str]] = defaultdict(Counter)
    for word, category in categories.items():
        within[classes[word]][category] += 1
    credits = []
    for word, category in categories.items():
        others = within[classes[word]].copy()
        others[category] -= 1
        most = max(others.values())
        is_commonest = most > 0 and others[category] == most
        credits.append(is_commonest / list(others.values()).count(most))
    counts = train.vocabulary.counts_of(list(categories))
    return {
        band: f"{np.mean(credits, where=(low <= counts) & (counts < high)):.3f}"
        for band, (low, high) in _BANDS.items()
    }
