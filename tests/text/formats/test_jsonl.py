import json

import numpy as np
import pytest
from support import as_text, toy_sentences

import wordclust
from wordclust import InputError


def test_json_lines_give_the_plain_text(tmp_path, toy):
    sentences = toy_sentences()
    records = [{"id": 1, "body": as_text(sentences[i : i + 2])} for i in range(0, 600, 2)]
    (path := tmp_path / "a.jsonl").write_text("\n\n".join(map(json.dumps, records)))
    corpus = wordclust.read_corpus(path, text_field="body")
    assert np.array_equal(corpus.stream, toy.stream)
    with pytest.raises(InputError, match=r"a\.jsonl, line 1: .*text_field .*'body'"):
        wordclust.read_corpus(path)


@pytest.mark.parametrize("line", ['{"text": "cut', "[1]", '{"text": 7}'])
def test_a_bad_record_is_refused_by_line(cli, tmp_path, line):
    (path := tmp_path / "a.jsonl").write_text('{"text": "fine"}\n' + line)
    assert "a.jsonl, line 2" in cli("count", path).refusal
