"""Listed phrases become single tokens, wherever text is read."""

import json

import numpy as np
import pytest
from support import as_text, random_sentences

import wordclust
from wordclust import InputError
from wordclust.sklearn import ClassVectorizer
from wordclust.text.reading import Reading

PHRASES = ["new york", "new york city", "in spite of"]
TEXT = "we left New York in spite of rain\nnew york city is new\nyork is old\n"


def joined_naively(words, phrases):
    result, at = [], 0
    while at < len(words):
        fitting = [len(own) for own in phrases if words[at : at + len(own)] == own]
        result.append("_".join(words[at : (at := at + max(fitting, default=1))]))
    return result


def random_case(seed, sentences=200):
    rng = np.random.default_rng(seed)
    names = ["a", "É", "ab", "İx", "b", "ẞ", "c"]
    text = [[names[int(w[1:])] for w in own] for own in random_sentences(seed, 7, sentences)]
    return text, [rng.choice(names, rng.integers(2, 5)).tolist() for _ in range(12)]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("continuous", [False, True])
@pytest.mark.parametrize("lowercase", [False, True])
def test_the_longest_phrase_is_joined_as_a_naive_reader_would(write, seed, continuous, lowercase):
    # The first text is longer than a block, so phrases run from one block to the next.
    sentences, phrases = random_case(seed, 200 if seed else 30_000)
    path = write("text", as_text(sentences).replace("a b", "a \t b"))
    options = {"continuous": continuous, "lowercase": lowercase}
    spelt = list(wordclust.read_corpus(phrases, lowercase=lowercase))
    expected = [joined_naively(own, spelt) for own in wordclust.read_corpus(path, **options)]
    options["phrases"] = [" ".join(own) for own in phrases]
    corpus = wordclust.read_corpus(path, **options)
    assert list(corpus) == expected
    counts = wordclust.read_counts(path, **options)
    assert counts.words == corpus.words
    assert (counts.matrix != corpus.counts.matrix).nnz == 0


def test_a_phrase_is_tokenised_like_the_prose_and_ends_with_the_sentence(write):
    path = write("prose", "It’s New\nYork, so to speak. All is new. York is old.")
    phrases = ["New York", "it’s new york", "so to speak"]
    first, *others = wordclust.read_corpus(path, tokenize=True, lowercase=True, phrases=phrases)
    assert first == ["it's_new_york", ",", "so_to_speak", "."]
    assert others == [["all", "is", "new", "."], ["york", "is", "old", "."]]


@pytest.mark.parametrize(
    "listed",
    [
        "new york\t12\t0.9\nin spite of\t5\t0.4\n",
        "\ufeffphrase,count\r\nnew york,12\r\n\r\nin  spite of,5\r\n",
        "# my list\nnew york,12\nin spite of\n",
        '"new york";12\n"in spite of";5',
    ],
)
def test_a_list_may_come_from_a_spreadsheet(write, listed):
    corpus = wordclust.read_corpus(write("t", TEXT), phrases=write("list", listed), lowercase=True)
    assert [word for word in corpus.words if "_" in word] == ["new_york", "in_spite_of"]


def test_a_list_of_single_words_is_refused(write):
    with pytest.raises(InputError, match="no phrase of two words"):
        wordclust.read_corpus(write("t", TEXT), phrases=write("list", "new_york\nrain\n"))


def test_a_phrase_has_the_tag_of_its_last_word(write):
    tagged = write("t.conll", "new A\nyork N\nis V\n\nrain N\n")
    corpus = wordclust.read_corpus(tagged, phrases=PHRASES)
    assert list(corpus) == [["new_york", "is"], ["rain"]]
    first, verb, last = corpus.tags[corpus.stream > 0]
    assert first == last != verb


@pytest.fixture
def reading(write):
    return write("t", TEXT * 20), "--lowercase", "--phrases", write("list", "\n".join(PHRASES))


def test_classes_record_the_phrases_and_apply_gives_each_word_its_row(cli, reading, write):
    classes = write("classes.json", "")
    assert cli("cluster", *reading, "-k", 4, "-o", classes).status == 0
    found = wordclust.read_classes(classes)
    own, left = found["new_york"], found["left"]
    new = write("new", "left New York\n")
    assert cli("apply", classes, new).out == f"{left} {own}\n"
    columns = cli("apply", classes, new, "--columns", "--as", "class").out
    assert columns == f"left\t{left}\nNew\t{own}\nYork\t{own}\n\n"
    conll = write("new.conll", "left\tV\nNew\tA\nYork\tN\n\n")
    assert cli("apply", classes, conll).out == f"{left}\tV\n{own}\tA\n{own}\tN\n\n"
    counted = ClassVectorizer(classes=classes).fit_transform(["New York"])
    assert (counted.sum(), counted[0, own]) == (1, 1)


def test_a_class_file_that_cannot_record_them_gets_a_notice(cli, reading, write):
    assert "--phrases" in cli("cluster", *reading, "-k", 4, "-o", write("c.tsv", "")).err


def test_counts_record_the_phrases_and_refuse_others(cli, reading, write):
    counts = write("counts.npz", "")
    assert cli("count", *reading, "-o", counts).status == 0
    more = wordclust.read_counts([counts, write("new", "New York\n")])
    assert more.vocabulary.counts_of(["new_york"]).tolist() == [21]
    others = write("others", "york is")
    assert "other --phrases" in cli("count", counts, "--phrases", others).refusal


def test_a_model_reads_new_text_likewise_and_its_arpa_file_gets_a_notice(cli, reading, write):
    model, arpa = write("model.npz", ""), write("model.arpa", "")
    assert "decoder" in cli("lm", *reading, "--sizes", 3, "-o", model, "--arpa", arpa).err
    loaded = wordclust.load_model(model)
    assert loaded.score("we left New York") == loaded.score(["we", "left", "new_york"])


def test_a_file_without_phrases_keeps_its_older_version(cli, reading, write):
    versions = []
    for arguments in reading, reading[:2]:
        cli("cluster", *arguments, "-k", 4, "-o", path := write("classes.json", ""))
        versions.append(json.loads(path.read_text("utf-8"))["version"])
    assert versions == [3, 1]


def test_a_phrase_that_is_asked_for_by_name_is_as_if_it_had_been_listed(cli, toy_file, write):
    listed = "--phrases", write("list", "old boat")
    for command, *asked in ("similar", "old boat"), ("dendrogram", "--words", "old boat,gull,a"):
        by_name = cli(command, toy_file, *asked, "--vectors", "words", "--json").json
        by_list = cli(command, toy_file, *asked, "--vectors", "words", "--json", *listed).json
        key = "neighbours" if command == "similar" else "linkage"
        assert by_name[key] == by_list[key]
    corpus = wordclust.read_corpus(toy_file)
    nearest = wordclust.similar_words(corpus, "old boat", 1, vectors="words")[0].word
    assert nearest == cli("similar", toy_file, "old boat", "--vectors", "words").out.split()[0]
    assert "'boat old' is not in the corpus" in cli("similar", toy_file, "boat old").refusal
    with pytest.raises(InputError, match="give the text"):
        wordclust.similar_words(corpus.counts, "old boat")


def test_a_phrase_may_be_listed_as_prose_and_is_recorded_so(write):
    path = write("prose", "We saw Washington, D.C. and played rock 'n' roll there.")
    options = {"tokenize": True, "lowercase": True}
    corpus = wordclust.read_corpus(path, phrases=["Washington, D.C.", "rock 'n' roll"], **options)
    assert len(next(iter(corpus))) == len(
        ["we", "saw", "PLACE", "and", "played", "MUSIC", "there", "."]
    )
    recorded = corpus.reading.settings()
    assert Reading.from_settings(recorded).settings() == recorded


def test_every_command_reads_its_text_with_the_phrases_of_a_class_file(cli, reading, write, caplog):
    text, _, *listed = reading
    cli("cluster", *reading, "-k", 4, "-o", classes := write("classes.json", ""))
    for command in "score", "lm":
        arguments = command, text, "--lowercase", "--classes", classes, "--test", text, "--json"
        assert cli(*arguments).json == cli(*arguments, *listed).json
    cli("cluster", text, "--lowercase", "--init", classes, "-o", again := write("again.json", ""))
    assert "new_york" in wordclust.read_classes(again)
    others = "--phrases", write("others", "york is")
    assert "--phrases" in cli("cluster", text, "--init", classes, "--keep", *others).refusal
    assert "only within phrases" in cli("uses", text, "spite", "--classes", classes).refusal
    plain = wordclust.read_corpus(text, lowercase=True)
    wordclust.score_classes(plain, wordclust.read_classes(classes))
    assert "made with other" in caplog.text
