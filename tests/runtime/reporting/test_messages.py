import ast
import logging
import re

import pytest
from support import ROOT, run_process

import wordclust
from wordclust.runtime.reporting.messages import Message, Option
from wordclust.runtime.reporting.progress import notice

PACKAGE = ROOT / "wordclust"
# A long flag, the hyphens that a name is joined to, or one of the command's short flags.
FLAG = re.compile(r"(?<![\w-])(--[a-z]|--\Z|-[koq](?![\w-]))")


def flags_in_text(node):
    """The lines of the strings that hold a flag, docstrings and what Option is given apart."""
    match node:
        case ast.Expr(ast.Constant()) | ast.Call(ast.Name("Option")):
            return []
        case ast.Constant(str(text)):
            return [node.lineno] if FLAG.search(text) else []
    return [line for child in ast.iter_child_nodes(node) for line in flags_in_text(child)]


def test_only_the_command_has_flags_in_its_text():
    assert flags_in_text(ast.parse('"--a"\nf("lower -k")\nf(f"--{a} b")\nOption("-k")')) == [2, 3]
    found = [
        f"{path.relative_to(PACKAGE)}:{line}"
        for path in sorted(PACKAGE.rglob("*.py"))
        if not path.is_relative_to(PACKAGE / "cli")
        and path != PACKAGE / "runtime/reporting/messages.py"
        for line in flags_in_text(ast.parse(path.read_text("utf-8")))
    ]
    assert not found, f"name the flag as an Option in {' '.join(found)}"


@pytest.mark.parametrize(
    ("option", "with_flags", "in_python"),
    [
        (Option("-k"), "-k", "k"),
        (Option("--min-count"), "--min-count", "min_count"),
        (Option("--tokenize"), "--tokenize", "tokenize=True"),
        (Option("--encoding", "cp1252"), "--encoding cp1252", "encoding='cp1252'"),
        (Option("-k", 50), "-k 50", "k=50"),
        (Option("-k", in_python="ks"), "-k", "ks"),
        (Option.of_parameter("lowercase"), "--lowercase", "lowercase"),
    ],
)
def test_each_reader_sees_an_option_in_their_own_terms(option, with_flags, in_python):
    message = Message("'--top' needs ", Message(option, "."))
    assert message.with_flags == f"'--top' needs {with_flags}."
    assert str(message) == f"'--top' needs {in_python}."


def test_an_ordinary_handler_shows_a_notice_with_parameters(caplog):
    notice("100%s of it is prose; add ", Option("--tokenize"))
    [record] = caplog.records
    assert record.msg == record.getMessage() == "100%s of it is prose; add tokenize=True"
    assert logging.Formatter().format(record) == record.getMessage()


def test_progress_names_the_option_as_its_reader_would(toy, toy_file, cli, caplog):
    with caplog.at_level(logging.INFO, "wordclust"):
        wordclust.cluster_words(toy, 3, method="ward", top=9)
    assert "frequent words (top);" in caplog.text
    outcome = cli("cluster", toy_file, "-k", 3, "--method", "ward", "--top", 9)
    assert "frequent words (--top);" in outcome.err


@pytest.mark.parametrize(
    ("call", "ending"),
    [
        (lambda text: wordclust.cluster_words(text, 999), "; lower k"),
        (lambda text: wordclust.compare_methods(text, ks=[999]), "; lower ks"),
        (lambda text: wordclust.compare_methods(text, ks=[0]), "ks must be at least 1, not 0"),
        (lambda text: wordclust.cluster_words(text, 9, method="ward", top=5), "; raise top"),
        (
            lambda text: wordclust.cluster_words(text, 3, corpus=text),
            "corpus does not apply to exchange; no method has such an option",
        ),
        (
            lambda text: wordclust.WordClasses.from_dict({"a": 1, "b": 2}).cut(1),
            "with complete_classes",
        ),
    ],
)
def test_an_error_names_what_the_caller_can_change(toy, call, ending):
    with pytest.raises(wordclust.InputError) as caught:
        call(toy)
    assert str(caught.value).endswith(ending)


@pytest.mark.parametrize(
    ("piped", "said"),
    [
        (b"the boat\n\xff boat\n", "error: standard input"),
        (b"\n", "error: standard input"),
        (b"the boat\n", "--word-column has no effect on standard input"),
    ],
)
def test_a_pipe_that_is_read_twice_keeps_its_name(piped, said):
    model = ROOT / "tests/fixtures/model-v2.npz"
    options = "--sentences", "--json", "--word-column", 2, "--input-format", "text"
    assert (
        run_process("perplexity", model, "-", *options, input=piped)
        .stderr.decode(errors="replace")
        .count(said)
        == 1
    )
