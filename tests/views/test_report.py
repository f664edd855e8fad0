"""The page in real Chromium. Any console message, error or request fails the test."""

from collections import Counter
from itertools import combinations, pairwise
from math import log

import numpy as np
import pytest
from report_support import search, texts, type_in
from support import ROOT, random_sentences, toy_sentences

import wordclust
from wordclust.classes.contrast.words import branch_contrasts
from wordclust.views.report import data as report_data

expect = pytest.importorskip("playwright.sync_api", reason="needs Playwright").expect

ODD = ["</script>", "<b>", "$$", "&amp;", "<!--", "$title", "a#b&k=1%", "__proto__"]
ODD += ["=1+1", "-ish", 'a,"b"', "TRUE", "الإنسان", "अधिकार", "権利"]
SENTENCES = toy_sentences() + [["the", word, "sees", "a", "boat", "."] for word in ODD]


@pytest.fixture(scope="module")
def text():
    return wordclust.read_corpus(SENTENCES)


@pytest.fixture(scope="module")
def classes(text):
    return wordclust.cluster_words(text, 8, method="brown")


@pytest.fixture(scope="module")
def table(text, classes):
    dev, test = (wordclust.read_corpus(toy_sentences(60, seed)) for seed in (1, 2))
    both = {"8": classes, "4": classes.cut(4)}
    return wordclust.train_model(text, dev, classes=both).evaluate(test)


@pytest.fixture(scope="module")
def report(tmp_path_factory, text, classes, table):
    path = tmp_path_factory.mktemp("report") / "report.html"
    top = {"title": "<i>$title", "command": "wordclust run '<x>'", "notes": ["a <b> note"]}
    wordclust.write_report(path, text, classes, perplexities=table, **top)
    return path


def tree_paths(page):
    return page.eval_on_selector_all("#tree li", "rows => rows.map(row => row.dataset.path)")


def test_the_top_says_what_was_done_and_the_end_how_much_it_helped(visit, report, table):
    page = visit(report)
    assert texts(page, "h1, #notes li, #facts code") == [
        "<i>$title",
        "a <b> note",
        "wordclust run '<x>'",
    ]
    assert "k 8, method brown" in page.text_content("#facts")
    assert "Mixing in the 2 class models" in page.text_content("#models #gain")
    assert f"{table.gain:.1%}" in page.text_content("#gain")
    perplexities = [f"{model.perplexity:.1f}" for model in table.models]
    assert texts(page, "#perplexities td:nth-child(4)") == perplexities
    assert page.locator("#curve circle").count() == len(table.curve)


@pytest.mark.parametrize("word", ["gull", "the"])
def test_search_shows_the_class_and_the_nearest_words(visit, report, text, classes, word):
    page = visit(report)
    search(page, word.upper())
    assert texts(page, "#details h2 bdi, #path") == [word, classes.path(word)]
    assert texts(page, "#members bdi") == classes.members(word)
    nearest = wordclust.similar_words(text, word)
    assert texts(page, "#nearest bdi") == [each.word for each in nearest]
    assert texts(page, "#nearest small") == [f"{each.similarity:.2f}" for each in nearest]


@pytest.mark.parametrize(("word", "side"), [("the", "before"), ("sees", "after"), (".", "after")])
def test_typical_neighbours_match_a_naive_count(visit, report, classes, word, side):
    edge = "sentence start" if side == "before" else "sentence end"
    pairs = [pair for words in SENTENCES for pair in pairwise([edge, *words, edge])]
    pairs = [pair[::-1] for pair in pairs] if side == "before" else pairs
    anywhere = Counter(far for _, far in pairs)
    beside = Counter(far for near, far in pairs if near in classes.members(word))
    shares = {far: count / beside.total() for far, count in beside.items()}
    scores = {far: p * log(p * len(pairs) / anywhere[far]) for far, p in shares.items()}
    best = sorted((far for far in scores if scores[far] > 0), key=scores.get, reverse=True)[:6]
    page = visit(report, f"#word={word}")
    assert texts(page, f"#{side} li > :first-child") == best
    assert texts(page, f"#{side} small")[0].startswith(f"{shares[best[0]]:.0%} · ")


def test_odd_words_appear_as_typed_and_survive_the_address(visit, report):
    page = visit(report)
    for word in ODD:
        search(page, word)
        assert texts(page, "#details h2 bdi") == [word]
    for view in ("#dendrogram", "#map"):
        assert set(ODD) <= set(texts(page, f"{view} bdi"))
    assert page.locator("b").count() == 0
    search(page, "a#b&k=1%")
    page.reload()
    assert texts(page, "#details h2 bdi") == ["a#b&k=1%"]
    search(page, "zebra")
    assert texts(page, "#details h2 bdi") == ["zebra"]


def test_the_slider_cuts_the_tree_at_every_k(visit, report, classes):
    page = visit(report)
    for k in range(1, classes.k + 1):
        page.fill("#cut", str(k))
        cut = classes.cut(k)
        assert tree_paths(page) == (cut.class_paths if k > 1 else [""])
        rows = [row.split() for row in texts(page, "#tree .row span")]
        assert rows == [cut.members(label)[:14] for label in range(k)]
        assert page.url.endswith(f"k={k}")


def test_marks_in_every_view_follow_the_cut(visit, report, classes):
    page = visit(report)
    for k in (8, 3):
        page.fill("#cut", str(k))
        marked = page.eval_on_selector_all(
            "button:has(.mark)",
            """all => all.map(each => [
                each.querySelector("bdi").textContent,
                each.firstChild.className + each.firstChild.style.cssText,
            ])""",
        )
        cut = classes.cut(k)
        pairs = {(cut[word], look) for word, look in marked}
        assert len(pairs) == len({look for _, look in pairs}) == k


def test_branches_unfold_and_fold_by_mouse_and_keyboard(visit, report):
    page = visit(report, "#k=1")
    page.get_by_role("button", name="Unfold").click()
    assert tree_paths(page) == ["0", "1"]
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    assert page.text_content("#path") == "1"
    page.keyboard.press("ArrowLeft")
    assert tree_paths(page) == [""]
    page.keyboard.press("ArrowRight")
    assert tree_paths(page) == ["0", "1"]


def test_a_choice_anywhere_shows_everywhere_and_back_undoes_it(visit, report, classes):
    page = visit(report, "#word=boat")
    page.locator("#dendrogram").get_by_text("sees", exact=True).click()
    assert texts(page, ":is(#members, #dendrogram, #map) [aria-current=true] bdi") == ["sees"] * 3
    assert set(texts(page, "#map .chosen")) == set(classes.members("sees"))
    page.get_by_text("Show in the tree").click()
    assert page.get_attribute("#tree li.chosen", "data-path") == classes.path("sees")
    page.locator("#path button").first.click()
    half = classes.cut(2)
    assert page.url.endswith(f"#class={half.path('sees')}&k=8")
    assert set(texts(page, "#dendrogram .chosen bdi")) == set(half.members("sees"))
    page.go_back()
    expect(page.locator("#details h2 bdi")).to_have_text("sees")


@pytest.mark.parametrize("width", [1300, 360])
def test_the_panel_and_the_download_follow_the_cut(visit, report, classes, width, tmp_path):
    page = visit(report, "#word=boat", width=width)
    for k in (8, 3):
        page.fill("#cut", str(k))
        cut = classes.cut(k)
        assert page.text_content("#path") == cut.path("boat")
        assert page.get_attribute("#tree li.chosen", "data-path") == cut.path("boat")
        assert texts(page, "#members bdi") == cut.members("boat")[:24]
        assert f"cut into {k} classes" in page.text_content("#at-cut")
        with page.expect_download() as download:
            page.click("#download")
        wordclust.write_classes(cut, tmp_path / "ours.csv")
        saved = download.value.path().read_bytes()
        assert saved == (tmp_path / "ours.csv").read_bytes()
        assert b"\r\n'=1+1," in saved
        assert b"\r\n</script>," in saved


def test_the_download_has_words_that_the_page_shortens_or_escapes(visit, tmp_path):
    text = wordclust.read_corpus([["a" * 300, "bell\x07", "b"]])
    wordclust.write_report(tmp_path / "r.html", text, wordclust.cluster_words(text, 2))
    page = visit(tmp_path / "r.html")
    with page.expect_download() as download:
        page.click("#download")
    assert set(wordclust.read_classes(download.value.path(), "csv")) == set(text.words)


@pytest.mark.parametrize("width", [1300, 360])
def test_a_new_word_gets_the_class_that_lookup_gives(visit, tmp_path, width):
    text = wordclust.read_corpus(ROOT / "corpora/harbour.txt", tokenize=True)
    classes = wordclust.cluster_words(text, 12)
    wordclust.write_report(tmp_path / "r.html", text, classes)
    page = visit(tmp_path / "r.html", width=width)
    for word in ["zooming", "zapped", "Zanzibar", "zebras", "1984", "zither", "</script>", "権利"]:
        search(page, word)
        assert texts(page, "#details h2 bdi") == [word]
        assert page.text_content("#path") == classes.class_paths[classes.lookup(word)]
    page.reload()
    assert "is a guess" in page.text_content("#guess")


def test_a_search_finds_a_joined_phrase_and_guesses_nothing_for_another(visit, tmp_path):
    text = wordclust.read_corpus(SENTENCES, phrases=["old boat"])
    wordclust.write_report(tmp_path / "r.html", text, wordclust.cluster_words(text, 5))
    page = visit(tmp_path / "r.html")
    search(page, "old boat")
    assert texts(page, "#details h2 bdi") == ["old_boat"]
    search(page, "red boat")
    assert "“red boat” was not joined" in page.text_content("#unjoined")
    assert texts(page, "#details h2 bdi") == ["old_boat"]


def test_a_word_that_became_unk_gets_its_class(visit, tmp_path):
    text = wordclust.read_corpus([*SENTENCES, ["a", "rarity"]], min_count=2)
    classes = wordclust.cluster_words(text, 8)
    wordclust.write_report(tmp_path / "r.html", text, classes)
    page = visit(tmp_path / "r.html")
    search(page, "rarity")
    assert page.text_content("#path") == classes.path("<unk>")
    assert page.text_content("#details h2 small") == "rare, or not in this text"


def test_a_phone_shows_the_tree_soon_and_print_shows_it_whole(visit, tmp_path):
    text = wordclust.read_corpus(random_sentences(0, words=300, sentences=900))
    wordclust.write_report(tmp_path / "r.html", text, wordclust.cluster_words(text, 150))
    page = visit(tmp_path / "r.html", width=360)
    assert page.locator("#tree").bounding_box()["y"] < 640
    hidden = "all => all.map(box => box.scrollHeight > box.clientHeight)"
    assert page.eval_on_selector_all(".scroller", hidden) == [True, True]
    page.emulate_media(media="print")
    assert page.eval_on_selector_all(".scroller", hidden) == [False, False]


def test_a_phone_in_the_dark_with_a_wrong_address(visit, report):
    page = visit(report, "#word=%zz&class=2&k=nonsense", width=340, scheme="dark")
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    assert texts(page, "#members bdi")
    expect(page.locator("html")).to_have_css("color-scheme", "dark")
    page.click("#theme")
    expect(page.locator("html")).to_have_css("color-scheme", "light")


def test_a_large_vocabulary_says_what_it_left_out(visit, tmp_path, monkeypatch):
    monkeypatch.setattr(report_data, "MOST_WORDS", 110)
    monkeypatch.setattr(report_data, "MOST_PAIRS", 300)
    text = wordclust.read_corpus(random_sentences(0, words=300, sentences=900))
    classes = wordclust.cluster_words(text, 3, method="brown")
    wordclust.write_report(tmp_path / "r.html", text, classes)
    page = visit(tmp_path / "r.html", "#class=")
    assert "without the" in page.text_content("#download")
    note, total = page.text_content("#notes"), len(text.words)
    assert f"the {total - 110} rarest of the {total} words and pairs of words seen fewer" in note
    assert page.text_content("#size") == f"3 classes, {total} words, {text.tokens:,} tokens"
    page.get_by_text("86 more").click()
    assert texts(page, "#members bdi") == text.words[:110]


def test_classes_with_no_tree_and_other_words_than_the_text(visit, tmp_path, toy):
    words = ["ghost", *toy.words[:-1]]
    classes = wordclust.WordClasses(words, np.minimum(np.arange(len(words)), 3))
    wordclust.write_report(tmp_path / "r.html", toy, classes)
    page = visit(tmp_path / "r.html", "#word=ghost")
    assert "lack 1 of the text's words" in page.text_content("#notes")
    assert "not in this text" in page.text_content("#details h2")
    search(page, toy.words[-1])
    assert "do not list this word" in page.text_content("#details")


def test_a_text_of_one_word(visit, tmp_path):
    text = wordclust.read_corpus([["a"]])
    wordclust.write_report(tmp_path / "r.html", text, wordclust.WordClasses(["a"], np.array([0])))
    assert texts(visit(tmp_path / "r.html"), "#members bdi, #tree bdi, #map bdi") == ["a"] * 3


def test_brown_in_a_thousand_classes_matches_wclusters_file(visit, tmp_path, shared, brown_train):
    source = shared / "golden/wcluster-c1000.paths"
    wordclust.write_report(tmp_path / "r.html", brown_train, wordclust.read_classes(source))
    assert (tmp_path / "r.html").stat().st_size < 5_000_000
    rows = [line.split("\t") for line in source.read_text("utf-8").splitlines()]
    page = visit(tmp_path / "r.html")
    assert texts(page, "#notes li") == []
    boxes = page.eval_on_selector_all(
        ".point:not(.unnamed) bdi", "all => all.map(name => name.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) > 100
    for one, other in combinations(boxes, 2):
        apart = one["right"] <= other["left"] or other["right"] <= one["left"]
        assert apart or abs(one["top"] - other["top"]) >= 13
    for path, word, _ in rows[::9000]:
        search(page, word)
        counts = sorted((int(count) for bits, _, count in rows if bits == path), reverse=True)
        assert page.text_content("#path") == path
        assert texts(page, "#members small") == [f"{count:,}" for count in counts[:24]]
    page.fill("#cut", "1000")
    assert tree_paths(page) == sorted({path for path, _, _ in rows})


def test_edits_survive_a_reload_and_download_as_a_class_file(visit, text, classes, tmp_path, cli):
    name = '=A1 <img src=x> "a/b",'
    wordclust.write_report(
        path := tmp_path / "page.html", text, classes.named({".": "<i>STOP", "the": "Gull"})
    )
    page = visit(path, "#word=boat")
    expect(page.locator("#edits")).to_be_hidden()
    type_in(page, "#name", name)
    type_in(page, "#move", "zebra")
    assert "Give a word of that class" in page.text_content("#move-problem")
    type_in(page, "#move", "gull")
    assert "several classes" in page.text_content("#move-problem")
    type_in(page, "#move", "<i>STOP")
    page.press("#undo", "Enter")
    search(page, "old")
    type_in(page, "#move", "boat")
    page.reload()
    assert page.text_content("#edit-count") == "2 edits, not yet downloaded."
    assert set(texts(page, "#tree .name")) == {name, "<i>STOP", "Gull"}
    assert f"{len(classes.members('boat')) + 1} words" in page.text_content("#size")
    with page.expect_download() as download:
        page.press("#download-edits", "Enter")
    assert page.text_content("#edit-count") == "2 edits, downloaded."
    (words := tmp_path / "text").write_text("boat old the .\n")
    found = cli("apply", download.value.path(), words, "--as", "name").out.split()
    assert found == [*[name.replace(" ", "_")] * 2, "Gull", "<i>STOP"]
    page.click("#undo")
    assert page.text_content("#edit-count") == "1 edit, not yet downloaded."
    page.fill("#cut", "2")
    with page.expect_download():
        page.click("#download")
    assert "That cut may hide some" in page.text_content("#edit-count")
    wordclust.write_report(path, text, classes.cut(7))
    expect(visit(path).locator("#edits")).to_be_hidden()


def test_lines_are_quoted_only_if_asked_for_and_stay_text(
    visit, report, classes, tmp_path, monkeypatch
):
    page = visit(report, "#word=boat")
    assert texts(page, "#uses b") == ["100%"]
    text = wordclust.read_corpus(SENTENCES + [[*ODD[:3], "x", "<img", "src=y>"]] * 12)
    wordclust.write_report(path := tmp_path / "page.html", text, classes, examples=3)
    page = visit(path, "#word=x")
    assert texts(page, ".lines > *")[:3] == [" ".join(ODD[:3]), "x", "<img src=y>"]
    assert "quotes lines of the text" in page.text_content("#notes")
    monkeypatch.setattr("wordclust.views.report.uses.MOST_LINE_BYTES", 20_000)
    wordclust.write_report(large := tmp_path / "large.html", text, classes, examples=10**6)
    assert large.stat().st_size < path.stat().st_size + 20_000
    with pytest.raises(wordclust.InputError, match="needs the text itself"):
        wordclust.write_report(path, text.counts, classes, examples=1)


def test_the_dendrogram_shows_its_evidence(visit, report, text):
    tree, page = wordclust.word_tree(text, top=100, bootstrap=100), visit(report)
    assert texts(page, "#dendrogram .support") == [f"{100 * s:.0f}" for s in tree.support[:-1]]
    assert page.locator("#dendrogram circle.full").count() == (tree.support[:-1] >= 0.9).sum()
    shown = dict(zip(texts(page, "#dendrogram bdi"), texts(page, ".count"), strict=True))
    assert (shown["<b>"], shown["the"]) == ("1†", str(tree.counts[0]))
    assert "† fewer than 20 tokens" in page.text_content("#key")
    assert page.text_content("#caption") == tree.caption


def test_a_page_of_counts_with_the_textbooks_vectors(visit, text, classes, tmp_path):
    wordclust.write_report(path := tmp_path / "r.html", text.counts, classes, vectors="words")
    page = visit(path, "#word=TRUE")
    nearest = wordclust.similar_words(text, "TRUE", vectors="words")
    assert texts(page, "#nearest bdi") == [each.word for each in nearest]
    assert "shows no support" in page.text_content("#notes")
    assert "by its left and right neighbours." in page.text_content("#caption")


def test_a_branch_shows_the_contrast_of_its_two_sides(visit, text, classes, tmp_path):
    tree = wordclust.word_tree(text, ["old", "boat", "gull", "</script>"])
    wordclust.write_report(tmp_path / "page.html", text, classes, tree=tree, examples=1)
    page = visit(tmp_path / "page.html")
    pair = [tree.words[leaf] for leaf in tree.hierarchy.children[0]]
    expected = next(branch_contrasts(text, tree, 1, 0))
    page.get_by_role("button", name=f"Contrast “{pair[0]}” versus “{pair[1]}”", exact=True).click()
    assert texts(page, "#sides bdi") == pair == texts(page, "#dendrogram :is(.side0, .side1) bdi")
    assert f"overlap by {expected.overlap['left']:.0%} on the left" in page.text_content("#verdict")
    counts = [f"{count:,}" for each in expected.shared for count in each.counts]
    assert texts(page, "#shared b small") == counts
    assert texts(page, "#shared cite") == [str(lines[0].place) for lines in expected.shared_lines]
    # The keyboard reaches every branch, and the address keeps the choice.
    page.locator(".branch").first.focus()
    for key in "End", "ArrowUp", "Home", "Enter":
        page.keyboard.press(key)
    assert page.locator(".branch").first.get_attribute("aria-pressed") == "true"
    page = visit(tmp_path / "page.html", "#branch=2", width=390)
    assert sorted(texts(page, "#sides bdi")) == sorted(tree.words)
    assert "by more than chance" in page.text_content("#verdict")
    page.locator("#sides button").first.click()
    assert not page.locator("#verdict, .side0, [aria-pressed=true]").count()
