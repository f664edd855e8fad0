"""Each row of a file is read as text, or a notice accounts for it."""

import csv
import io
import json
import zipfile
from html import escape

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from support import random_sentences

import wordclust
from wordclust.sklearn import ClassVectorizer

QUALTRICS = 'Id,Q1\nNumber,What did you see?\n"{""ImportId"":""n""}","{""ImportId"":""Q1""}"\n'
LONG = "a b\n" * 500
FIRST = {"text_field": "1"}
BODY = {"text_field": "body", "tokenize": True}
BOOK = "\n*** START OF THE PROJECT GUTENBERG"

# A file's name and content, the options, the sentences that it has, and part of its one notice.
CASES = [
    ("h.tsv", "a b\t\nc d\t\ne f\tx\ng h\ty\n", FIRST, "a b|c d|e f|g h", ""),
    ("h.csv", "a b,\nc d,x\ne f,1\ng h,2\n", FIRST, "a b|c d|e f|g h", ""),
    ("h.csv", "said,n\na b,1\nc d,2\n", FIRST, "a b|c d", "skipped 1 of its rows as a header"),
    ("h.csv", "said,who\na b c,x\nc d e,y\n", FIRST, "said|a b c|c d e", "may be a header"),
    ("t.csv", "text,\na b c,1\n", {"text_field": "Text"}, "a b c", ""),
    ("t.csv", "My survey;\n\nid;text\n1;a b\n", {"text_field": "text"}, "a b", "as captions"),
    (
        "t.csv",
        "id,text\n1,a b\nid,text\n2,c\n",
        {"text_field": "text"},
        "a b|c",
        "repeat the header",
    ),
    ("q.csv", QUALTRICS + "1,a b\n2,c\n", {"text_field": "Q1"}, "a b|c", "skipped 2 of its rows"),
    ("q.csv", QUALTRICS + "1,a b\n2,c\n", {"text_field": "2"}, "a b|c", "survey tool"),
    ("m.csv", "Id,Why\n,Open-Ended Response\n1,a\n", {"text_field": "why"}, "a", "survey tool"),
    ("v.csv", "V1,Q1\nNumber,Why\n1,a\n2,b\n", {"text_field": "Q1"}, "Why|a|b", "may be a header"),
    ("s", "sep=|\nid|said\n1|a, b\n", {"text_field": "said"}, "a, b", ""),
    ("s", "sep=;\nid;text\n1;a b\n", {}, "a b", "reading the column 'text'"),
    ("s", "id|said\n1|a b\n2|c\n", {"text_field": "said"}, "a b|c", ""),
    ("s.txt", "sep=|\n1|a b\n2|c\n", {"text_field": "2"}, "a b|c", ""),
    ("k.csv", "a b | c d\ne f | g h\n", FIRST, "a b | c d|e f | g h", ""),
    ("k.csv", "a b,x|y|z\nc d,u|v|w\n", FIRST, "a b|c d", "guessed that ','"),
    ("k.csv", "मैं गया| वह आया|\n", FIRST, "मैं गया| वह आया|", ""),
    ("g.csv", f'id,body\n1,"{BOOK}"\n2,c\n', BODY, "* * * START OF THE PROJECT GUTENBERG|c", ""),
    ("piped", f'id,text\n1,"{LONG}"\n2,"{LONG}"\n', {}, "|".join(["a b"] * 1000), "column 'text'"),
    ("piped", f'text,id\n"{LONG * 200}",1\n', {}, "|".join(["a b"] * 100_000), "column 'text'"),
    ("x.conll", "Rain O\n\u00a0 O\n10\u00a0000 O\n", {}, "Rain 10_000", "word is blank (line 2)"),
    ("x.conll", "Rain\tO\n\tO\nfell\tO\n", {}, "Rain fell", "word is blank"),
    ("x.conll", "Rain O\n O\nfell O\n", {}, "Rain fell", "word is blank"),
    ("x.conll", "  Rain O\n  fell O\n", {}, "Rain fell", ""),
    ("x.conll", "Rain\tO\n\tO\n\tO\n", {}, "Rain", "word is blank"),
    ("x.conll", "a\tN\tB\nb\tV\t\nc\tR\t\n\tV\tB\n", {}, "a b c", "word is blank"),
    ("x.conll", "1 a N\n2 b V\n3  N\n4 c V\n", {}, "a b c", "word is blank"),
    ("x.conll", "\tRain\tN\n\tfell\tV\n", {}, "Rain fell", ""),
    ("x.conll", "Rain N\t\nfell V\t\n", {}, "Rain fell", ""),
    ("x.conll", "東京\u3000B\nへ\u3000O\n", {}, "東京 へ", ""),
    ("x.conll", "1\tYes\tU\n\n2\tNo\tU\n", {}, "Yes|No", ""),
    ("x.conll", "Oslo:NNP\nis:VB\n", {}, "Oslo:NNP is:VB", "holds ':'"),
    ("x.conll", "In O\nNew York B\nit O\n", {}, "In New it", "only the first part"),
    ("x.conll", "0\tRain\tN\n1\tfell\tV\n", {}, "Rain fell", ""),
    ("x.conll", "7 Rain N\n8 fell V\n\n9 Snow N\n", {}, "Rain fell|Snow", ""),
    ("x.conll", "1\tO\n\nRain\tO\n", {}, "1|Rain", ""),
    ("x.conll", "1\tO\n2\tO\n", {"word_column": 1}, "1 2", ""),
    ("x.conll", "1 1 a N\n1 2 b N\n1 3 c N\n", {}, "1 1 1", "is a number"),
    ("x.conll", "Oslo,NNP,B\nis,VBZ,O\n", {}, "Oslo,NNP,B is,VBZ,O", "holds ','"),
    ("x.conll", '"Oslo"\t"N"\n"is"\t"V"\n', {}, '"Oslo" "is"', "in quotes"),
    ("x.conll", "word\ttag\nOslo\tN\n", {}, "word Oslo", "looks like a header"),
    ("n.jsonl", '{"translation":{"en":"a b"}}\n', {"text_field": "translation.en"}, "a b", ""),
    ("n.jsonl", '{"turns":[{"said":"a b"}]}\n', {"text_field": "turns.0.said"}, "a b", ""),
    ("n.json", '{"body":"a b c","by":{"bio":"d e f"}}\n', {}, "a b c", "the field 'body'"),
    ("n.json", '["a b","c"]', {}, '["a b","c"]', "looks like JSON"),
    ("n.json", '[{"text":"a b"},{"text":"c"}]', {}, "a b|c", "reading the field 'text'"),
    ("n.json", json.dumps([{"x": {"y": "a b"}}], indent=1), {"text_field": "x.y"}, "a b", ""),
    (
        "n.jsonl",
        '{"text":"a \\ud83d"}\n{"text":["b\\u0000"]}\n',
        {},
        "a \ufffd|b\ufffd",
        "2 of its",
    ),
]


@pytest.mark.parametrize(
    ("name", "content", "options", "words", "said"), CASES, ids=range(len(CASES))
)
def test_a_file_gives_its_words_or_says_why_not(
    name, content, options, words, said, tmp_path, caplog
):
    (tmp_path / name).write_text(content, "utf-8")
    found = wordclust.read_corpus(tmp_path / name, **options)
    assert "|".join(map(" ".join, found)) == words
    assert said in caplog.text if said else not caplog.text


def test_one_odd_row_among_numbered_ones_is_named(tmp_path):
    (tmp_path / "x.conll").write_text("1\tRain\tN\n2\tfell\tV\n\n" * 3 + "id\tx\tY\n")
    with pytest.raises(wordclust.InputError, match="line 10"):
        wordclust.read_corpus(tmp_path / "x.conll")


def test_a_file_that_is_only_named_like_bookkeeping_is_text(tmp_path):
    (tmp_path / "_logs").mkdir()
    (tmp_path / "_logs/chat.txt").write_text("a")
    (tmp_path / "_started_over.txt").write_text("b")
    assert list(wordclust.read_corpus(tmp_path)) == [["a"], ["b"]]


def test_a_data_sets_bookkeeping_and_empty_parts_are_no_text(tmp_path, caplog):
    when = pa.array([1, 2], pa.timestamp("ns"))
    table = pa.table({"when": when, "said": ["a b c", "d e f"], "by": [{"en": "x"}, {"en": "y"}]})
    pq.write_table(table, tmp_path / "part.0.parquet")
    pq.write_table(pa.table({}), tmp_path / "part.1.parquet")
    pq.write_metadata(table.schema, tmp_path / "_common_metadata")
    for name in ("_SUCCESS", "_committed_1", "_metadata", "_delta_log/0.json"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text('{"added":["part.0.parquet"]}')
    assert list(wordclust.read_corpus(tmp_path, text_field="by.en")) == [["x"], ["y"]]
    assert not caplog.text
    assert wordclust.read_corpus(tmp_path).tokens == 6


def test_a_column_of_documents_is_not_taken_for_tokens(caplog):
    documents = ["the boat sails", "a gull flies"]
    vectorizer = ClassVectorizer(k=2)
    assert vectorizer.fit_transform(np.array(documents)[:, None]).sum() == 6
    assert not caplog.text
    for read in (vectorizer.transform, wordclust.read_corpus):
        caplog.clear()
        read([[each] for each in documents])
        assert "sentences or documents" in caplog.text
    with pytest.raises(wordclust.InputError, match="pass one column"):
        wordclust.read_corpus(pa.table({"text": documents}))


def as_table(sentences, rng):
    delimiter = rng.choice(list(",;\t|"))
    has_header, has_numbers, has_notes = rng.random(3) < 0.6
    space = rng.choice([" ", "  ", "\u00a0"])
    rows = [["id", "said", "note"]] * int(has_header)
    for number, words in enumerate(sentences):
        rows.append([number, space.join(words), rng.choice(["", "x", f'a{delimiter} "b"'])])
    text = io.StringIO()
    quoting = int(rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    kept = slice(1 - has_numbers, 2 + has_notes)
    csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(row[kept] for row in rows)
    field = "said" if has_header and rng.random() < 0.7 else str(1 + has_numbers)
    return rng.choice(["a.csv", "a.tsv"]), text.getvalue(), {"text_field": field}


def as_columns(sentences, rng):
    gap = rng.choice([" ", "\t", "   "])
    first = rng.choice([0, 1, None])
    tags = ["N", "O", "_"][: rng.integers(4)]
    rows = (
        "".join(
            gap.join([*([] if first is None else [str(first + at)]), word, *tags]) + "\n"
            for at, word in enumerate(words)
        )
        for words in sentences
    )
    return "a.conll", rng.choice(["\n", " \n\n"]).join(rows), {}


def as_json(sentences, rng):
    values = [words if rng.random() < 0.3 else " ".join(words) for words in sentences]
    is_nested, is_array = rng.random(2) < 0.5
    records = [{"n": 1, "a": {"b": value} if is_nested else value} for value in values]
    lines = "\n".join(map(json.dumps, records))
    content = json.dumps(records, indent=rng.choice([None, 1])) if is_array else lines
    return (
        rng.choice(["a.json", "a.jsonl", "a"]),
        content,
        {"text_field": "a.b" if is_nested else "a"},
    )


def as_subtitles(sentences, rng):
    is_webvtt, has_numbers = rng.random(2) < 0.5
    cues = [
        f"{number}\n" * int(has_numbers)
        + f"00:00:{number:02}{'.' if is_webvtt else ','}000 --> 00:01:00.000\n"
        + rng.choice(["<i>{}</i>", "{}", "<v Al>{}"]).format(rng.choice([" ", "\n"]).join(words))
        for number, words in enumerate(sentences, 1)
    ]
    content = "\n\n".join(["WEBVTT", "NOTE by\nhand"] * int(is_webvtt) + cues)
    return rng.choice(["a.srt", "a.vtt", "a"]), content, {}


def as_markup(sentences, rng):
    kind, tag, inner = [("html", "p", "em"), ("xml", "s", "w"), ("xml", "said", "odd")][
        rng.integers(3)
    ]
    texts = (
        " ".join([*map(escape, own[:-1]), f"<{inner}>{escape(own[-1])}</{inner}>"])
        for own in sentences
    )
    body = "".join(f"<{tag} n='>'>{text}</{tag}>" + rng.choice(["", "\n  "]) for text in texts)
    return f"a.{kind}", f"<doc><!-- none -->{body}</doc>", {}


def as_transcript(sentences, rng):
    kind, layout = [
        ("kaldi", "u{0} {1}"),
        ("sphinx", "<s> {1} </s> (u{0})"),
        ("chat", "*CHI:\t{1}\n%mor:\tn|x"),
    ][rng.integers(3)]
    lines = (layout.format(number, " ".join(words)) for number, words in enumerate(sentences))
    return "a", "\n".join(lines), {"input_format": kind}


def as_tagged(sentences, rng):
    lines = (" ".join(word + rng.choice(["/NN", "_X"]) for word in words) for words in sentences)
    return "a", "\n".join(lines), {"input_format": "tagged"}


def as_word_document(sentences, rng):
    def paragraph(text):
        cut = rng.integers(len(text))  # Word starts a new run anywhere, even within a word
        runs = (f"<w:r><w:t>{escape(part)}</w:t></w:r>" for part in (text[:cut], text[cut:]))
        return rng.choice(["<w:p>{}</w:p>", "<w:tc><w:p>{}</w:p></w:tc>"]).format("".join(runs))

    body = "".join(paragraph(" ".join(words)) for words in sentences)
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", f"<w:document xmlns:w='w'>{body}</w:document>")
    return rng.choice(["a.docx", "a"]), content.getvalue(), {}


def as_workbook(sentences, rng):
    book = openpyxl.Workbook()
    margin = [None] * rng.integers(2)
    book.active.append([*margin, "id", "said", "note"])
    for number, words in enumerate(sentences):
        book.active.append([*margin, number, " ".join(words), rng.choice([None, "x;y"])])
    book.save(content := io.BytesIO())
    return "a.xlsx", content.getvalue(), {"text_field": "said"}


WRITERS = [
    *(as_table, as_columns, as_json, as_subtitles, as_markup, as_transcript, as_tagged),
    *(as_word_document, as_workbook),
]


@pytest.mark.parametrize("write", WRITERS)
def test_random_sentences_come_back_or_a_notice_names_the_cause(write, tmp_path, caplog):
    rng = np.random.default_rng(0)
    exact = 0
    for seed in range(150):
        odd = {"w1": "1", "w2": "é,", "w3": "2", "w4": "a|b", "w5": 'x"'}
        sentences = [
            [odd.get(w, w) for w in words] for words in random_sentences(seed, 9, 2 + seed % 6)
        ]
        name, content, options = write(sentences, rng)
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        caplog.clear()
        try:
            found = list(wordclust.read_corpus(tmp_path / name, **options))
        except wordclust.InputError as error:
            found = str(error)
        exact += found == sentences
        said = found if isinstance(found, str) else caplog.text
        assert found == sentences or any(
            cause in said for cause in ("header", "column", "quotes")
        ), content
    assert exact > 125
