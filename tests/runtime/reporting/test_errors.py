import copy
import pickle

import pytest

import wordclust
from wordclust import InputError
from wordclust.files.archive import damage_in
from wordclust.runtime.reporting.messages import Option


class TwoPartError(InputError):
    def __init__(self, cause, remedy):
        super().__init__(cause, "; lower ", remedy)
        self.cause = cause


def test_python_sees_parameters_where_the_command_sees_flags():
    error = InputError("lower ", Option("--min-count"))
    assert str(error) == "lower min_count"
    assert repr(error) == "InputError('lower min_count')"
    assert error.with_flags == "lower --min-count"
    assert error.args == ("lower --min-count",)


@pytest.mark.parametrize("clone", [copy.copy, lambda error: pickle.loads(pickle.dumps(error))])
@pytest.mark.parametrize(
    "error", [InputError("too many; lower ", Option("-k")), TwoPartError("too many", Option("-k"))]
)
def test_an_error_survives_the_trip_from_a_worker(error, clone):
    arrived = clone(error)
    assert type(arrived) is type(error)
    assert vars(arrived).keys() == vars(error).keys()
    assert str(arrived) == "too many; lower k"
    assert arrived.args == (arrived.with_flags,) == ("too many; lower -k",)


def test_a_file_name_keeps_its_hyphens(tmp_path, cli):
    path = tmp_path / "notes --word and --min-count v2.txt"
    with pytest.raises(InputError) as caught:
        wordclust.read_corpus(path)
    assert str(path) in str(caught.value)
    assert str(path) in cli("count", path).refusal


def test_an_error_within_a_file_gains_its_name_and_keeps_its_options():
    with pytest.raises(InputError) as caught, damage_in("a", "counts"):
        raise InputError("raise ", Option("--min-count"))
    assert str(caught.value) == "a: raise min_count"
    assert caught.value.with_flags == "a: raise --min-count"
