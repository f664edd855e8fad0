"""Say when a list of words misses much of a text, and whether letter case is why."""

from collections.abc import Collection

from wordclust.runtime.numeric.arrays import Flags, Ints
from wordclust.runtime.reporting.messages import Message, Part
from wordclust.runtime.reporting.progress import notice
from wordclust.text.options import LOWERCASE

_LOW_COVERAGE = 0.9
_CASE_MATTERS = 0.02  # the share of tokens that only letter case keeps off the list


def check_coverage(
    words: list[str],
    counts: Ints,
    is_listed: Flags,
    listed: Collection[str],
    subject: Part,
    follows_lowercase: bool = False,
) -> bool:
    """Give a notice if the words in `listed` miss many tokens of a text, or differ in case.

    `words` are the text's distinct words, and `counts` and `is_listed` have an entry for each.
    `subject` names the list in the notice. `follows_lowercase` says that `--lowercase` changes the
    list as well as the text, which is true of a vocabulary but not of classes.

    Returns whether any word is listed, ignoring case. If none is, the caller must report that.
    """
    share = counts[is_listed].sum() / counts.sum()
    if share > 1 - _CASE_MATTERS:
        return True
    caseless = {word.lower() for word in listed}
    caseless_share = counts[[word.lower() in caseless for word in words]].sum() / counts.sum()
    message = Message(subject, f" cover {share:.1%} of the text's tokens")
    if caseless_share > share + _CASE_MATTERS:
        would_help = follows_lowercase or caseless == set(listed)
        remedy = Message(", so try ", LOWERCASE) if would_help else ""
        notice(message, "; letter case differs", remedy)
    elif 0 < share < _LOW_COVERAGE:
        notice(message)
    return bool(caseless_share > 0)
