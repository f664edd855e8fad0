"""Subtitles, transcripts, markup and Office files give the words that a person would count."""

import gzip
import zipfile

import openpyxl
import pytest
from support import ROOT, as_text, random_sentences

import wordclust
from wordclust import InputError

PROSE = {"tokenize": True}
CUE = "00:00:01,000 --> 00:00:02,000\n"
TEI = """<?xml version="1.0"?><!DOCTYPE TEI SYSTEM "tei.dtd" [<!ENTITY me "Al">]>
<TEI><teiHeader><title>no</title></teiHeader><text><head>One</head>
<p>It&apos;s <hi>&me;</hi>&nbsp;and <choice><sic>teh</sic><corr>the</corr></choice> sea-<lb/>wa
<lb break="no"/>ll</p><u><w>do</w>
<w>n't</w></u></text></TEI>"""
HTML = """<!DOCTYPE html><html><style>p {}</style><script>if (a<b) no()</script>
<h1>One</h1><p>go<br>u<b>p</b>
&amp; <u>on</u><li>two<li>three"""
CHAT = """@UTF8\n@Begin\n@ID:\teng|x\n*CHI:\t<I want> [/] &-um more (be)cause &=cries xxx
\tchoo@o 0is . [+ IMP] \x15100_200\x15\n%mor:\tqn|more\n\tn|x\n*MOT:\tno: (.) +...\n@End\n"""
SHOWN = 'w:val="0"'
IDS = "".join(f"{n}. go up\n" for n in range(1, 7))

# A file's name and content, the options, the sentences that it has, and part of its one notice.
CASES = [
    ("a.srt", f"1\n{CUE}Go up.\n", PROSE, "Go up .", ""),
    ("a", f"1\n{CUE}<i>go</i>\n{{\\an8}}up\n2\n{CUE}1984\n\non\n", {}, "go up|1984 on", "as subt"),
    ("a.srt", f"by me\n\n1\n{CUE}go\n", {}, "go", "skipped 1 of its lines"),
    (
        "a.vtt",
        "WEBVTT\nKind: x\n\nSTYLE\nb\n\nid\n00:01.0 --> 00:02.0 x:y\n<v A>R&amp;B",
        {},
        "R&B",
        "",
    ),
    ("text", "u01 go up\nu02 go on\nu03\n", {}, "go up|go on", "without the id"),
    ("text", "1-2-0\tGO UP\n1-2-1\tGO ON\n", {"input_format": "kaldi"}, "GO UP|GO ON", ""),
    ("t", "<s> go up </s> (u01)\n<s> go on </s> (u02)\n", {}, "go up|go on", "without the id"),
    ("t", "u1 go up\nwe go on\n", {"input_format": "kaldi"}, "go up|we go on", "have no id"),
    ("t", "u01 go up\nu02 go on\n", {"input_format": "text"}, "u01 go up|u02 go on", ""),
    ("t", "b12 is good\nh2o is wet\n", {}, "b12 is good|h2o is wet", ""),
    ("a.cha", CHAT, {}, "I want um more because choo .|no .", ""),
    ("a", CHAT, {}, "I want um more because choo .|no .", "CHAT"),
    ("a.xml", TEI, {}, "One|It's Al and the sea- wall|do n't", ""),
    (
        "a",
        "<?xml version='1.0'?><r><y>go</y><y><x>up</x>!</y><name>a</name><num>1</num></r>",
        {},
        "go|up!|a|1",
        "as XML",
    ),
    ("a", HTML, {}, "One|go up & on|two|three", "as HTML"),
    ("a", "the/AT dog/NN ran/VBD\n1\\/2/CD ./.\n", {}, "the dog ran|1/2 .", "words with tags"),
    ("a", "the_AT new_york_NP ran_VBD\n", {}, "the new_york ran", "words with tags"),
    ("a", "the/at dog/nn ran/vbd\n", {}, "the/at dog/nn ran/vbd", "input_format"),
    ("a", "<s>go up</s>\ngo up\n", {}, "go up|go up", ""),
    (
        "a",
        "ﬁrst first EU:n USA:ssa 5:n. Note:this",
        PROSE,
        "first first EU:n USA:ssa 5:n .|Note : this",
        "",
    ),
    ("a.html", "<button>a</button><label>b</label><a>c</a><a>d</a><img>e", {}, "a|b c d e", ""),
    ("a.html", "<p>x<ruby>y<rt>no</ruby> z<p>more", {}, "xy z|more", ""),
    ("a.xml", "<p>a<note>b</note>c<name>d</name>'s <del>no</del></p>", {}, "a b c d's", ""),
    ("a.xml", "<s><w>he</w><pause/><mw><w>went</w></mw><w>up</w></s>", {}, "he went up", ""),
    ("a.srt", "1\n0:01 --> 0:02\na<br/>b\\Nc\n\n2\n0:03 -> 0:04\n{y:i}d", {}, "a b c|d", ""),
    ("a.vtt", f"{CUE}go<00:01.5> up\n\n{CUE}go up\n\n{CUE}go up\non", {}, "go up|on", "repeat"),
    ("a", "HH_B AH_I OW_E\n", {}, "HH_B AH_I OW_E", "input_format"),
    ("a", "[ a/DT New York/NP ]\n", {"input_format": "tagged"}, "a New York", "no tag"),
    ("a", "1990s was good\n1980s was bad\n", {}, "1990s was good|1980s was bad", ""),
    ("a", "3-year-olds play\n4-year-olds run\n", {}, "3-year-olds play|4-year-olds run", ""),
    ("a", "go f(x0)\ngo f(x1)\n", {}, "go f(x0)|go f(x1)", ""),
    ("a", "@Begin again\n", {}, "@Begin again", ""),
    ("a", "go up (u1 -1234)\ngo on (u2 -77)\n", {}, "go up|go on", "without the id"),
    ("t", "lbi-35-232-0 go up\nlbi-8-30464-0 go on\n", {}, "go up|go on", "without the id"),
    ("t", "<s> go </s> (0001)\n<s> up </s> (file_a)\n", {}, "go|up", "without the id"),
    ("a", "<s> a_AT dog_NN1 </s> <s> it_PP ran_VVD </s>\n", {}, "a dog|it ran", "with tags"),
    ("a", "hh_B ah_I ow_E\n", {}, "hh_B ah_I ow_E", "input_format"),
    ("a", "a/a/DT dogs/dog/NNS\n", {}, "a/a/DT dogs/dog/NNS", "several tags"),
    ("a", "a_a_DT dogs_dog_NNS\n", {}, "a_a_DT dogs_dog_NNS", "several tags"),
    ("a.xml", "<p><expan>D<ex>octo</ex>r</expan> we<g ref='x'/>nt</p>", {}, "Doctor went", ""),
    ("a.xml", "<p>we read <title>Emma</title> today</p>", {}, "we read Emma today", ""),
    ("a.html", "<abbr>US</abbr>A <big>O</big>nce (<code>x</code>)", {}, "USA Once (x)", ""),
    ("a.html", "<p>go <del>no<p>up", {}, "go", "never closes a <del>"),
    ("a.xml", "<r><t>Up</t><script>we go up</script></r>", {}, "Up", "its <script> elements"),
    ("a.xml", "<r><t>Up</t><row body='we go up now'/></r>", {}, "Up", "its attributes"),
    ("a.xml", '<!DOCTYPE p [<!ENTITY c "A &amp; B">]><p>&c;</p>', {}, "A & B", ""),
    ("a.srt", f"1\n{CUE}go\n\n2\n{CUE}42\n".replace("\n", "\n\n"), {}, "go|42", ""),
    ("a.srt", f"1\n{CUE}a\n\n2\n00: 03 \u2013> 00: 04\nb\n\n3\n-{CUE}c", {}, "a|b|c", ""),
    ("a.srt", f"{CUE}<I go on> a<b or c>d e&notf", {}, "<I go on> a<b or c>d e&notf", ""),
    ("a.srt", f'{CUE}<font color="red">go</font><v.loud A B> up', {}, "go up", ""),
    ("a", "0:01.0 --> 0:02.0 go up\n0:02.0 --> 0:03.0 go on", {}, "go up|go on", "as subtitles"),
    ("a", "WEBVTT is a format\n", {}, "WEBVTT is a format", ""),
    ("a.cha", "@Begin\n*MOT :\tgo on .\n*MOT\twe go .\n", {}, "go on .", "skipped 1 of its"),
    # The net is for formats that we do not know.
    ("a", '<doc id="1">\ngo\n</doc>\n', {}, '<doc id="1">|go|</doc>', "markup, such as '<doc id="),
    ("a", "[00:01:02] go\n[00:01:09] up\n", {}, "[00:01:02] go|[00:01:09] up", "'00:01:02'"),
    ("a", "a/DT/B-NP dog/NN/I-NP\n", {}, "a/DT/B-NP dog/NN/I-NP", "several tags"),
    ("a", "a|DT|O dog|NN|O\n", {}, "a|DT|O dog|NN|O", "several tags"),
    ("a", "u1 A 0.1 0.2 GO\nu1 A 0.3 0.2 UP\n", {}, "u1 A 0.1 0.2 GO|u1 A 0.3 0.2 UP", "times"),
    ("a", "go (u1)\nup\non (u2)\n", {}, "go (u1)|up|on (u2)", "end each line with an id"),
    ("a", IDS, {}, IDS.strip().replace("\n", "|"), "with an id, such as '1.'"),
    ("a", "<s> go <noise> <unk> </s>\n" * 3, {}, "|".join(["go <noise> <unk>"] * 3), ""),
]


def sentences_of(source, **options):
    return "|".join(map(" ".join, wordclust.read_corpus(source, **options)))


@pytest.mark.parametrize(
    ("name", "content", "options", "words", "said"), CASES, ids=range(len(CASES))
)
def test_a_file_gives_its_words(name, content, options, words, said, write, caplog):
    assert sentences_of(write(name, content), **options) == words
    assert said in caplog.text if said else not caplog.text


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("the/DT\ndog/NN\nran/VBD\nup/RP\nhere/RB\n./.\n", "a tag on each word"),
        ("the|DT dog|NN ran|VBD up|RP here|RB\n", "a tag on each word"),
        ("".join(f"spk_{each} go up\n" for each in "abcde"), "begin each line with an id"),
        ("COVID-19 is bad\nH1N1 is too\nB12 is not\nCO2 is a gas\nMP3 is old\n", "with an id"),
        ("Speaker 1  0:01\ngo up\nSpeaker 2  0:05\ngo on\n", "time stamps"),
        ('( arctic_a01 "Go up." )\n( arctic_a02 "Go on." )\n', "markup"),
        ("(S (NP (DT the) (NN dog)) (VP (VBD ran)))\n", "markup"),
    ],
)
def test_a_doubtful_file_is_read_whole_with_a_notice(content, said, write, caplog):
    assert sentences_of(write("a", content)) == content.strip().replace("\n", "|").replace(
        "  ", " "
    )
    assert said in caplog.text


@pytest.mark.parametrize("piece", ["a", "a1", " ", "a/", "A_", "<a "])
@pytest.mark.parametrize("start", ["", "(", "( "])
def test_a_very_long_run_is_read_as_it_stands(start, piece, write):
    """A pattern that backtracks would take minutes over these lines."""
    line = start + piece * (60_000 // len(piece)) + "!"
    assert sentences_of(write("a", f"{line}\n" * 2)).split("|") == [" ".join(line.split())] * 2


def test_a_full_width_full_stop_ends_a_sentence():
    assert len(wordclust.tokenize("雨です．風です．")) == 2
    assert len(wordclust.tokenize("３．１４です．")) == 1


def test_tags_after_slashes_are_the_corpuss_tags(write):
    corpus = wordclust.read_corpus(write("a", "the/AT dog/NN\na/AT cat/NN\n"))
    classes = wordclust.WordClasses.from_dict({"the": 0, "a": 0, "dog": 1, "cat": 1})
    assert wordclust.score_classes(corpus, classes).v_measure == 1


def test_the_net_speaks_once_for_a_folder_and_never_for_prose(write, caplog):
    wordclust.read_corpus(ROOT / "corpora/harbour.txt", **PROSE)
    wordclust.read_corpus(write("random", as_text(random_sentences(0, 5000, 8))))
    assert not caplog.text
    for name in "ab":
        folder = write(f"folder/{name}", f"<{name} x='1'>go</{name}>\n").parent
    wordclust.read_corpus(folder)
    assert caplog.text.count("markup") == 1


def test_records_from_python_are_read_as_json_lines_are(caplog):
    assert sentences_of([{"text": "go up"}, {"text": ["go", "on"]}]) == "go up|go on"
    assert sentences_of([{"said": "Go up."}], text_field="said", **PROSE) == "Go up ."
    assert not caplog.text
    with pytest.raises(InputError, match="record 1 has no field 'text'"):
        wordclust.read_corpus([{"said": "go up"}])


def test_markup_is_read_in_the_encoding_that_it_declares(tmp_path):
    content = '<?xml version="1.0" encoding="ISO-8859-2"?><p>żółw</p>'
    for encoding in "iso8859-2", "utf-8", "utf-16":
        (tmp_path / "a.xml").write_bytes(content.encode(encoding))
        assert sentences_of(tmp_path / "a.xml") == "żółw"


def test_xml_opens_no_other_file(write, caplog):
    other = write("other.txt", "private")
    page = write("a.xml", f'<!DOCTYPE a [<!ENTITY x SYSTEM "{other.as_uri()}">]><a>go &x; &y;</a>')
    assert sentences_of(page) == "go"
    assert "left out 2 of its entities" in caplog.text


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY x "ha"><!ENTITY y "&x;&x;">]><a>&y;</a>', "expand too far"),
        (f'<!DOCTYPE a [<!ENTITY x "{"ha" * 500}">]><a>&x;</a>', "expand too far"),
        ("<a>\n<b>go</a>", "line 2: mismatched tag"),
    ],
    ids=["nested", "long", "mismatched"],
)
def test_bad_xml_gets_one_line(cli, write, content, message):
    assert message in cli("count", write("a.xml", content)).refusal


def word_document(path, body, **others):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for part, content in ({"document": body} | others).items():
            archive.writestr(f"word/{part}.xml", f"<w:document xmlns:w='w'>{content}</w:document>")
    return path


def test_a_word_document_gives_its_body_with_changes_accepted(tmp_path, caplog):
    run = "<w:r><w:t>{}</w:t></w:r>".format
    deleted = "<w:del><w:r><w:delText>no</w:delText></w:r></w:del><w:instrText>PAGE</w:instrText>"
    body = f"<w:p>{run('g')}<w:del><w:r><w:br/></w:r></w:del>{run('o')}"
    body += f"<w:tab/>{deleted}{run('up')}</w:p><w:p/>"
    hidden = "<w:r><w:rPr><w:vanish {}/></w:rPr><w:t>{}</w:t></w:r>".format
    body += f"<w:p>{hidden('', 'no')}{hidden(SHOWN, 'we')}</w:p>"
    body += f"<w:tc><w:p>{run('on')}</w:p></w:tc>"
    path = word_document(tmp_path / "a.docx", body, footnotes=f"<w:p>{run('aside')}</w:p>")
    (packed := tmp_path / "packed").write_bytes(gzip.compress(path.read_bytes()))
    assert sentences_of(path) == sentences_of(packed) == "go up|we|on"
    assert "left out its footnotes" in caplog.text
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(InputError, match="damaged"):
        wordclust.read_corpus(path)


def test_an_archive_that_unpacks_without_bound_is_refused(tmp_path):
    with pytest.raises(InputError, match="would unpack"):
        wordclust.read_corpus(word_document(tmp_path / "a.docx", " " * 21_000_000))


def test_a_workbook_is_read_as_a_table(tmp_path, caplog):
    book = openpyxl.Workbook()
    for row in ["id", "Answer", "note"], [1, 'go, "up"'], [2, "#N/A", "x"], [3, "on; 3\nwe go"]:
        book.active.append(row)
    book.create_sheet("codes", 0).append(["other"])
    book.save(path := tmp_path / "a.xlsx")
    assert sentences_of(path, text_field="answer") == 'go, "up"|on; 3|we go'
    assert "and not 'codes'" in caplog.text
    with pytest.raises(InputError, match="'other'"):
        wordclust.read_corpus(path, text_field="why")


@pytest.mark.parametrize("field", [{}, {"text_field": "answer"}])
def test_neither_a_codebook_nor_a_hidden_sheet_is_taken_for_the_answers(tmp_path, field):
    book = openpyxl.Workbook()
    codebook, hidden = book.create_sheet("codebook", int(not field)), book.create_sheet("old", 0)
    hidden.sheet_state = "hidden"
    for sheet, rows in [
        (book["Sheet"], [["id", "answer"], [1, "we go up now"], [2, "we go on now"]]),
        (codebook, [["variable", "type"], ["id", "number"], ["answer", "text"]]),
        (hidden, [["text", "answer"], ["stale", "stale"]]),
    ]:
        for row in rows:
            sheet.append(row)
    book.active = book["Sheet"]
    book.save(path := tmp_path / "a.xlsx")
    assert sentences_of(path, **field) == "we go up now|we go on now"


def test_a_workbook_that_openpyxl_cannot_load_gets_one_line(tmp_path):
    book = openpyxl.Workbook()
    book.create_chartsheet()
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(InputError, match="is damaged"):
        wordclust.read_corpus(tmp_path / "a.xlsx")


def test_a_single_column_may_have_no_title(tmp_path, caplog):
    book = openpyxl.Workbook()
    for text in "go up", "go on":
        book.active.append([text])
    book.save(path := tmp_path / "a.xlsx")
    assert sentences_of(path) == "go on"
    assert "if its first row is text" in caplog.text
    assert sentences_of(path, text_field="1") == "go up|go on"


def test_apply_writes_a_line_for_each_subtitle(cli, write):
    classes = write("c.tsv", "go\t0\nup\t1\n")
    assert (
        cli("apply", classes, write("a.srt", f"1\n{CUE}go\nup\n\n2\n{CUE}up\n")).out == "0 1\n1\n"
    )


def test_half_an_emoji_is_replaced(toy, caplog):
    assert sentences_of([["a", "\ud83d"]]) == "a \ufffd"
    model = wordclust.train_model(toy, sizes=[], cache=True)
    assert model.adapted("the \ud83d").score("the") == model.adapted("the \ufffd").score("the")
    assert "half a surrogate pair" in caplog.text
