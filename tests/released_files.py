"""The fixtures with every optional member, and what the release that wrote them found in them.

After a release changes a format, add files to MAKERS and run this module with that release on
PYTHONPATH. It writes only the files that are missing. It uses nothing but the public API.
"""

import json
import re
import tempfile
from pathlib import Path

from support import ROOT, toy_sentences

import wordclust

FOLDER = ROOT / "tests/fixtures/full"
HARBOUR = ROOT / "corpora/harbour.txt"
PROSE = {"tokenize": True, "lowercase": True, "lines": True}
WITH_PHRASES = PROSE | {"phrases": ["The lamp", "old boat", "in the"]}
VOCAB = ["boat", "the", "zeppelin", "a", "."]

NEW_TEXT = [
    ["The", "old", "boat", "follows", "a", "quayside", "gull", "."],
    ["a", "quayside", "gull", "mended", "17", "ropes", "!"],
    ["the", "old", "boat", "follows", "a", "<unk>", "."],
]
RECENT = "the quayside gull sees the lamp .\nthe quayside gull sees a ferry ."
SENTENCE = "The quayside gull sees the lamp, mended."


def trained(reading, **options):
    """The toy grammar gives the class models weight, and prose in both texts the word model."""
    prose = wordclust.tokenize(HARBOUR.read_text("utf-8"))
    train = wordclust.read_corpus([*toy_sentences(80), *prose[:-5]], **reading)
    dev = wordclust.read_corpus([*toy_sentences(300, seed=1), *prose], **reading)
    return wordclust.train_model(train, dev, **options)


def with_bases():
    """One base is an ARPA file, and the other a mixture."""
    other = wordclust.train_model(wordclust.read_corpus(toy_sentences(40, seed=2)), sizes=[3])
    with tempfile.TemporaryDirectory() as folder:
        wordclust.write_arpa(other, path := Path(folder, "arpa"))
        return trained(PROSE, base=[path, other], cache=True).with_words(
            {"quayside": ["old", "red"], "rowed": []}, {"quayside": 3}
        )


def from_arpa():
    """An ARPA file that is saved as a model is a table alone."""
    with tempfile.TemporaryDirectory() as folder:
        wordclust.write_arpa(trained({"min_count": 3}, sizes=[], order=2), Path(folder, "arpa"))
        return wordclust.load_model(Path(folder, "arpa"))


def with_words_left_out():
    """Both the vocabulary and the classes have a word that the text lacks."""
    classes = wordclust.WordClasses.from_dict({"the": 0, "a": 0, "boat": 1, "airship": 1})
    return trained({"vocab": VOCAB, "continuous": True}, classes={"own": classes})


def on_an_older_base():
    """The base keeps the class shares of version 2, its own endings, and a word that was added."""
    base = wordclust.load_model(FOLDER / "model-v2-caches.npz").with_words({"quayside": ["old"]})
    return trained(PROSE, base=base, sizes=[4], order=2)


def on_a_base_of_subwords():
    """The base spells `<UNK>`, and has a no-break space for a word. Its own base has no `<unk>`."""
    with tempfile.TemporaryDirectory() as folder:
        wordclust.write_arpa(trained({}, sizes=[], order=2), path := Path(folder, "arpa"))
        text = path.read_text("utf-8").replace("keeper", "\u00a0")
        path.write_text(text.replace("<unk>", "<UNK>"), "utf-8")
        capital = wordclust.load_model(path)
        path.write_text(re.sub(r".*\t<unk>", "-100\t<unk>", text), "utf-8")
        closed = wordclust.train_model(base=path, sizes=[4])
    return trained({"exact_tokens": True}, base=[capital, closed], sizes=[5], order=2)


def from_paths():
    """Classes from another tool keep its bit strings."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "paths")
        path.write_text(
            "00\tthe\t5\n00\ta\t3\n0110\tboat\t4\n0111\tcafé\t1\n1\tsails\t2\n", "utf-8"
        )
        return wordclust.read_classes(path)


MAKERS = {
    "classes-v1-tree.json": lambda: wordclust.cluster_words(
        wordclust.read_corpus(HARBOUR, **PROSE), 6
    ),
    "classes-v1-bits.json": from_paths,
    "classes-v1-bare.json": lambda: wordclust.WordClasses.from_dict({"the": 0, "a": 0, "boat": 1}),
    "classes-v2-names.json": lambda: MAKERS["classes-v1-tree.json"]().named({0: "=A1", 3: "名 x"}),
    "counts-v3-cases.npz": lambda: wordclust.read_counts(HARBOUR, **PROSE),
    "counts-v2-limits.npz": lambda: wordclust.read_counts(
        HARBOUR, **PROSE, min_count=2, max_vocab=12
    ),
    "counts-v2-vocab.npz": lambda: wordclust.read_counts(
        toy_sentences(20), continuous=True, vocab=VOCAB
    ),
    "model-v2-caches.npz": lambda: trained(PROSE, cache=True),
    "model-v2-unk.npz": lambda: trained(
        {"continuous": True, "min_count": 2}, sizes=[4, 7], order=2, class_order=3, cache=True
    ),
    "model-v2-vocab.npz": lambda: trained({"vocab": VOCAB}, sizes=[]),
    "model-v3-bases.npz": with_bases,
    # Version 0.3.0 wrote these. Unlike the code that wrote those above, it unifies apostrophes.
    "classes-v2-tree.json": lambda: MAKERS["classes-v2-names.json"](),
    "classes-v2-bits.json": lambda: from_paths().named({"the": "DET", "café": "PLACE"}),
    "classes-v2-bare.json": lambda: MAKERS["classes-v1-bare.json"]().named({"boat": "NOUN"}),
    "counts-v3-limits.npz": lambda: MAKERS["counts-v2-limits.npz"](),
    "counts-v3-vocab.npz": lambda: MAKERS["counts-v2-vocab.npz"](),
    "model-v3-mixture.npz": with_bases,
    "model-v3-table.npz": from_arpa,
    "model-v3-vocab.npz": with_words_left_out,
    "model-v3-older.npz": on_an_older_base,
    # Version 0.4.0 wrote the rest.
    "model-v4-subwords.npz": on_a_base_of_subwords,
    "classes-v3-phrases.json": lambda: wordclust.cluster_words(
        wordclust.read_corpus(HARBOUR, **WITH_PHRASES), 6
    ),
    "counts-v4-phrases.npz": lambda: wordclust.read_counts(HARBOUR, **WITH_PHRASES),
    "model-v4-phrases.npz": lambda: trained(WITH_PHRASES, sizes=[4], order=2),
}


def found_in_classes(path):
    classes = wordclust.read_classes(path)
    found = {
        "classes": dict(classes),
        "counts": None if classes.counts is None else classes.counts.tolist(),
        "settings": classes.settings,
        "lookup": [classes.lookup(word) for word in ("The", "mended", "Quayside", "17")],
    }
    if "v1" not in path.name:
        found["names"] = list(map(classes.name, range(classes.k)))
    if classes.tree is not None:
        found["linkage"] = classes.tree.linkage.tolist()
        found["paths"] = [classes.path(classes.members(each)[0]) for each in range(classes.k)]
        found["cut"] = classes.cut(2).labels.tolist()
    return found


def found_in_counts(path):
    def shown(counts):
        return [counts.words, counts.tokens, counts.matrix.toarray().tolist()]

    forms = {"forms": wordclust.read_counts(path).usual_forms} if "v2" not in path.name else {}
    return forms | {
        "as saved": shown(wordclust.read_counts(path)),
        "with other words": shown(wordclust.read_counts(path, vocab=["kettle", "gull", "the"])),
        # New text is read with the file's options.
        "with more text": shown(wordclust.read_counts([path, HARBOUR])),
    }


def found_in_model(path):
    model = wordclust.load_model(path)
    found = {"words": model.words, "order": model.order, "weights": model.weights}
    found["read"] = [words[:20] for words in model.read(HARBOUR)][:3]
    found |= scores_of(model)
    if "static" in found["evaluate"]:
        found |= {f"adapted {call}": got for call, got in scores_of(model.adapted(RECENT)).items()}
    return found


def scores_of(model):
    table = model.evaluate(NEW_TEXT)
    state = model.start()
    steps = []
    for word in [*NEW_TEXT[1], "</s>"]:
        score, state = model.step(state, word)
        steps.append(score)
    return {
        "tokens": [table.tokens, table.oov, table.unseen_bigrams],
        "evaluate": {
            row.name: [row.perplexity, row.perplexity_with_oov, row.unseen_bigram_perplexity]
            for row in table.models
        },
        "score": [model.score(SENTENCE), model.score(NEW_TEXT[2], bos=False, eos=False)],
        "full_scores": list(model.full_scores(SENTENCE)),
        "step": steps,
        "next_words": model.next_words("a gull sees the", top=4),
        "next_words with a prefix": model.next_words("the", top=2, prefix="q"),
        "predict": model.predict("the _ sees a gull .", top=4),
    }


KINDS = {
    "classes": (wordclust.write_classes, found_in_classes),
    "counts": (wordclust.save_counts, found_in_counts),
    "model": (wordclust.save_model, found_in_model),
}


def found_in(name):
    _, look = KINDS[name.partition("-")[0]]
    return json.loads(json.dumps(look(FOLDER / name)))


def expected_path(name):
    return (FOLDER / name).with_suffix(".expected.json")


def write_missing():
    for name, make in MAKERS.items():
        if not (FOLDER / name).exists():
            save, _ = KINDS[name.partition("-")[0]]
            save(make(), FOLDER / name)
            lines = [f'"{key}": {json.dumps(value)}' for key, value in found_in(name).items()]
            expected_path(name).write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")


if __name__ == "__main__":
    write_missing()
