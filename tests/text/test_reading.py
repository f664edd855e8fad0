import wordclust


def test_a_dotted_capital_i_becomes_a_plain_one():
    assert wordclust.read_corpus([["İyi", "gün"], ["iyi", "gün"]], lowercase=True).words == [
        "iyi",
        "gün",
    ]
