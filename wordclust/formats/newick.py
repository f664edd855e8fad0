"""Newick, the tree format of phylogenetics software."""

import re

from wordclust.classes.word_tree import WordTree

# Unquoted, these are syntax, and an underscore stands for a space.
_SPECIAL = re.compile(r"""[\s(),:;'"\[\]_=\\{}]""")


def dump(tree: WordTree) -> str:
    """Return the tree in Newick. Each branch is as long as the heights of its two ends differ.

    A branch's support is a percentage in the place of its name, which is where tree viewers look.
    """
    leaves, children = len(tree.words), tree.hierarchy.children
    heights = [0.0] * leaves + tree.linkage[:, 2].tolist()
    support = [] if tree.support is None else tree.support[:-1].tolist()  # the root has none
    names = {node: f"{100 * share:.4g}" for node, share in enumerate(support, leaves)}
    parts = []
    stack: list[int | str] = [";\n", len(heights) - 1]
    while stack:
        item = stack.pop()
        if isinstance(item, str):
            parts.append(item)
        elif item < leaves:
            parts.append(_label(tree.words[item]))
        else:
            left, right = children[item - leaves]
            to_left, to_right = (f":{heights[item] - heights[end]:.9g}" for end in (left, right))
            stack += [to_right + ")" + names.get(item, ""), right, to_left + ",", left, "("]
    return "".join(parts)


def _label(word: str) -> str:
    return "'" + word.replace("'", "''") + "'" if _SPECIAL.search(word) else word
