"""Naming, moving, searching and scrolling in the report, step by step as a reader does them."""

import numpy as np
import pytest
from report_support import search, texts, type_in
from support import random_sentences

import wordclust
from wordclust.classes.alignment import complete_classes

expect = pytest.importorskip("playwright.sync_api", reason="needs Playwright").expect

WORDS = ["friday", "his", "possessive", "edna", "and/or"]
LONG_LINE = ["extraordinarily"] * 6 + ["friday"] + ["uncharacteristically"] * 6
COARSE = 4


@pytest.fixture(scope="module")
def text():
    sentences = random_sentences(0, words=120, sentences=400)
    return wordclust.read_corpus([*sentences, *[WORDS] * 3, *[LONG_LINE] * 30], lowercase=True)


@pytest.fixture(scope="module")
def classes(text):
    """Deal the words out evenly, so that every class has a word to spare."""
    dealt = wordclust.WordClasses(text.words, np.arange(len(text.words)) % 40)
    return complete_classes(dealt, text)


@pytest.fixture(scope="module")
def report(tmp_path_factory, text, classes):
    path = tmp_path_factory.mktemp("report") / "report.html"
    tree = wordclust.word_tree(text, top=12)
    wordclust.write_report(path, text, classes, tree=tree, examples=1)
    return path


@pytest.fixture
def start(visit, report, tab):
    """Open the page, and forget its edits afterwards."""
    yield lambda fragment="", **window: visit(report, fragment, **window)
    tab.evaluate("localStorage.clear()")


@pytest.fixture(scope="module")
def trio(classes):
    """Return words of three classes that are one class at the coarse cut, and a word outside it."""
    cut = classes.cut(COARSE)
    firsts = [classes.members(label)[0] for label in range(classes.k)]
    groups = [[word for word in firsts if cut[word] == label] for label in range(COARSE)]
    groups.sort(key=len)
    return *groups[-1][:3], groups[0][0]


def name_class(page, word, name):
    search(page, word)
    type_in(page, "#name", name)


def test_names_show_and_are_found_at_a_coarser_cut(start, classes, trio):
    page, names = start(), ["Weekday", "<b>Month", "Proper noun"]
    for word, name in zip(trio, names, strict=False):
        name_class(page, word, name)
    page.fill("#cut", str(COARSE))
    assert texts(page, "#tree .inner") == [", ".join(names)]
    assert texts(page, "#inner-names .name") == names
    type_in(page, "#name", "Wide")
    assert texts(page, "#tree .name") == ["Wide", ", ".join(names)]
    page.locator("#inner-names button").nth(1).click()
    assert page.input_value("#name") == "<b>Month"
    for query, word in [("week", trio[0]), ("proper noun", trio[2]), ("NOUN", trio[2])]:
        search(page, query)
        assert page.text_content("#path") == classes.path(word)
    page.fill("#search", "ekda")
    assert texts(page, "#matches .name") == ["Weekday"]
    page.keyboard.press("Escape")
    for button, wanted in [("#download", {"Wide"}), ("#download-edits", {*names, "Wide"})]:
        with page.expect_download() as download:
            page.click(button)
        saved = set(wordclust.read_classes(download.value.path(), "csv").class_names)
        assert saved - {""} == wanted


def test_a_name_that_is_also_a_word(start, classes):
    page = start()
    name_class(page, "his", "Possessive")
    search(page, "edna")
    type_in(page, "#move", "Possessive")
    assert page.text_content("#path") == classes.path("his")
    for place, word in enumerate(["his", "possessive"]):
        search(page, "friday")
        type_in(page, "#move", "possessive")
        assert texts(page, "#move-choices small:first-child") == ["by name: ", "by word: "]
        for key in [*["Tab"] * (2 + place), "Enter"]:
            page.keyboard.press(key)
        assert page.text_content("#path") == classes.path(word)


def test_moves_at_a_coarse_cut(start, classes, trio):
    page, path = start(f"#k={COARSE}"), classes.cut(COARSE).path(trio[0])
    name_class(page, trio[0], "Wide")
    for target in (trio[1], path, "Wide"):
        type_in(page, "#move", target)
        assert page.text_content("#move-problem") == "It is in that class already."
    for target in (path, f"Class {path}", "Wide"):
        search(page, trio[3])
        type_in(page, "#move", target)
        assert page.text_content("#path") == path
        page.click("#undo")
    assert page.text_content("#edit-count") == "1 edit, not yet downloaded."


def test_a_slash_starts_a_search_unless_a_word_is_being_typed(start):
    page = start("#word=friday")
    type_in(page, "#name", "Weekday")
    for word in ("his", "and/or", "edna"):
        page.keyboard.type(f"/{word}\n")
        assert texts(page, "#details h2 bdi") == [word]
    type_in(page, "#move", "his")
    page.keyboard.type("/friday\n")
    assert page.input_value("#name") == "Weekday"


@pytest.mark.parametrize("width", [1300, 360])
def test_typing_a_search_does_not_scroll(start, width):
    page = start(width=width)
    page.evaluate("scrollTo(0, 900)")
    page.keyboard.type("/friday", delay=20)
    assert page.evaluate("scrollY") == 900
    page.keyboard.press("Enter")
    bar = page.locator("#bar").bounding_box()
    assert page.locator("#details h2").bounding_box()["y"] >= bar["y"] + bar["height"]


def test_an_absent_word_is_not_replaced_by_another(start):
    page = start()
    search(page, "dna")
    assert page.text_content("#details h2") == "dna not in this text"
    page.fill("#search", "dna")
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    assert texts(page, "#details h2 bdi") == ["edna"]
    assert start("#word=selfie").text_content("#details h2") == "selfie not in this text"
    assert "is a guess" in page.text_content("#guess")
    assert texts(start("#word=Friday"), "#details h2 bdi, #guess") == ["friday"]
    assert "no class “<b>”" in start("#class=<b>").text_content("#not-found")


def test_typed_text_is_kept_and_a_double_click_moves_once(start, classes):
    page = start("#word=friday")
    page.fill("#move", "his")
    type_in(page, "#name", "Day")
    page.fill("#name", "Weekday")
    page.dblclick("#move-button")
    assert texts(page, "#tree .name, #move-problem") == ["", "Weekday"]
    assert page.text_content("#path") == classes.path("his")
    with page.expect_download():
        page.click("#download-edits")
    page.click("#undo", click_count=3)
    expect(page.locator("#edits")).to_be_hidden()


@pytest.mark.parametrize("width", [1300, 360])
def test_the_bar_of_edits_never_hides_the_focused_row(start, width):
    page = start("#word=friday", width=width)
    page.set_viewport_size({"width": width, "height": 600})
    type_in(page, "#name", "Weekday")
    page.evaluate("scrollTo(0, 0)")
    page.locator("#tree .row").first.focus()
    gap = """document.getElementById("edits").getBoundingClientRect().top
        - document.activeElement.getBoundingClientRect().bottom"""
    for _ in range(25):
        page.keyboard.press("ArrowDown")
        assert page.evaluate(gap) >= 0


@pytest.mark.parametrize(
    ("width", "style"),
    [(320, "html {}"), (400, "html { font-size: 24px }"), (1300, "label { zoom: 1.6 }")],
)
def test_lines_and_labels_are_whole_when_room_is_short(start, width, style):
    spilling = """all => all.filter(each => {
        const [text, box] = [new Range(), each.closest("label, .lines").getBoundingClientRect()];
        text.selectNodeContents(each);
        const { left, right, width } = text.getBoundingClientRect();
        return width && (left < box.left - 1 || right > box.right + 1);
    }).map(each => each.textContent)"""
    for fragment in ("#word=friday", "#branch=10"):
        page = start(fragment, width=width)
        page.add_style_tag(content=style)
        assert page.locator(".lines").count()
        assert page.eval_on_selector_all(".editor label, .lines bdi", spilling) == []
        page.wait_for_function(f"document.documentElement.scrollWidth <= {width}", timeout=2000)
