from support import TOY_CLASSES


def test_text_and_json_list_the_same_nouns(cli, toy_file):
    found = cli("similar", toy_file, "GULL", "--lowercase", "--top", 7, "--json").json["neighbours"]
    assert {each["word"] for each in found} == set(TOY_CLASSES["noun"]) - {"gull"}
    rows = [line.split() for line in cli("similar", toy_file, "gull", "--top", 7).out.splitlines()]
    assert rows == [[each["word"], f"{each['similarity']:.3f}"] for each in found]


def test_vector_options_apply_and_a_lonely_word_gets_a_notice(cli, tmp_path):
    path = tmp_path / "text.txt"
    path.write_text("a x b\na y c\n")
    assert cli("similar", path, "x").out.split() == ["y", "0.500"]
    lonely = cli("similar", path, "x", "--side", "right")
    assert (lonely.status, lonely.out) == (0, "")
    assert "no other word shares a context" in lonely.err


def test_mistakes_get_one_line(cli, toy_file):
    assert "it has 'gull'" in cli("similar", toy_file, "Gull").refusal
    assert "--top" in cli("similar", toy_file, "gull", "--top", 0).refusal
    assert "WORD" in cli("similar", toy_file).refusal
