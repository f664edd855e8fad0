"""Render classes, trees and perplexity tables as HTML for a Jupyter notebook."""

from base64 import b64encode
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory

from wordclust.classes.word_classes import WordClasses
from wordclust.classes.word_tree import WordTree
from wordclust.lm.perplexity import PerplexityTable
from wordclust.views.dendrogram import write_dendrogram
from wordclust.views.markup import perplexity_table, tagged
from wordclust.views.summaries import class_name, gain_sentence, sample_classes, tokens_sentence
from wordclust.views.terminal import label

_CLASSES, _WORDS_OF_CLASS, _MOST_LEAVES = 20, 12, 500
# These CSS classes stop MathJax from reading the text between two words like $ as a formula.
_FRAME = '<div class="tex2jax_ignore mathjax_ignore" style="max-height:40em;overflow:auto">{}</div>'
_FLUSH_LEFT = 'style="text-align:left"'


def classes_html(classes: WordClasses) -> str:
    """Return an HTML table of a sample of the classes, with the most frequent words of each."""
    names = classes.class_names or [""] * classes.k
    named = [number for number, name in enumerate(names) if name]
    chosen = sorted(list(dict.fromkeys(named + sample_classes(classes, _CLASSES)))[:_CLASSES])
    rows = ""
    for number in chosen:
        members = classes.members(number)
        words = " ".join(tagged("bdi", [label(word)]) for word in members[:_WORDS_OF_CLASS])
        more = " …" if len(members) > _WORDS_OF_CLASS else ""
        name = " " + tagged("b", [label(names[number])]) if names[number] else ""
        rows += (
            f"<tr><td {_FLUSH_LEFT}><code>{class_name(classes, number)}</code>{name}</td>"
            f"<td>{len(members):,}</td><td {_FLUSH_LEFT}>{words}{more}</td></tr>"
        )
    caption = f"{len(classes):,} words in {classes.k:,} classes"
    caption += f", of which {len(chosen)} are shown" if len(chosen) < classes.k else ""
    head = f"<th {_FLUSH_LEFT}>class</th><th>words</th><th {_FLUSH_LEFT}>most frequent</th>"
    return _FRAME.format(f"<p>{caption}</p><table><tr>{head}</tr>{rows}</table>")


def tree_html(tree: WordTree) -> str:
    """Return HTML that shows the tree's dendrogram, or a note if the tree is too large.

    The dendrogram is an embedded image, so that its styles and words cannot affect the notebook.
    """
    if len(tree.words) > _MOST_LEAVES:
        return tagged("p", [f"{tree!r} is too large to show here; draw it with write_dendrogram."])
    with TemporaryDirectory() as folder:
        write_dendrogram(tree, path := Path(folder, "tree.svg"))
        source = "data:image/svg+xml;base64," + b64encode(path.read_bytes()).decode()
    return _FRAME.format(f'<img alt="{escape(repr(tree))}" src="{source}">')


def perplexities_html(scores: PerplexityTable) -> str:
    """Return an HTML table of the models' perplexities, with a summary below it."""
    remarks = f"{tokens_sentence(scores)} {gain_sentence(scores)}".rstrip()
    return _FRAME.format(perplexity_table(scores) + tagged("p", [remarks]))
