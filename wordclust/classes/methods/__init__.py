"""This package lists the clustering methods by name, in METHODS.

The algorithms in `cluster/` know nothing of words. The modules here apply them to a text.
"""

from collections.abc import Mapping
from typing import Any

from wordclust.classes.contexts.options import check_vector_options
from wordclust.classes.methods.flat import FLAT_METHODS
from wordclust.classes.methods.hierarchical import HIERARCHICAL_METHODS
from wordclust.classes.methods.information import INFORMATION_METHODS
from wordclust.classes.methods.method import Method
from wordclust.classes.methods.semantic import SEMANTIC_METHODS
from wordclust.runtime.reporting.errors import InputError, require_choice
from wordclust.runtime.reporting.messages import Option

DEFAULT_METHOD = "exchange"
DEFAULT_TREE_METHOD = "group-average"

METHODS: dict[str, Method] = {
    **INFORMATION_METHODS,
    **HIERARCHICAL_METHODS,
    **FLAT_METHODS,
    **SEMANTIC_METHODS,
}


def choose_method(name: str, given: Mapping[str, Any]) -> tuple[Method, dict[str, Any]]:
    """Return the Method with this name, and its options: the `given` ones over its defaults.

    A value of None counts as not given. Raises InputError for an option that the method lacks.
    """
    require_choice("method", name, METHODS)
    method = METHODS[name]
    given = {option: value for option, value in given.items() if value is not None}
    for option in sorted(given.keys() - method.defaults.keys()):
        takers = [other for other in METHODS if option in METHODS[other].defaults]
        remedy = f"it is for {', '.join(takers)}" if takers else "no method has such an option"
        raise InputError(Option.of_parameter(option), f" does not apply to {name}; {remedy}")
    check_vector_options(given)
    return method, {**method.defaults, **given}
