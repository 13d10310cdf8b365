import pytest

HEADER = "const rate = 1/2; int count; var level;\n"


@pytest.fixture
def offered(ask):
    def offered(text):
        _, items = ask("completion", text)
        return [item["label"] for item in sorted(items, key=lambda item: item["sortText"])]

    return offered


@pytest.mark.parametrize(
    ("text", "present", "absent"),
    [
        ("‸", "spec require while count", "od uniform rate"),
        ("skip; ‸", "while if assert count", "spec var rate"),
        ("level := ‸", "count level rate uniform ndet max", "while prob at G"),
        ("level := uni‸", "uniform uniform_int", "uni"),
        ("if ‸", "prob count not true", "then terminated"),
        ("while count > 0 ‸", "do invariant and", "then count"),
        ("while count > 0 do\n  skip\n  ‸", "od if count", "fi end"),
        ("if count > 0 then skip ‸ fi", "elif else", "od"),
        ("spec ‸", "G F X at terminated count abs", "U uniform ndet while"),
        ("spec count > 0 ‸", "U W R and", "G count"),
        ("count = 1; level := 1 +* 2;\nlevel := ‸", "count rate", "while"),
        ("level := input; level := ‸", "input", "while"),
    ],
)
def test_what_fits_is_offered(offered, text, present, absent):
    labels = set(offered(HEADER + text))
    assert labels >= set(present.split())
    assert labels.isdisjoint(absent.split())


@pytest.mark.parametrize(
    "text", ["first: skip; goto ‸; last: skip", "spec F at(‸); first: skip; last: skip"]
)
def test_only_labels_are_offered_where_one_is_due(offered, text):
    assert offered(HEADER + text) == ["first", "last"]


@pytest.mark.parametrize("text", ["# a co‸", "var other, ‸", "level := 1‸"])
def test_nothing_is_offered_in_a_comment_a_new_name_or_a_number(offered, text):
    assert offered(HEADER + text) == []


def test_names_come_first_and_show_their_type(ask):
    _, items = ask("completion", HEADER + "level := ‸")
    items.sort(key=lambda item: item["sortText"])
    assert [(item["label"], item["detail"]) for item in items[:4]] == [
        ("rate", "const"),
        ("count", "int"),
        ("level", "real"),
        ("abs", "abs(x)"),
    ]


def test_a_t2_file_has_its_own_keywords(offered):
    assert offered("START: 0; BUCHI: {0};\nFROM: 0; n := 1;\n‸\nTO: 0;") == ["n", "TO", "assume"]
