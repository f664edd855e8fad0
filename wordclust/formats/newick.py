"""Write a tree of words in Newick, the format of phylogenetics software."""

import re

from wordclust.classes.word_tree import WordTree

# Unquoted, these are syntax, and an underscore stands for a space.
_SPECIAL = re.compile(r"""[\s(),:;'"\[\]_=\\{}]""")


def dump(tree: WordTree) -> str:
    """Return the tree as Newick text. A branch's length is the difference of its ends' heights.

    A branch's support is written as a percentage instead of a name, where tree viewers look for it.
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
    """Return a word as a Newick label, in quotes if it holds a special character."""
    return "'" + word.replace("'", "''") + "'" if _SPECIAL.search(word) else word
