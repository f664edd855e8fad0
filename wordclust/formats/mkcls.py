"""Write the two files of mkcls: one has each word's class, and `.cats` has each class's words.

Class 0 is the sentence boundary's, class 1 holds the rare words, and the others follow.
"""

RARE_CLASS, FIRST_CLASS = 1, 2

_DOLLAR = "mkcls-mapped-dollar-symbol-$"  # in `.cats`, where `$` itself is the boundary


def dump_classes(class_of: dict[str, int]) -> str:
    """Return the text of mkcls's main file, with a word and its class on each line."""
    return "".join(f"{word}\t{class_of[word]}\n" for word in _in_byte_order(class_of))


def dump_listing(class_of: dict[str, int], k: int) -> str:
    """Return the text of the `.cats` file, which lists the words of each class on one line.

    `k` is the number of ordinary classes, without the two for the boundary and the rare words.
    """
    members: list[list[str]] = [[] for _ in range(FIRST_CLASS + k)]
    members[0].append("$")
    for word in _in_byte_order(class_of):
        members[class_of[word]].append(_DOLLAR if word == "$" else word)
    lines = [f"{n}:" + "".join(f"{word}," for word in words) for n, words in enumerate(members)]
    return "\n".join([f";KategProblem:cats: {k}   words: {len(class_of) + 1}", *lines, ""])


def _in_byte_order(class_of: dict[str, int]) -> list[str]:
    return sorted(class_of, key=lambda word: word.encode("utf-8", "surrogateescape"))
