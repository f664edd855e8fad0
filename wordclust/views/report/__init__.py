"""Write the report: one self-contained HTML page for exploring classes.

The page's HTML, styles and scripts are in the folder `page`.
"""

import json
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

from wordclust import __version__
from wordclust.classes.alignment import complete_classes
from wordclust.classes.contexts.options import vectors_for_exploring
from wordclust.classes.word_classes import WordClasses, require_classes
from wordclust.classes.word_tree import WordTree, require_tree, word_tree
from wordclust.classes.word_tree.facts import option_phrases
from wordclust.files.atomic import write_text
from wordclust.files.streams import PathLike, require_path
from wordclust.lm.perplexity import INTERPOLATED, PerplexityTable
from wordclust.runtime.reporting.arguments import require_kind, string_list, whole_number
from wordclust.runtime.reporting.errors import InputError
from wordclust.runtime.reporting.messages import Option
from wordclust.runtime.reporting.progress import notice
from wordclust.text.corpus.corpus import Corpus, CorpusOrCounts, require_text
from wordclust.views.markup import perplexity_table, tagged
from wordclust.views.report.data import report_data
from wordclust.views.summaries import gain_sentence, tokens_sentence

# These files are joined in order, so each may use what those before it define.
_STYLES = ("base", "layout", "details", "views")
_SCRIPTS = (
    *("dom", "words", "trees", "neighbours", "nearest", "state", "guess", "names", "edits"),
    *(
        "parts",
        "moves",
        "editor",
        "search",
        "panel",
        "branch",
        "details",
        "class_tree",
        "download",
        "dendrogram",
        "map",
        "curve",
        "main",
    ),
)
TREE_WORDS, TREE_RESAMPLINGS = 100, 100
_EXAMPLES = Option("--examples")


def write_report(
    path: PathLike,
    text: CorpusOrCounts,
    classes: WordClasses,
    *,
    perplexities: PerplexityTable | None = None,
    tree: WordTree | None = None,
    title: str | None = None,
    command: str | None = None,
    notes: Sequence[str] = (),
    examples: int = 0,
    vectors: str | None = None,
    seed: int = 0,
) -> None:
    """Write an HTML page for exploring a text's word classes. It needs no server or network.

    path           the HTML file to write
    text           a Corpus or BigramCounts
    classes        the WordClasses to explore
    perplexities   a table from a language model's `evaluate`, to show at the end
    tree           the dendrogram; by default that of the 100 most frequent words, with support if
                   the text is a Corpus
    title, command, notes
                   plain text for the top of the page; `command` shows how to make it again
    examples       the number of lines of the Corpus to quote for each use of a frequent word, and
                   up to three for each side of a branch of the dendrogram
    vectors        what describes a word in the map, in the nearest words and in the default
                   dendrogram: "classes" by default, or another value that `context_vectors` takes
    seed           for the random choices in finding the classes for `vectors`, and in resampling

    Raises InputError if the classes share no word with the text, or the file cannot be written.
    """
    require_path(path)
    require_text(text)
    require_classes(classes)
    if tree is not None:
        require_tree(tree)
    wanted = "a PerplexityTable, from a model's evaluate"
    require_kind("perplexities", perplexities, PerplexityTable | None, wanted)
    require_kind("the title", title or "", str, "a string")
    require_kind("the command", command or "", str, "a string")
    examples = checked_examples(text, examples)
    remarks = [
        *string_list("the notes", [notes] if isinstance(notes, str) else notes),
        *_remarks(text, classes),
    ]
    classes = complete_classes(classes, text)
    vectors = vectors_for_exploring({"vectors": vectors})
    if tree is None:
        tree = default_tree(text, vectors=vectors, seed=seed)
    if tree and tree.support is None and not isinstance(text, Corpus):
        remarks.append("The dendrogram shows no support: that needs the text, not its counts.")
    data, omissions = report_data(text, classes, tree, examples, vectors, seed)
    data["curve"] = _curve(perplexities)
    page = Template(_source("page.html")).substitute(
        title=escape(title or "Word classes"),
        summary=escape(_summary(text, classes)),
        facts=_facts(text, classes, command),
        notes=tagged("li", [*remarks, *omissions]),
        models=_models(perplexities),
        version=__version__,
        style="".join(_source(f"{name}.css") for name in _STYLES),
        script="\n".join(_source(f"{name}.js") for name in _SCRIPTS),
        # With no "<" in it, no word can end the script element or open a comment.
        data=json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", r"\u003c"),
    )
    write_text(path, page)
    if examples:
        notice("the page quotes lines of the text, so share it only as you would the text")


def default_tree(
    text: CorpusOrCounts, bootstrap: int | None = None, **options: Any
) -> WordTree | None:
    """Return the report's tree of the most frequent words, or None if there are fewer than two.

    `bootstrap` and `options` go to `word_tree`. By default the tree of a Corpus has support.
    """
    if len(text.words) < 2:
        return None
    if bootstrap is None and isinstance(text, Corpus):
        bootstrap = TREE_RESAMPLINGS
    options["top"] = TREE_WORDS  # a clustering method's own `top` means something else
    return word_tree(text, bootstrap=bootstrap, **options)


def checked_examples(text: CorpusOrCounts, examples: int) -> int:
    """Return the number of example lines to quote, after checking that the text can give them."""
    examples = whole_number(_EXAMPLES, examples, 0)
    if examples and not isinstance(text, Corpus):
        raise InputError(_EXAMPLES, " needs the text itself, not its counts")
    return examples


def _source(name: str) -> str:
    """Return the text of one of the files in the folder `page`."""
    return (files(__name__) / "page" / name).read_text("utf-8")


def _summary(text: CorpusOrCounts, classes: WordClasses) -> str:
    """Return the sentence that gives the numbers of words, classes and tokens."""
    words = "1 word" if len(classes) == 1 else f"{len(classes):,} words"
    groups = "1 class" if classes.k == 1 else f"{classes.k:,} classes"
    return f"{words} in {groups}, seen in a text of {text.tokens:,} tokens."


def _gain(scores: PerplexityTable) -> str:
    """Return sentences on how much the class models lower the perplexity, or "" if none apply."""
    if not (sentence := gain_sentence(scores)):
        return ""
    if len(scores.weights) > 2:
        sentence += " That is the work of them all, not of the classes on this page alone."
    return f"{sentence} Lower perplexity means better guesses at the next word."


def _remarks(text: CorpusOrCounts, classes: WordClasses) -> list[str]:
    """Return notes for the top of the page, if the classes lack some words or have no tree."""
    remarks = []
    if (unclassed := classes.labels_of(text.words) < 0).any():
        share = text.vocabulary.counts[unclassed].sum() / text.tokens
        remarks.append(
            f"The classes lack {unclassed.sum():,} of the text's words ({share:.1%} of its tokens)."
        )
    if classes.tree is None:
        remarks.append("The classes came with no tree: it and its paths are built from this text.")
    return remarks


def _facts(text: CorpusOrCounts, classes: WordClasses, command: str | None) -> str:
    """Return the HTML that lists the settings, and the command if there is one."""
    reading = text.reading
    limits = {"min_count": reading.min_count > 1 and reading.min_count}
    settings = classes.settings | reading.settings() | limits | {"max_vocab": reading.max_vocab}
    described = option_phrases(settings)
    facts = "<dt>Settings</dt>" + tagged("dd", [", ".join([f"k {classes.k}", *described])])
    if command:
        facts += f"<dt>Command</dt><dd>{tagged('code', [command])}</dd>"
    return facts


def _models(scores: PerplexityTable | None) -> str:
    """Return the HTML of the section on language models, or "" if there are no scores."""
    if scores is None:
        return ""
    section = Template(_source("models.html"))
    return section.substitute(
        gain=escape(_gain(scores)), table=perplexity_table(scores), tokens=tokens_sentence(scores)
    )


def _curve(scores: PerplexityTable | None) -> dict[str, Any] | None:
    """Return the data for the plot of cross-entropy against the class models' weight, or None."""
    if scores is None or not scores.curve:
        return None
    return {
        "points": [[weight, round(entropy, 6)] for weight, entropy in scores.curve],
        "fitted": round(scores[INTERPOLATED].cross_entropy, 6),
        "classModels": len(scores.weights) - len(scores.lacking),
    }
