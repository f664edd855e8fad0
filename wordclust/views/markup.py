"""Build the pieces of HTML that the report and notebooks share, escaping all their text."""

from collections.abc import Iterable, Sequence
from html import escape

from wordclust.lm.perplexity import PerplexityTable
from wordclust.views.summaries import perplexity_cells


def tagged(tag: str, texts: Iterable[str]) -> str:
    """Escape each text, wrap it in an HTML element of this `tag`, and join the elements."""
    return "".join(f"<{tag}>{escape(text)}</{tag}>" for text in texts)


def html_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    body = "".join(f"<tr>{tagged('td', row)}</tr>" for row in rows)
    return f"<table><thead><tr>{tagged('th', headings)}</tr></thead><tbody>{body}</tbody></table>"


def perplexity_table(scores: PerplexityTable) -> str:
    """Return an HTML table of each model's weight, cross-entropy and perplexities."""
    headings, *rows = perplexity_cells(scores)
    return html_table(headings, rows)
