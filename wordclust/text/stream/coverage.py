"""Say when a list of words misses much of a text, and whether letter case is why."""

from collections.abc import Collection

from wordclust.runtime.arrays import Flags, Ints
from wordclust.runtime.progress import notice

_LOW_COVERAGE = 0.9
_CASE_MATTERS = 0.02  # the share of tokens that only letter case keeps off the list


def check_coverage(
    words: list[str], counts: Ints, is_listed: Flags, listed: Collection[str], subject: str
) -> bool:
    """Return whether any word is listed, in any case. If none is, that is for the caller to say."""
    share = counts[is_listed].sum() / counts.sum()
    if share > 1 - _CASE_MATTERS:
        return True
    caseless = {word.lower() for word in listed}
    caseless_share = counts[[word.lower() in caseless for word in words]].sum() / counts.sum()
    message = f"{subject} cover {share:.1%} of the text's tokens"
    if caseless_share > share + _CASE_MATTERS:
        # --lowercase changes the text and --vocab, but never a class file.
        remedy = ", so try --lowercase" if caseless == set(listed) or "--vocab" in subject else ""
        notice(f"{message}; letter case differs{remedy}")
    elif 0 < share < _LOW_COVERAGE:
        notice(message)
    return bool(caseless_share > 0)
