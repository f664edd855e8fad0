"""Other people's ARPA files, against the back-off formula and KenLM."""

import gzip
import pickle
import re

import numpy as np
import pytest
from arpa_support import arpa_text, random_model, read_arpa, saved, sentence_scores
from support import as_text, random_sentences, run_process

import wordclust
from wordclust.files import streams
from wordclust.formats.arpa import read

TRAIN = random_sentences(0, 20, 150)
TEST = [*random_sentences(1, 24, 40), *TRAIN[:20]]
TRIGRAMS = random_model(0, 3, TRAIN, kept=0.8)
TEXT = arpa_text(TRIGRAMS)


def scores(model, sentences=TEST):
    return [score for words in sentences for score, _, _ in model.full_scores(" ".join(words))]


def expected(ngrams, sentences=TEST):
    found = [score for words in sentences for score in sentence_scores(ngrams, words)]
    return pytest.approx(found, abs=1e-4)


def loaded(tmp_path, content, **options):
    (tmp_path / "model").write_bytes(content.encode() if isinstance(content, str) else content)
    return wordclust.load_model(tmp_path / "model", **options)


@pytest.mark.parametrize(("kept", "has_gaps"), [(1, False), (0.7, False), (0.7, True)])
@pytest.mark.parametrize("order", range(1, 7))
def test_scores_follow_the_formula_even_when_written_again(order, kept, has_gaps, tmp_path):
    ngrams = random_model(order, order, TRAIN, kept, has_gaps)
    model = wordclust.load_model(saved(ngrams, tmp_path / "a"))
    assert scores(model) == expected(ngrams)
    wordclust.write_arpa(model, tmp_path / "b")
    assert scores(wordclust.load_model(tmp_path / "b")) == expected(ngrams)
    wordclust.save_model(model, tmp_path / "c")
    assert scores(wordclust.load_model(tmp_path / "c")) == scores(model)


@pytest.mark.parametrize("kept", [1, 0.7])
@pytest.mark.parametrize("order", range(2, 7))
def test_scores_and_lengths_are_kenlms(order, kept, tmp_path):
    kenlm = pytest.importorskip("kenlm", reason="needs the kenlm extra")
    path = saved(random_model(order, order, TRAIN, kept), tmp_path / "a.arpa")
    ours, theirs = (
        [each for words in TEST for each in model.full_scores(" ".join(words))]
        for model in (wordclust.load_model(path), kenlm.Model(str(path)))
    )
    assert np.allclose(ours, theirs, atol=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_any_ngram_may_lack_its_history_or_suffix(seed, tmp_path):
    rng = np.random.default_rng(seed)
    whole = random_model(seed, 5, TRAIN)
    ngrams = {each: logs for each, logs in whole.items() if len(each) == 1 or rng.random() < 0.5}
    assert scores(wordclust.load_model(saved(ngrams, tmp_path / "a"))) == expected(ngrams)


def with_more(text, n, *lines):
    text = re.sub(rf"ngram {n}=(\d+)", lambda m: f"ngram {n}={int(m[1]) + len(lines)}", text)
    return re.sub(
        rf"(\\{n}-grams:\n.*?\n)\n", lambda m: m[1] + "\n".join([*lines, "\n"]), text, flags=re.S
    )


LAYOUTS = {
    "a preface": "Made by a tool.\nIt has \\data\\ below,\n\\1-grams: and more\n\n" + TEXT,
    "a preface on the format": "\\data\\\nngram 1=nr\n\\end\\\n" + "-" * 300_000 + "\n" + TEXT,
    "a tab in the header": TEXT.replace("ngram ", "ngram\t"),
    "spaces for tabs": TEXT.replace("\t", "  ").replace("\n", " \n"),
    "padded counts": re.sub(r"ngram (\d)=", r"ngram  \1=     ", TEXT),
    "CRLF": TEXT.replace("\n", "\r\n"),
    "CR": TEXT.replace("\n", "\r"),
    "a byte-order mark": "\ufeff" + TEXT,
    "UTF-16": TEXT.encode("utf-16"),
    "gzip": gzip.compress(TEXT.encode()),
    "no blank lines": TEXT.replace("\n\n", "\n"),
    "many blank lines": TEXT.replace("\n", "\n\n"),
    "no last line end": TEXT.strip(),
    "an empty section": TEXT.replace("\n\n\\1", "\nngram 4=0\n\n\\1").replace(
        "\\end", "\\4-grams:\n\n\\end"
    ),
    "an empty section with no heading": TEXT.replace("\n\n\\1", "\nngram 4=0\n\n\\1"),
    "no weights of 0": TEXT.replace("\t0.0000000", ""),
    "weights on the top order": re.sub(r"(\t\S+ \S+ \S+)\n", r"\1\t-0.5\n", TEXT),
    "-inf": TEXT.replace("-99.0000000", "-inf"),
    "exponents": re.sub(r"-?\d+\.\d+", lambda number: f"{float(number[0]):+.7E}", TEXT),
    "<UNK>": TEXT.replace("<unk>", "<UNK>"),
    "markers in capitals": TEXT.replace("s>", "S>"),
    "markers within": with_more(
        TEXT, 3, "-0.1\t<s> <s> w0", "-0.1\tw0 </s> <s>", "-0.1\t</s> w0 w0"
    ),
    "a weight on the end": re.sub(r"(</s>\t)0.0000000", r"\1-2", TEXT),
    "lines twice": with_more(with_more(TEXT, 1, "-9\tw0\t-9"), 2, "-9\tw0 w0\t-9"),
}


@pytest.mark.parametrize("block", [1 << 18, 97])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_scores(layout, block, tmp_path, monkeypatch):
    assert LAYOUTS[layout] != TEXT
    monkeypatch.setattr(streams, "BLOCK_BYTES", block)
    assert scores(loaded(tmp_path, LAYOUTS[layout])) == expected(TRIGRAMS)


def test_a_file_with_no_unk_gives_it_what_kenlm_does(tmp_path, cli):
    ngrams = {ngram: logs for ngram, logs in TRIGRAMS.items() if ngram != ("<unk>",)}
    model = wordclust.load_model(saved(ngrams, tmp_path / "a"))
    assert scores(model) == expected(ngrams)
    wordclust.write_arpa(model, tmp_path / "b")
    assert read_arpa(tmp_path / "b")["<unk>",] == (-100, 0)
    (tmp_path / "text").write_text("w0 new\n")
    assert re.search(r"\d\.\de\+3\d", cli("perplexity", tmp_path / "a", tmp_path / "text").out)


def test_a_probability_of_zero_leaves_every_figure_finite(tmp_path):
    model = loaded(tmp_path, re.sub(r"\S+(\tw19\t)\S+", r"-Infinity\1-inf", TEXT))
    assert model.score("w19", bos=False, eos=False) == pytest.approx(-99)
    assert np.isfinite(model.evaluate([["w19", "w19", "w19"]])["word"].perplexity)


def test_words_keep_their_spelling_and_are_found_as_text_is_read(tmp_path):
    names = {"w1": "cafe\u0301", "w2": "10\u00a0000", "w3": "-1.5", "w4": "\\end\\", "w5": "THE"}
    text = re.sub(r"w\d+", lambda word: names.get(word[0], word[0]), TEXT)
    model = loaded(tmp_path, text)
    found = model.score(["café", "10\u00a0000", "-1.5", "\\end\\", "THE"])
    assert found == pytest.approx(sum(sentence_scores(TRIGRAMS, list(names))), abs=1e-4)
    wordclust.save_model(model, tmp_path / "saved")
    assert set(names.values()) < set(wordclust.load_model(tmp_path / "saved").words)


def test_a_code_page_must_be_named(tmp_path):
    content = TEXT.replace("w19", "crème").encode("cp1252")
    with pytest.raises(wordclust.InputError, match="is not valid UTF-8; name the encoding"):
        loaded(tmp_path, content)
    assert "crème" in loaded(tmp_path, content, encoding="cp1252")
    assert "crème" in loaded(tmp_path, TEXT.replace("w19", "crème"), encoding="cp1252")


LINES = TEXT.splitlines(keepends=True)
BIGRAM = LINES.index("\\2-grams:\n") + 2  # the number of the first bigram's line


def with_line(new):
    return "".join([*LINES[: BIGRAM - 1], new, *LINES[BIGRAM:]])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (TEXT[: len(TEXT) // 2], "is cut short: it stops after line"),
        (TEXT.replace("\\end\\", ""), "is cut short"),
        (gzip.compress(TEXT.encode())[:-200], "truncated"),
        (with_line("").replace("\\end\\", ""), "is cut short"),
        (re.sub(r"(?m)^\S+\t\S+\t.*\n", "", TEXT), "lists no 1-grams"),
        (with_line("-1\tw0\n"), f"line {BIGRAM}: '-1 w0' is not a number, 2 words and"),
        (with_line("-1\tw0 w1 w2\n"), f"line {BIGRAM}: .* is not a number"),
        (with_line("-1\tw0 w1 -1 -1\n"), f"line {BIGRAM}: .* is not a number"),
        (with_line("-0,5\tw0 w1\n"), f"line {BIGRAM}: .* is not a number"),
        (with_line("nan\tw0 w1\n"), f"line {BIGRAM}: .* is not a number"),
        (with_line("-1e\tw0 w1\n"), f"line {BIGRAM}: .* is not a number"),
        (with_line("0.25\tw0 w1\n"), f"line {BIGRAM}: .* above 1"),
        (with_line("-1\tw0 w1\tinf\n"), f"line {BIGRAM}: .* too great"),
        (with_line("-1\tw0 zebra\n"), f"line {BIGRAM}: .* not among the 1-grams"),
        (re.sub("ngram 3=.*\n", "", TEXT), r"by the header \\end\\ is due, not '\\3-grams:'"),
        (TEXT.replace("ngram 2", "ngram 5"), "line 3: expected ngram 2="),
        ("\\data\\\n" + "".join(f"ngram {n}=1\n" for n in range(1, 8)) + "\\end\\", "order 7"),
        (re.sub("ngram 3=.*", "ngram 3=900000000000", TEXT), "GB of memory"),
        (b"mmap lm http://kheafield.com/code format version 5\n\0", "KenLM's binary format"),
        (b"Trie Language Model\3\0\0", "Sphinx's binary format.*pocketsphinx_lm_convert"),
        ("the boat\n", "no ARPA file"),
        ("iARPA\n" + TEXT, "IRSTLM"),
    ],
    ids=lambda value: value[:30] if len(value) < 70 else "",
)
def test_a_bad_file_gets_one_line(content, said, tmp_path):
    with pytest.raises(wordclust.InputError, match=said):
        loaded(tmp_path, content)


def test_a_line_with_no_end_is_refused_before_it_is_all_read():
    def blocks():
        yield "".join(LINES[:BIGRAM]).encode()
        yield from [b"x" * (1 << 18)] * 40
        pytest.fail("it read more than ten million bytes of one line")

    with pytest.raises(
        wordclust.InputError, match="a line of over 7,000,000 bytes, which begins 'xx"
    ):
        read.read_arpa(blocks(), "long", None)


LISTED = sum(len(ngram) == 2 for ngram in TRIGRAMS)
FIRST_BIGRAM = tuple(LINES[BIGRAM - 1].split("\t")[1].split())


@pytest.mark.parametrize("block", [1 << 18, 97])
@pytest.mark.parametrize(
    ("content", "ngrams", "said"),
    [
        (
            re.sub(".*<unk>.*\n", "", TEXT),
            {ngram: logs for ngram, logs in TRIGRAMS.items() if ngram != ("<unk>",)},
            "lists 22 1-grams, but its header counts 23",
        ),
        (re.sub("ngram 2=.*", "ngram 2=3", TEXT), TRIGRAMS, f"lists {LISTED} 2-grams, but its"),
        (re.sub("ngram 3=.*", "ngram 3=9999", TEXT), TRIGRAMS, "its header counts 9,999"),
        (
            with_line(re.sub(r"^\S+", "0.002", LINES[BIGRAM - 1])),
            TRIGRAMS | {FIRST_BIGRAM: (0, TRIGRAMS[FIRST_BIGRAM][1])},
            f"line {BIGRAM}: '0.002 .* read as 1",
        ),
        (TEXT + "Made by a tool.\n", TRIGRAMS, "goes on after"),
        (TEXT + "Made by a tool.", TRIGRAMS, "goes on after"),
        (TEXT + TEXT, TRIGRAMS, "goes on after"),
    ],
    ids=["no unk", "more", "fewer", "above 1", "a note", "a note with no end", "two models"],
)
def test_a_small_fault_gets_one_notice(content, ngrams, said, block, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(streams, "BLOCK_BYTES", block)
    assert scores(loaded(tmp_path, content)) == expected(ngrams)
    (message,) = caplog.messages
    assert re.search(said, message)


def test_a_model_can_go_to_another_process(tmp_path):
    plain = loaded(tmp_path, TEXT)
    for model in plain, wordclust.train_model(base=plain).with_words({"new": ["w1"]}):
        assert scores(pickle.loads(pickle.dumps(model))) == scores(model)


def test_the_commands_take_a_file_whatever_its_name(tmp_path, cli):
    path = saved(TRIGRAMS, tmp_path / "words.txt")
    (text := tmp_path / "text").write_text(as_text(TEST))
    table = cli("perplexity", path, text, "--json").json
    total = sum(sum(sentence_scores(TRIGRAMS, words)) for words in TEST)
    figure = pytest.approx(10 ** (-total / table["tokens"]), rel=1e-5)
    assert table["models"][0]["perplexity_with_oov"] == figure
    piped = run_process("predict", "-", "w0", "--next", "--top", 1, input=TEXT.encode())
    best = max(
        (word for word, *longer in TRIGRAMS if not longer and word != "<unk>"),
        key=lambda word: sentence_scores(TRIGRAMS, ["w0", word])[1],
    )
    assert piped.stdout.split()[0].decode() == best


@pytest.mark.parametrize("command", [["lm", "--arpa"], ["run", "-o"]])
def test_a_file_given_as_text_is_refused(command, tmp_path, toy_file, cli):
    path = saved(TRIGRAMS, tmp_path / "words.txt")
    assert "--base" in cli(command[0], toy_file, path, command[1], tmp_path / "out").refusal


@pytest.mark.parametrize(
    ("bigrams", "is_a_word"),
    [(["a <unk>", "<unk> a"], True), (["a <unk>", "a a"], False), (["<unk> a", "a a"], False)],
)
def test_unk_is_a_word_only_if_bigrams_lead_to_it_and_from_it(bigrams, is_a_word, tmp_path):
    unigrams = [f"-0.5\t{word}\t-0.1" for word in ("<s>", "</s>", "<unk>", "a")]
    lines = ["\\data\\", "ngram 1=4", "ngram 2=2", "\\1-grams:", *unigrams, "\\2-grams:"]
    lines += [*(f"-0.3\t{each}" for each in bigrams), "\\end\\\n"]
    assert loaded(tmp_path, "\n".join(lines)).evaluate([["a", "b"]]).models_unknown == is_a_word
