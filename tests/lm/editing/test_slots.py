"""Filling slots, against the class model worked out naively."""

from itertools import product
from math import log10

import numpy as np
import pytest
from arpa_support import assert_is_sound, random_model, read_arpa, saved, sentence_scores
from support import as_text, random_sentences, toy_sentences

import wordclust
from wordclust import InputError
from wordclust.formats.slot_lists import read_slots


def base_with_slots(seed, order, kept=0.7):
    names = {"w1": "$A", "w3": "$B"}
    sentences = [[names.get(w, w) for w in own] for own in random_sentences(seed, 6, 40)]
    return random_model(seed, order, sentences, kept)


def exact(base, slots, words):
    """The log10 probability of a sentence, summed over every way of reading its words."""

    def readings(rest):
        if not rest:
            yield (), 1
        elif (rest[0],) in base:
            yield from (((rest[0], *tokens), p) for tokens, p in readings(rest[1:]))
        for slot, members in slots.items():
            for member, weight in members.items():
                if rest[: len(own := member.split())] == own:
                    share = weight / sum(members.values())
                    yield from (((slot, *t), p * share) for t, p in readings(rest[len(own) :]))

    return log10(sum(p * 10 ** sum(sentence_scores(base, t)) for t, p in readings(words)))


def filled(base, slots, tmp_path, **options):
    model = wordclust.load_model(saved(base, tmp_path / "base"))
    wordclust.write_arpa(model, tmp_path / "filled", slots=slots, **options)
    return assert_is_sound(tmp_path / "filled")


def errors(base, slots, file, longest=3):
    units = [["w0"], ["w2"], ["w4"], *(m.split() for own in slots.values() for m in own)]
    for length in range(longest + 1):
        for chosen in product(units, repeat=length):
            words = [word for unit in chosen for word in unit]
            yield sum(sentence_scores(file, words)) - exact(base, slots, words)


@pytest.mark.parametrize(("seed", "order"), list(product(range(3), range(1, 5))))
def test_new_single_words_have_exactly_the_class_models_probabilities(seed, order, tmp_path):
    base, slots = base_with_slots(seed, order), {"$A": {"x": 3, "y": 1}, "$B": {"z": 1}}
    file = filled(base, slots, tmp_path)
    assert not [ngram for ngram in file if set(ngram) & set(slots)]
    assert np.abs(list(errors(base, slots, file))).max() < 1e-3


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("base_order", "slots"),
    [
        (2, {"$A": {"a b c": 2, "d e": 1, "f": 1}, "$B": {"g h": 1}}),
        (2, {"$A": {"mary": 2, "mary ann": 1, "mary lee": 1}, "$B": {"joe lee": 1}}),
        (1, {"$A": {"w0": 1, "x": 1}, "$B": {"x": 1, "w2": 4}}),
        (1, {"$A": {"w0 x": 1, "y w2": 1}, "$B": {"z w4": 1}}),
    ],
    ids=["long", "sharing words", "known words", "partly known"],
)
def test_members_are_exact_where_the_order_allows(seed, base_order, slots, tmp_path):
    """The base is padded to a trigram, so the file sees as far back as the class model needs."""
    base = base_with_slots(seed, base_order)
    for ngram in [("<s>", "w0"), ("w0", "w0"), ("<s>", "w0", "w0")]:
        base.setdefault(ngram, (sentence_scores(base, ["w0"] * 2)[ngram != ("<s>", "w0")], 0))
    file = filled(base, slots, tmp_path)
    assert np.abs(list(errors(base, slots, file))).max() < 0.01


@pytest.mark.parametrize("seed", range(6))
def test_any_members_give_a_sound_file_that_is_close_to_the_class_model(seed, tmp_path):
    rng, base = np.random.default_rng(seed), base_with_slots(seed, 2 + seed % 3, kept=0.5)
    words = ["w0", "w2", "p", "q", "r", "s"]
    slots = {
        slot: {" ".join(rng.choice(words, rng.integers(1, 4))): rng.random() for _ in range(3)}
        for slot in ("$A", "$B")
    }
    found = np.abs(list(errors(base, slots, filled(base, slots, tmp_path), 2)))
    assert found.mean() < (0.3 if seed % 3 else 0.6)  # a bigram cannot see how a member began


def test_many_members_cost_at_most_forty_ngrams_each(tmp_path):
    names = {"w1": "$A"}
    base = random_model(0, 3, [[names.get(w, w) for w in s] for s in random_sentences(0, 60, 900)])
    model = wordclust.load_model(saved(base, tmp_path / "base"))
    members = [f"first{n % 170} last{n}" for n in range(400)]
    wordclust.write_arpa(model, tmp_path / "filled", slots={"$A": members})
    file = read_arpa(tmp_path / "filled")
    assert len(file) - len(base) <= 40 * len(members)
    assert all(tuple(member.split()) in file for member in members)


def test_slots_keep_to_the_budget_and_come_before_the_case_and_the_lexicon(tmp_path, caplog):
    base, slots = base_with_slots(0, 3), {"$A": ["Mary Ann", "Zed"], "$B": ["W0"]}
    lexicon = ["w0", "w2", "mary", "ann"]
    options = {"case": "lower", "lexicon": lexicon, "mixed": True, "max_ngrams": 20}
    file = filled(base, slots, tmp_path, **options)
    assert len(file) <= 20
    assert {word for (word, *_) in file} == {*lexicon, "<s>", "</s>", "<unk>"}
    assert ("mary", "ann") in file
    assert "such as 'zed'" in caplog.text


@pytest.fixture
def export(cli, tmp_path, write):
    base = saved(base_with_slots(0, 2), tmp_path / "base.arpa")
    return lambda listed: cli(
        "export", base, "--slots", write("slots", listed), "--arpa", tmp_path / "out"
    )


@pytest.mark.parametrize(
    "listed",
    [
        "$A\tmary ann\t3\n$A\tw0\n",
        "$A\tmary ann\n$A\tw0\t0,5\n$A\tmary  ann\t.5\n",
        '\ufeffSlot,Member,Weight\r\n$A,"mary ann",3\r\n,,\r\n$A,w0,\r\n',
        "$A;mary ann;1,5\n$A;w0;0,5",
        "$A 0.75 mary ann\n$A 0.25 w0\n",
        "$A\t0.75\tmary ann\n$A\t2.5e-1\tw0\n",
    ],
    ids=["tabs", "twice", "csv", "semicolons", "srilm", "srilm with tabs"],
)
def test_every_layout_gives_the_same_members(export, listed, tmp_path):
    assert export(listed).status == 0
    expected = filled(base_with_slots(0, 2), {"$A": {"mary ann": 3, "w0": 1}}, tmp_path)
    assert read_arpa(tmp_path / "out") == expected


@pytest.mark.parametrize(
    ("listed", "message"),
    [
        ("$A\tx\n$A\n", "line 2: a line has a slot"),
        ("$A\tx\n\n$A\ty\tmany\n", "line 3: the weight of 'y'"),
        ("$A\tx\t0\n", "line 1: the weight of 'x'"),
        ("$A\tx\t1,000\n", "plain number"),
        ("$A\tx\n$B\tcall $A\n", "line 2: a member cannot hold $A"),
        ("$A\tx </s>\n", "cannot hold </s>"),
        ("$C\tx\n", "no slot '$C'; write some sentences"),
        ("$a\tx\n", "but it has '$A'"),
        ("\n", "no members"),
    ],
)
def test_a_bad_row_gets_one_line(export, listed, message, tmp_path):
    assert message in export(listed).refusal
    assert not (tmp_path / "out").exists()


def test_a_list_too_large_for_the_memory_is_refused(export, monkeypatch):
    monkeypatch.setattr("wordclust.lm.editing.slots.fill._BYTES_A_MEMBER", 10**15)
    assert "list fewer" in export("$A\tx\n").refusal


def test_a_mixture_fills_its_slot_with_members_spelt_as_it_reads_text(tmp_path, write):
    text = write("text", as_text(toy_sentences()).replace("gull", "$Name"))
    model = wordclust.train_model(wordclust.read_corpus(text, lowercase=True), sizes=[5])
    wordclust.write_arpa(model, path := tmp_path / "out", mixed=True, slots={"$NAME": ["Jo Li"]})
    found = sum(sentence_scores(assert_is_sound(path), ["a", "jo", "li", "sees", "a", "net", "."]))
    assert found == pytest.approx(model.score("a $name sees a net ."), abs=0.3)
    with pytest.raises(InputError, match="the members of"):
        wordclust.write_arpa(model, path, slots={"$NAME": "Jo Li"})


@pytest.mark.parametrize("order", [1, 3])
def test_members_in_capitals_give_the_same_file_once_the_case_is_changed(order, tmp_path):
    base = random_model(0, order, [["w0", "A", "W0", "a"], ["a", "w2", "A"]])
    lower, capital = ({"A": [text, "x"]} for text in ("w0 w2", "W0 W2"))
    files = [filled(base, slots, tmp_path, case="lower") for slots in (lower, capital)]
    assert files[0] == files[1]
    assert ("a",) in files[0]


def test_a_member_with_a_missing_word_goes_whole_and_an_unfilled_slot_is_named(tmp_path, caplog):
    options = {"lexicon": ["w0", "al", "jo", "$B"], "missing": tmp_path / "missing"}
    file = filled(base_with_slots(0, 3), {"$A": ["al", "jo li"]}, tmp_path, **options)
    assert ("al",) in file
    assert ("jo",) not in file
    assert options["missing"].read_text().split()[0] == "li"
    assert "$B looks like a slot" in caplog.text
    assert "$A loses 1 of its 2 members" in caplog.text


def test_plain_words_survive_within_a_long_member(tmp_path):
    base = random_model(0, 3, [*random_sentences(0, 300, 200), *[["$A"]] * 50])
    rare = [word for word, *_ in sorted((g for g in base if len(g) == 1), key=base.get)[1:4]]
    slots = {"$A": {f"x {rare[0]} {rare[1]} y": 1}, "w0": {"z": 1}}
    wordclust.write_arpa(
        wordclust.load_model(saved(base, tmp_path / "b")), tmp_path / "f", slots=slots
    )
    found = sum(sentence_scores(read_arpa(tmp_path / "f"), rare))
    assert found == pytest.approx(exact(base, slots, rare), abs=1.1)


@pytest.mark.parametrize(
    ("listed", "members", "said"),
    [
        ("CLASS\teconomy\nCLASS\tfirst\n", ["economy", "first"], ""),
        ("# mine\n$A\t0.75 mary ann\n$A\t0.25 will\n", ["mary ann", "will"], ""),
        ("$A mary ann 3\n", ["mary ann 3"], "3 is taken for a word"),
        ("$A 1 direction\n$A abba\n", ["direction", "abba"], "1 is taken for a weight"),
    ],
)
def test_a_doubtful_list_is_read_well_or_gets_a_notice(listed, members, said, write, caplog):
    assert [each.text for each in read_slots(write("slots", listed), None)] == members
    assert said in caplog.text if said else not caplog.text
