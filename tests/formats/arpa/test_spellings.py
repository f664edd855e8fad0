"""An ARPA file keeps the spellings that decoders depend on, or a notice says that it does not."""

import pytest
from arpa_support import read_arpa

import wordclust
from wordclust.files import streams

MODEL = """\\data\\
ngram 1=5
ngram 2=1

\\1-grams:
-1\t<UNK>\t0
-99\t<s>\t0
-0.5\t</s>
-0.5\tGO\t0
-0.57\tUP\t0

\\2-grams:
-0.5\t<s> GO

\\end\\
"""


def words_of(path):
    return {ngram[0] for ngram in read_arpa_exactly(path) if len(ngram) == 1} - {"<s>", "</s>"}


def read_arpa_exactly(path):
    lines = path.read_text("utf-8").split("\n")
    return [line.split("\t")[1].split(" ") for line in lines if "\t" in line]


@pytest.mark.parametrize("flag", ["--arpa", "--mixed-arpa"])
@pytest.mark.parametrize("spelling", ["<UNK>", "<unk>"])
def test_the_unknown_word_keeps_the_bases_spelling(spelling, flag, cli, write, tmp_path):
    base, out = write("m.arpa", MODEL.replace("<UNK>", spelling)), tmp_path / "out"
    text = write("text", "GO <UNK> UP\nGO <unk> GO\n" * 9)
    saved = tmp_path / "saved"
    assert cli("lm", text, "--base", base, "-o", saved).status == 0
    added = "--add-words", write("new", "ON\tUP\n")
    for command in ["export", base], ["export", saved, *added], ["lm", text, "--base", base]:
        assert cli(*command, flag, out).status == 0
        assert words_of(out) - {"ON"} == {"GO", "UP", spelling}


def test_a_texts_own_unknown_word_is_written_once(cli, write, tmp_path):
    cli("lm", write("text", "GO <UNK> UP\n"), "--arpa", out := tmp_path / "out")
    assert words_of(out) == {"GO", "UP", "<UNK>"}
    assert ("GO", "<UNK>") in read_arpa(out)


@pytest.mark.parametrize(
    "word", ["\u00a0", "\u0085", "\u3000", "A\u00a0B", "\ufeff", "\x1f"], ids=ascii
)
def test_a_model_whose_words_hold_spaces_reads_text_as_kenlm_does(word, cli, write, tmp_path):
    path, text = write("m.arpa", MODEL.replace("UP", word)), write("text", f"GO {word}\n")
    wordclust.save_model(wordclust.load_model(path), tmp_path / "saved")
    for each in path, tmp_path / "saved":
        model = wordclust.load_model(each)
        assert [model.score(f"GO {word}"), model.score(["GO", word])] == pytest.approx([-1.57] * 2)
        for flag, key in ("--per-line", "lines"), ("--sentences", "sentences"):
            (row,) = cli("perplexity", each, text, flag, "--json").json[key]
            assert (row["log10_probability"], row["tokens"]) == (pytest.approx(-1.57), 3)
    assert cli("lm", "--base", path, "--test", text, "--json").json["tokens"] == 3


def test_two_spellings_of_one_letter_stay_two_words(write):
    model = wordclust.load_model(write("m", MODEL.replace("GO", "\u00e9").replace("UP", "e\u0301")))
    assert model.score("e\u0301", eos=False) == pytest.approx(-0.57)


@pytest.mark.parametrize(
    ("word", "said"),
    [("\u00a0", "read as spaces, such as U+00A0"), ("\u095b", "respells")],
    ids=ascii,
)
@pytest.mark.parametrize("flags", [[], ["--lowercase"]])
def test_training_says_how_to_keep_a_token(word, said, flags, cli, write, tmp_path, monkeypatch):
    for module in streams, wordclust.text.tokens:
        monkeypatch.setattr(module, "BLOCK_BYTES", 16)
    text, out = write("text", f"go {word} up x{word}y\n" * 9), tmp_path / "out"
    notices = cli("lm", text, *flags, "--arpa", out).err.splitlines()
    assert [line for line in notices if said in line and "--exact-tokens" in line]
    outcome = cli("lm", text, *flags, "--exact-tokens", "--arpa", out)
    assert (outcome.err, words_of(out)) == ("", {"go", word, "up", f"x{word}y", "<unk>"})


def test_a_saved_model_remembers_that_it_respelt_words(cli, write, tmp_path):
    trained = cli("lm", write("text", "\u095b up\n"), "--sizes", "none", "-o", tmp_path / "m")
    assert "respells" not in trained.err
    assert "respells" in cli("export", tmp_path / "m", "--arpa", tmp_path / "out").err


def test_exact_tokens_in_python_are_for_language_models_alone(tmp_path, caplog):
    sentences = [["go", "\u00a0", "up"]] * 5
    wordclust.train_model(wordclust.read_corpus(sentences), sizes=[])
    assert "add exact_tokens=True" in caplog.text
    corpus = wordclust.read_corpus(sentences, exact_tokens=True)
    assert "\u00a0" in wordclust.train_model(corpus, sizes=[])
    with pytest.raises(wordclust.InputError, match="a count file cannot record"):
        wordclust.save_counts(corpus.counts, tmp_path / "counts")
    with pytest.raises(wordclust.InputError, match="a class file cannot record"):
        wordclust.write_classes(wordclust.cluster_words(corpus, 2), tmp_path / "classes")


@pytest.mark.parametrize("word", ["#0", "<eps>"])
def test_a_word_that_stops_kaldi_gets_a_notice(word, cli, write, tmp_path):
    said = cli("lm", write("text", f"go {word}\n"), "--arpa", tmp_path / "out").err
    assert f"Kaldi will refuse the file, since {word} is" in said


def test_options_that_leave_a_base_as_it_is_name_those_that_change_it(cli, write, tmp_path):
    base, out = write("m.arpa", MODEL), ("--arpa", tmp_path / "out")
    vocab, text = write("vocab", "GO\n"), write("text", "GO GO\n" * 9)
    for texts in [], [text]:
        assert "export --lexicon" in cli("lm", *texts, "--base", base, "--vocab", vocab, *out).err
    for command in ["export", base], ["lm", "--base", base]:
        assert "export --case lower" in cli(*command, "--lowercase", *out).err
    assert not cli("export", base, "--lowercase", "--case", "lower", *out).err


@pytest.mark.parametrize("header", ["word", "Word\tlike\tweight", '"words"'])
def test_a_header_is_not_added_as_a_word(header, cli, write, tmp_path):
    added = "--add-words", write("new", f"{header}\nON\tUP\n")
    outcome = cli("export", write("m.arpa", MODEL), *added, "--arpa", out := tmp_path / "out")
    assert "line 1 is taken for a header" in outcome.err
    assert words_of(out) == {"GO", "UP", "ON", "<UNK>"}


@pytest.mark.parametrize("line", ["token\tGO", "word"])
def test_a_word_that_only_looks_like_a_header_is_added(line, cli, write, tmp_path):
    added = "--add-words", write("new", line + "\n<UNK>\n" * ("\t" in line))
    cli("export", write("m.arpa", MODEL), *added, "--arpa", out := tmp_path / "out")
    assert words_of(out) == {"GO", "UP", "<UNK>", line.split()[0]}
    assert out.read_text("utf-8").count("\t<UNK>\t") == 1


def test_any_base_may_need_exact_tokens(cli, write):
    plain, spaced = write("plain", MODEL), write("spaced", MODEL.replace("UP", "\u00a0"))
    flags = "--base", spaced, "--weights", "0.5,0.5", "--test", write("test", "GO \u00a0\n")
    for first in ["--base", plain], [write("text", "GO ON\n")]:
        assert cli("lm", *first, *flags, "--json").json["tokens"] == 3


def test_a_lexicon_may_have_subwords(cli, write, tmp_path):
    base = write("m.arpa", MODEL.replace("UP", "\u00a0").replace("GO", "##ing"))
    lexicon = "--lexicon", write("lexicon", "## pieces\n##ing\ti n g\n\u00a0\n")
    cli("export", base, *lexicon, "--arpa", out := tmp_path / "out")
    assert words_of(out) == {"##ing", "\u00a0", "<UNK>"}
