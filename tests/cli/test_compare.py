import pytest
from support import as_text, toy_tagged


def test_tags_json_and_a_plot(cli, toy_file, tmp_path):
    tags, plot = tmp_path / "tags.txt", tmp_path / "plot.png"
    tags.write_text(as_text([[tag for _, tag in pairs] for pairs in toy_tagged()]))
    options = ["--methods", "brown", "-k", "3,5,12", "--tags", tags, "-o", plot, "--json"]
    found = cli("compare", toy_file, *options).json
    # Five classes get all but the prepositions, 5% of the tokens, which go with the verbs.
    assert found["trials"][1]["many_to_one"] == pytest.approx(0.95, abs=0.01)
    assert found["elbows"] == found["recommended"] == {"brown": 5}
    assert found["best"] == {"method": "brown", "k": 5}
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_a_scheduler_changes_only_the_times(cli, toy_file):
    pytest.importorskip("distributed")
    command = ["compare", toy_file, "--methods", "brown,ward", "-k", 4, "--threads", 1, "--json"]
    here, there = cli(*command).json, cli(*command, "--scheduler", "local").json
    for trial in here["trials"] + there["trials"]:
        del trial["seconds"]
    assert here == there


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--methods", "brown,nope"], "unknown method 'nope'"),
        (["--methods", ","], "at least one method"),
        (["--methods", "all", "--svd", "5"], "does not apply"),
        (["-k", "5,x"], "expected numbers"),
        (["-o", "plot.txt"], ".svg"),
    ],
)
def test_mistakes_are_refused_before_any_text_is_read(cli, options, message):
    assert message in cli("compare", "missing.txt", *options).refusal
