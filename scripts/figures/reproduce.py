"""Write the tables and pictures of results/, and the examples' output, in about half an hour.

Name parts to write only those.
"""

import argparse
import shutil
import subprocess
from pathlib import Path

from bases import base
from contrast import contrast
from examples import examples
from keyboard import keyboard
from language_models import perplexity, treebank
from paper import paper
from readers import readers
from slots import slots
from tagger import tagger
from tags import tags
from texts import RESULTS, SCRATCH, SPLIT, AbsentTextError, lower_cased, parts, write_result
from timing import machine
from tokeniser import tokeniser
from trees import trees

import wordclust
from wordclust.classes.methods import METHODS
from wordclust.views.comparison import comparison_text, write_comparison

_QUIET_BROWSER = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]


def classes() -> None:
    found = wordclust.cluster_words(parts("brown")[0], 1000)
    chosen = ("friday", "june", "red", "brother", "feet", "texas", "quickly", "seven")
    rows = "\n".join(f"{word:<9}{' '.join(found.members(word)[:9])}" for word in chosen)
    write_result(
        "classes.md",
        f"# Sample classes\n\n{SPLIT} These are the most frequent words of eight of 1,000 classes.",
        f"```text\n{rows}\n```",
    )


def comparison() -> None:
    corpus = lower_cased("brown")
    found = wordclust.compare_methods(corpus, [m for m in METHODS if m != "semantic"], [100])
    by_k = wordclust.compare_methods(
        corpus, ["exchange", "kmeans", "ward"], [25, 50, 100, 200, 400]
    )
    write_comparison(by_k, RESULTS / "comparison.svg")
    write_result(
        "comparison.md",
        f"# The methods compared\n\n{SPLIT}\n"
        "[The manual](../docs/reference/methods.md#reading-the-comparison) explains the columns. "
        f"The word trigram alone has a perplexity of {found.word_perplexity:.1f}. "
        f"Times are on {machine()}.",
        f"## Every method but `semantic`, with 100 classes\n\n```text\n{_table(found)}\n```",
        f"## Choosing k\n\n```text\n{_table(by_k)}\n```",
        "![The same figures against k](comparison.svg)",
    )


def _table(comparison: wordclust.Comparison) -> str:
    """Without the notes below it, which the manual has."""
    return comparison_text(comparison).partition("\n\n")[0]


def screenshot() -> None:
    from playwright.sync_api import sync_playwright

    if not (chromium := shutil.which("chromium")):
        raise wordclust.InputError("the screenshot needs chromium on the PATH")
    command = ["wordclust", "run", "brown", "--lowercase", "-k", "600", "-o", "out"]
    subprocess.run(command, cwd=SCRATCH, check=True, stdout=subprocess.DEVNULL)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=_QUIET_BROWSER)
        page = browser.new_page(viewport={"width": 1360, "height": 1100}, color_scheme="light")
        page.goto((SCRATCH / "out/report.html").as_uri() + "#word=friday")
        page.screenshot(path=RESULTS / "report.png")


def main() -> None:
    parser = argparse.ArgumentParser("scripts/reproduce", description=__doc__)
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="holds the public benchmarks")
    steps = {
        "classes": classes,
        "tags": lambda: tags(args.data),
        "trees": lambda: trees(args.data),
        "contrast": contrast,
        "paper": lambda: paper(args.data),
        "tagger": lambda: tagger(args.data),
        "readers": lambda: readers(args.data),
        "perplexity": perplexity,
        "base": lambda: base(args.data),
        "slots": lambda: slots(args.data),
        "treebank": lambda: treebank(args.data),
        "keyboard": keyboard,
        "tokeniser": lambda: tokeniser(args.data),
        "comparison": comparison,
        "screenshot": screenshot,
        "examples": examples,
    }
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(steps))
    args = parser.parse_args()
    chosen = args.parts or list(steps)
    if unknown := set(chosen) - set(steps):
        parser.error(f"there is no part {unknown.pop()}")
    for name in chosen:
        print(f"Writing the {name}", flush=True)
        try:
            steps[name]()
        except AbsentTextError as error:
            print(f"Skipped the {name}: {error}")
        except wordclust.InputError as error:
            parser.exit(2, f"scripts/reproduce: {error}\n")


if __name__ == "__main__":
    main()
