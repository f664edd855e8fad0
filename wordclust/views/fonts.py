"""Choose installed fonts that can draw a picture's words, in any script."""

import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import regex

_FIRST = "DejaVu Sans"  # comes with Matplotlib, so most pictures are the same everywhere
_PREFERRED = ("Noto Sans", "Noto", "Arial Unicode")
_SHAPED = regex.compile(
    r"[\p{Bidi_Class=R}\p{Bidi_Class=AL}\p{Indic_Syllabic_Category=Vowel_Dependent}]"
)


def choose_fonts(words: Sequence[str]) -> tuple[list[str], str | None]:
    """Return font families that together have the words' letters, and a warning or None.

    The warning names a word that will still be drawn wrongly, and says what to do.
    """
    from matplotlib import font_manager, ft2font

    missing = {c for c in "".join(words) if unicodedata.category(c) != "Cf"}
    families = []
    for family in [_FIRST, *_other_families()]:
        try:
            path = font_manager.findfont(font_manager.FontProperties(family=[family]))
            font = font_manager.get_font(path)
        except (OSError, RuntimeError):  # removed since Matplotlib listed it, or unreadable
            continue
        covered = {c for c in missing if font.get_char_index(ord(c))}
        if family == _FIRST or (covered and font.scalable):
            families.append(family)
            missing -= covered
        if not missing:
            break
    if lacking := next((word for word in words if missing.intersection(word)), None):
        return families, f"no installed font can draw {lacking!r}; install Noto fonts"
    shapes = hasattr(ft2font, "__libraqm_version__")
    if not shapes and (joined := next(filter(_SHAPED.search, words), None)):
        return families, f"this Matplotlib cannot join or order {joined!r}; upgrade it to 3.11"
    return families, None


@contextmanager
def no_glyph_warnings() -> Iterator[None]:
    """Silence Matplotlib's warning for each missing letter, since one notice is enough."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"Glyph \d+|Matplotlib currently does not support")
        yield


def _other_families() -> list[str]:
    """Return the installed regular font families to fall back on, the preferred ones first."""
    from matplotlib.font_manager import fontManager

    def rank(name: str) -> tuple[list[bool], bool, str]:
        # Any of the regional CJK fonts has all the letters, and the Japanese one is the commonest.
        return [not name.startswith(start) for start in _PREFERRED], "JP" not in name, name

    upright = (font for font in fontManager.ttflist if (font.style, font.weight) == ("normal", 400))
    # Last Resort has a box for every letter, and the TeX fonts have other signs at letters' codes.
    names = {font.name for font in upright if not font.name.startswith(("Last Resort", "cm"))}
    return sorted(names - {_FIRST}, key=rank)
