import csv

from support import TOY_CLASSES, as_text, toy_sentences


def test_text_and_json_list_the_same_nouns(cli, toy_file):
    found = cli("similar", toy_file, "GULL", "--lowercase", "--top", 7, "--json").json["neighbours"]
    assert {each["word"] for each in found} == set(TOY_CLASSES["noun"]) - {"gull"}
    rows = [line.split() for line in cli("similar", toy_file, "gull", "--top", 7).out.splitlines()]
    assert rows == [[each["word"], f"{each['similarity']:.3f}"] for each in found]


def test_vector_options_apply_and_a_lonely_word_gets_a_notice(cli, tmp_path):
    path = tmp_path / "text.txt"
    path.write_text("a x b\na y c\n")
    assert cli("similar", path, "x", "--vectors", "words").out.split() == ["y", "0.500"]
    lonely = cli("similar", path, "x", "--side", "right")
    assert (lonely.status, lonely.out) == (0, "")
    assert "no other word shares a context" in lonely.err


def test_mistakes_get_one_line(cli, toy_file):
    assert "it has 'gull'" in cli("similar", toy_file, "Gull").refusal
    assert "--top" in cli("similar", toy_file, "gull", "--top", 0).refusal
    assert "WORD" in cli("similar", toy_file).refusal
    for words in (["gull,boat"], ["gull boat"], ["gull", "boat"], ["gull", "--like", "boat"]):
        assert "--like" in cli("similar", toy_file, *words).refusal
    assert "both like and unlike" in cli("similar", toy_file, "net", "--unlike", "net").refusal
    assert "'yak', 'emu' are not" in cli("similar", toy_file, "--like", "yak,net,emu").refusal


def test_words_like_several_go_to_a_spreadsheet_as_text_with_their_counts(cli, tmp_path):
    sentences = [["=1+1" if word == "net" else word for word in each] for each in toy_sentences()]
    (path := tmp_path / "text.txt").write_text(as_text(sentences))
    asked = ["similar", path, path, "--like", "gull,boat", "--unlike", "old", "--top", 6]
    found = cli(*asked, "--json", "-o", table := tmp_path / "words.csv").json["neighbours"]
    counts = {each["word"]: each["count"] for each in found}
    assert counts.keys() == {"=1+1", *TOY_CLASSES["noun"]} - {"gull", "boat", "net"}
    assert counts["rope"] == 2 * sum(each.count("rope") for each in sentences)
    rows = list(csv.DictReader(table.read_text("utf-8-sig").splitlines()))
    assert {row["word"]: int(row["count"]) for row in rows} == {
        word.replace("=", "'="): count for word, count in counts.items()
    }
    printed = [line.split() for line in cli(*asked, "--counts").out.splitlines()]
    assert {word: int(count) for word, _, count in printed} == counts
    assert cli("similar", path, "gull", "-o", path).status == 2
