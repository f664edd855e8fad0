import json

import pytest
from support import TOY_CLASSES, as_text, random_sentences, run_process, toy_sentences

import wordclust


def test_lm_prints_the_promised_keys(cli, toy_file, write, tmp_path):
    test, classes = write("test.txt", as_text(toy_sentences(50, 1)) + "zebra\n"), tmp_path / "c.tsv"
    assert cli("cluster", toy_file, "-k", 6, "-o", classes).status == 0
    outcome = cli("lm", toy_file, "--test", test, "--classes", classes, "--sizes", "3,9", "--json")
    names = [model["name"] for model in outcome.json["models"]]
    assert names == ["word", "class:c.tsv", "class:3", "class:9", "interpolated"]
    assert list(outcome.json["weights"]) == names[:-1]
    assert max(outcome.json["weights"], key=outcome.json["weights"].get) == "class:c.tsv"
    assert outcome.json["oov"] == 1
    for model in outcome.json["models"]:
        assert model["perplexity"] == pytest.approx(2 ** model["cross_entropy"])
    assert "may have seen" in outcome.err


def test_the_test_text_changes_neither_classes_nor_weights(cli, write, tmp_path):
    train, results = write("train.txt", as_text(random_sentences(0, 200, 400))), []
    for seed in (1, 2):
        test = write("test.txt", as_text(random_sentences(seed, 300)))
        table = cli("lm", train, "--test", test, "-o", tmp_path / "m.npz", "--json").json
        results.append(((tmp_path / "m.npz").read_bytes(), table["weights"], table["models"]))
    assert results[0][:2] == results[1][:2]
    assert results[0][2] != results[1][2]


def test_run_keeps_its_test_documents_from_the_measured_models(cli, write, tmp_path):
    results = []
    for last in (9, 99):
        files = [write(f"{i}.txt", as_text(random_sentences(i, 200))) for i in (*range(9), last)]
        table = cli("run", *files, "-k", 8, "--min-count", 2, "-o", tmp_path / "out", "--json").json
        results.append((table["weights"], table["models"]))
    assert results[0][0] == results[1][0]
    assert results[0][1] != results[1][1]


def test_run_has_every_word_with_its_whole_count(cli, write, tmp_path):
    files = [write(f"{i}.txt", as_text(random_sentences(i, 200))) for i in range(9)]
    files.append(write("9.txt", as_text([*random_sentences(9, 200), ["latecomer"] * 3])))
    out = tmp_path / "out"
    lines = cli("run", *files, "-k", 8, "--sizes", "4,12", "-o", out).out.splitlines()
    assert (out / "classes.paths").read_text("utf-8") == cli("cluster", *files, "-k", 8).out
    assert "\tlatecomer\t3\n" in (out / "classes.paths").read_text("utf-8")
    assert '"latecomer"' in (out / "report.html").read_text("utf-8")

    results = json.loads((out / "results.json").read_text("utf-8"))
    alone = cli("run", *files, "-k", 8, "-o", out, "--json").json["models"][-1]
    assert results["with_own_classes"] == alone
    rows = [line for line in lines if line.startswith("word model")]
    word, *_, mixed = results["models"]
    for row, model in zip(rows, (word, alone, mixed), strict=True):
        assert f" {model['perplexity']:,.1f}" in row


@pytest.mark.parametrize(
    ("flags", "described_by", "resamplings"),
    [
        ("", "the classes of its", "100 resamplings"),
        ("--vectors words --bootstrap 7", "its left and right", "7 resamplings"),
        ("--method kmeans --weighting log --bootstrap 1", "its left and right", "1 resampling "),
        ("--method ward --vectors passages --bootstrap 2", "the passages", "2 resamplings"),
    ],
)
def test_run_shows_support_and_takes_vectors_with_any_method(
    cli, toy_file, tmp_path, flags, described_by, resamplings
):
    assert cli("run", toy_file, "-k", 5, *flags.split(), "-o", out := tmp_path / "out").status == 0
    assert f"support in {resamplings}" in (out / "dendrogram.svg").read_text("utf-8")
    assert f"A word is described by {described_by}" in (out / "report.html").read_text("utf-8")


@pytest.mark.parametrize("method", ["exchange", "group-average", "kmeans"])
def test_run_writes_its_four_files(method, cli, toy_file, tmp_path):
    out = tmp_path / "new/out"
    outcome = cli("run", toy_file, "-k", 5, "--method", method, "-o", out)
    names = ["classes.paths", "dendrogram.svg", "report.html", "results.json"]
    assert sorted(path.name for path in out.iterdir()) == names
    assert all(str(out / name) in outcome.out for name in names)
    assert set(wordclust.read_classes(out / "classes.paths").members("boat")) == set(
        TOY_CLASSES["noun"]
    )
    word, _, mixed = json.loads((out / "results.json").read_text("utf-8"))["models"]
    assert mixed["perplexity"] < word["perplexity"]
    assert f"{mixed['perplexity']:.1f}" in outcome.out


def test_any_number_of_threads_gives_the_same_bytes(write, tmp_path):
    text, results = write("text.txt", as_text(random_sentences(0, 2000, 2500))), []
    for threads in (1, 2):
        done = run_process(
            "lm", text, "--test", text, "-o", tmp_path / "m.npz", "--threads", threads
        )
        assert done.returncode == 0, done.stderr
        results.append((done.stdout, (tmp_path / "m.npz").read_bytes()))
    assert results[0] == results[1]


def test_a_saved_model_reads_text_as_its_training_text_was_read(cli, toy_file, write, tmp_path):
    model, prose = tmp_path / "m.npz", write("prose.txt", "The boat sees a Gull. A net\nfinds it!")
    trained = cli(
        "lm", toy_file, "--tokenize", "--lowercase", "--test", prose, "-o", model, "--json"
    )
    assert cli("perplexity", model, prose, "--json").json == trained.json
    lines = [
        line.split("\t") for line in cli("perplexity", model, prose, "--sentences").out.splitlines()
    ]
    assert [line[2:] for line in lines] == [
        ["0", "the boat sees a gull ."],
        ["1", "a net finds it !"],
    ]
    found = cli("predict", model, "The boat _ a gull.", "--among", "Old,sees,near", "--json").json
    assert found["candidates"][0]["word"] == "sees"
    assert sum(each["probability"] for each in found["candidates"]) == pytest.approx(1)
    assert cli("predict", model, "the boat _ a gull .").out.split()[0] in TOY_CLASSES["verb"]
    assert "exactly one _" in cli("predict", model, "no gap").refusal
    assert "'zebra' is not in" in cli("predict", model, "a _", "--among", "zebra").refusal


def test_mistakes_get_one_line(cli, toy_file, write):
    assert "give --test, -o or --arpa" in cli("lm", toy_file).refusal
    assert "also an input" in cli("lm", toy_file, "--arpa", toy_file).refusal
    assert "missing.txt" in cli("lm", toy_file, "--test", "missing.txt").refusal
    assert "is empty" in cli("lm", toy_file, "--test", write("empty.txt", "\n")).refusal
    assert "no wordclust model" in cli("perplexity", toy_file, toy_file).refusal


@pytest.mark.parametrize("flags", [("-k", 999), ("--order", 7), ("-k", 5, "--sizes", 999)])
def test_a_failed_run_leaves_no_folder(flags, cli, toy_file, tmp_path):
    assert cli("run", toy_file, *flags, "-o", tmp_path / "new/out", "-q").refusal
    assert not (tmp_path / "new").exists()


def test_run_says_what_could_spoil_its_figures_or_the_next_run(cli, toy_file, tmp_path_factory):
    classes = tmp_path_factory.mktemp("elsewhere") / "classes.paths"
    assert cli("cluster", toy_file, "-k", 5, "-o", classes).status == 0
    outcome = cli("run", toy_file.parent, "-k", 5, "--init", classes, "-o", toy_file.parent / "out")
    assert "the gain is overstated" in outcome.err
    assert "goes into the corpus folder" in outcome.err


@pytest.mark.parametrize("flags", [[], ["--tokenize", "--lowercase"], ["--continuous"]])
def test_per_line_gives_one_row_for_each_line(flags, cli, toy_file, write, tmp_path, monkeypatch):
    for module in ("files.streams", "text.tokens"):
        monkeypatch.setattr(f"wordclust.{module}.BLOCK_BYTES", 16)
    path = tmp_path / "m.npz"
    assert cli("lm", toy_file, *flags, "--sizes", "3,5", "-o", path).status == 0
    lines = ["the boat sees a gull .", "", "qq ww ee .", "The net. A\tlamp!", " ", "<s> a net </s>"]
    text, model = write("lines.txt", "\r\n".join(lines)), wordclust.load_model(path)
    rows = cli("perplexity", path, text, "--per-line", "--json").json["lines"]
    assert [(row["line"], row["text"]) for row in rows] == list(enumerate(lines, 1))
    assert [row["log10_probability"] for row in rows] == pytest.approx(
        list(map(model.score, lines))
    )
    assert [(row["tokens"], row["oov"]) for row in rows[:3]] == [(7, 0), (1, 0), (5, 3)]
    assert rows[2]["perplexity_with_oov"] > rows[0]["perplexity_with_oov"]
    header, *table = cli("perplexity", path, text, text, "--per-line").out.splitlines()
    assert header.split("\t") == list(rows[0])
    assert [len(row.split("\t")) for row in table] == [6] * 12


def test_sentences_know_their_lines_even_from_a_pipe(cli, toy_file, tmp_path):
    assert cli("lm", toy_file, "--tokenize", "--sizes", "none", "-o", tmp_path / "m").status == 0
    prose = b"\nthe boat sees a well-\nworn net. a gull\nsees. a\n\n\nnet."
    done = run_process("perplexity", tmp_path / "m", "-", "--sentences", "--json", input=prose)
    sentences = json.loads(done.stdout)["sentences"]
    assert [each["line"] for each in sentences] == [2, 3, 4, 7]
    assert sentences[0]["perplexity_with_oov"] > sentences[0]["perplexity"]
    assert sentences[1]["perplexity_with_oov"] == pytest.approx(sentences[1]["perplexity"])


def test_predict_next(cli, toy_file, tmp_path):
    model = tmp_path / "m"
    assert cli("lm", toy_file, "--sizes", 5, "-o", model).status == 0
    assert "use --next" in cli("predict", model, "the boat sees _").err
    for history in ("the boat sees", "the boat sees _"):
        found = cli("predict", model, history, "--next", "--json").json["candidates"]
        assert (len(found), found[0]["word"]) == (10, "the")
    assert cli("predict", model, "the", "--next", "--prefix", "gu").out.split()[::2] == ["gull"]
    assert cli("predict", model, "", "--next", "--among", "sees,a").out.split()[::2] == [
        "a",
        "sees",
    ]
    assert "only with --next" in cli("predict", model, "a _", "--prefix", "b").refusal


def test_what_an_arpa_file_cannot_say_gets_a_notice(cli, write, tmp_path):
    text, arpa = write("text", "a <UNK> b\n"), tmp_path / "m.arpa"
    outcome = cli("lm", text, "--arpa", arpa, "--vocab", write("vocab", "a\nb\nc\nd\n<UNK>\n"))
    assert "KenLM takes the word <UNK> for <unk>" in outcome.err
    assert "the 2 words of --vocab that never occur" in outcome.err
