import json

import pytest
from released_files import MAKERS, expected_path, found_in


def nearly(value):
    """Processors may differ in the last digits."""
    if isinstance(value, dict):
        return {key: nearly(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(nearly, value))
    return pytest.approx(value, rel=1e-6) if isinstance(value, float) else value


@pytest.mark.parametrize("name", MAKERS)
def test_a_file_gives_what_it_gave_the_release_that_wrote_it(name):
    assert found_in(name) == nearly(json.loads(expected_path(name).read_text("utf-8")))
