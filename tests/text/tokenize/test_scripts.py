"""Prose as it is really typed, and files that an earlier tokeniser made."""

import unicodedata

import pytest
from support import ROOT

import wordclust

CASES = {
    "My father’s hat. My father's well‑worn hat.": "My father's hat .|My father's well-worn hat .",
    "‘Yes’, the boys’ dog’s мʼяч.": "‘ Yes ’ , the boys ’ dog's м'яч .",
    "আমি ভাত খাই৷ সে বই পড়ে৷": "আমি ভাত খাই ৷|সে বই পড়ে ৷",
    "वह आया।वह गया | वह रुका|": "वह आया ।|वह गया ||वह रुका |",
    "Τι κάνεις; Καλά.": "Τι κάνεις ;|Καλά .",
    "डॉ. शर्मा आए। ড. রহমান এলেন।": "डॉ. शर्मा आए ।|ড. রহমান এলেন ।",
    "他说：“好。”她笑了。": "他 说 ： “ 好 。 ”|她 笑了 。",
    "好。“好！”，好｡好!好": "好 。|“ 好 ！ ” ， 好 ｡|好 !|好",
    "请访问https://example.org/a，谢谢。": "请 访问 https://example.org/a ， 谢谢 。",
    "https://example.org/wiki/JR東日本": "https://example.org/wiki/JR東日本",
    "见 www.example.org/wiki/中文。好": "见 www.example.org/wiki/中文 。|好",
    "见a@example.org谢谢 müller@example.org": "见 a@example.org 谢谢 müller@example.org",
    "https://example.org에서": "https://example.org 에서",
}
BOOK = """The Project Gutenberg eBook of Boats

*** START OF THE PROJECT GUTENBERG EBOOK BOATS ***

The boat sails.

End of Project Gutenberg's Boats
*** END OF THE PROJECT GUTENBERG EBOOK BOATS ***
Donations are welcome.
"""


@pytest.mark.parametrize("times", [1, 500], ids=["by the rules", "from memory"])
@pytest.mark.parametrize("prose", CASES)
def test_sentences_and_tokens(prose, times):
    found = wordclust.tokenize(f"{prose}\n\n" * times)
    expected = "|".join([CASES[prose]] * times)
    assert "|".join(map(" ".join, found)) == unicodedata.normalize("NFC", expected)


@pytest.mark.parametrize(("typed", "usual"), [("สีดํา", "สีดำ"), ("นํ้า", "น้ำ"), ("ຄໍາ", "ຄຳ")])
def test_a_vowel_typed_in_two_parts_is_the_same_vowel(typed, usual):
    assert wordclust.tokenize(typed) == wordclust.tokenize(usual) == [[usual]]


def test_only_the_books_of_project_gutenberg_are_read(tmp_path, caplog, cli):
    (path := tmp_path / "books").write_text(BOOK * 2)
    assert list(wordclust.read_corpus(path, tokenize=True)) == [["The", "boat", "sails", "."]] * 2
    assert "left out 10 lines of Project Gutenberg's" in caplog.text
    assert "Donations" in wordclust.read_corpus(path, tokenize=True, input_format="text").words
    model = ROOT / "tests/fixtures/full/model-v2-caches.npz"
    scored = cli("perplexity", model, path, "--sentences", "--json").json["sentences"]
    assert [each["line"] for each in scored] == [5, 14]


def test_stored_words_are_found_in_the_spelling_that_they_were_stored_in(tmp_path):
    """Text that is split already keeps its spelling, as all text once did."""
    old = wordclust.read_corpus([["my", "father’s", "สีดํา", "."]] * 5)
    old.reading = wordclust.read_corpus([["a"]], tokenize=True).reading
    (text := tmp_path / "text").write_text("my father’s สีดํา father's.", "utf-8")
    wordclust.save_counts(old.counts, counts := tmp_path / "counts.npz")
    for sources in ([counts, text], [text, counts]):
        assert len(wordclust.read_counts(sources).words) == 4
    assert wordclust.read_counts(counts, vocab=["father’s"]).vocabulary.counts[0] == 5
    assert wordclust.similar_words(wordclust.read_counts(counts), "father’s") == []
    assert wordclust.train_model(old, sizes=[]).evaluate(text).oov == 0
    classes = wordclust.cluster_words(old, 4)
    assert classes.extend(text).words == classes.words
    assert classes["father's"] == classes["father’s"]
