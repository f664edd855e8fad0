import pytest

from wordclust import InputError


@pytest.mark.parametrize(
    ("written", "in_python"),
    [
        ("--min-count must be at least 1", "min_count must be at least 1"),
        ("too many; lower -k or --top", "too many; lower k or top"),
        ("mend it; --encoding would garble it", "mend it; encoding would garble it"),
        ("name one with --text-field: 'id'", "name one with text_field: 'id'"),
        ("build one with convert --corpus", "build one with complete_classes"),
        ("cannot read notes -k v2.txt", "cannot read notes -k v2.txt"),
        ("use fewer (--top)", "use fewer (top)"),
        ("perhaps --encoding cp1252 (giving café)", "perhaps encoding='cp1252' (giving café)"),
        (
            "the model's text is prose; add --tokenize",
            "the model's text is prose; add tokenize=True",
        ),
        ("the word '--top' or 'a -k b' is missing", "the word '--top' or 'a -k b' is missing"),
        ("cannot read a--top.txt or --top.txt", "cannot read a--top.txt or --top.txt"),
    ],
)
def test_python_sees_parameters_where_the_command_line_sees_flags(written, in_python):
    error = InputError(written)
    assert (str(error), error.with_flags) == (in_python, written)
