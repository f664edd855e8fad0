"""The two files of mkcls: each word's class, and in `.cats` each class's words.

Class 0 is the sentence boundary's, class 1 holds the rare words, and the others follow.
"""

RARE_CLASS, FIRST_CLASS = 1, 2

_DOLLAR = "mkcls-mapped-dollar-symbol-$"  # in `.cats`, where `$` itself is the boundary


def dump_classes(class_of: dict[str, int]) -> str:
    return "".join(f"{word}\t{class_of[word]}\n" for word in _in_byte_order(class_of))


def dump_listing(class_of: dict[str, int], k: int) -> str:
    members: list[list[str]] = [[] for _ in range(FIRST_CLASS + k)]
    members[0].append("$")
    for word in _in_byte_order(class_of):
        members[class_of[word]].append(_DOLLAR if word == "$" else word)
    lines = [f"{n}:" + "".join(f"{word}," for word in words) for n, words in enumerate(members)]
    return "\n".join([f";KategProblem:cats: {k}   words: {len(class_of) + 1}", *lines, ""])


def _in_byte_order(class_of: dict[str, int]) -> list[str]:
    return sorted(class_of, key=lambda word: word.encode("utf-8", "surrogateescape"))
