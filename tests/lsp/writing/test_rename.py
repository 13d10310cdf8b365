import pytest

from harness.connection import RequestError


@pytest.mark.parametrize(
    ("text", "name", "renamed"),
    [
        (
            "int ‸n; spec F n == 0 or at(n); n: n := n - 1  # n",
            "größe",
            "int größe; spec F größe == 0 or at(n); n: größe := größe - 1  # n",
        ),
        (
            "int n; spec F at(n); n: n := 0; goto ‸n",
            "top",
            "int n; spec F at(top); top: n := 0; goto top",
        ),
        ("const p = 1; var x = ‸p;", "rate", "const rate = 1; var x = rate;"),
        ("spec ‸s: true;", "safe", "spec safe: true;"),
        ("var ‸min; min := min(min, 1)", "low", "var low; low := min(low, 1)"),
        ("var x; x = ‸x + 1", "y", "var y; y = y + 1"),
        (
            "START: 1; BUCHI: {1}; CUTPOINT: {1}; FROM: ‸1; n := 1; TO: 1;",
            "5",
            "START: 5; BUCHI: {5}; CUTPOINT: {5}; FROM: 5; n := 1; TO: 5;",
        ),
    ],
)
def test_rename(ask, text, name, renamed):
    buffer, edit = ask("rename", text, newName=name)
    buffer.apply(edit["changes"][buffer.uri])
    assert buffer.text == renamed


@pytest.mark.parametrize(
    ("text", "name", "reason"),
    [
        ("var ‸x, y;", "y", "already"),
        ("var ‸x; x := input", "input", "already"),
        ("var ‸x;", "while", "cannot be a name"),
        ("var ‸x;", "a b", "cannot be a name"),
        ("var ‸x;", "7", "cannot be a name"),
        ("var ‸x; spec x - 1 > 0;", "X", "keyword or an operator"),
        ("var ‸x; x := [0, 1] + x", "infty", "keyword or an operator"),
        ("var ‸x; x := 1 ? x : 2", "y", "syntax errors first"),
        ("var x; sk‸ip", "y", "Only a variable"),
    ],
)
def test_a_rename_that_could_change_the_meaning_is_refused(ask, text, name, reason):
    with pytest.raises(RequestError, match=reason):
        ask("rename", text, newName=name)


def test_only_a_name_is_prepared(ask):
    buffer, where = ask("prepareRename", "var le‸vel;")
    assert buffer.text_in(where) == "level"
    assert ask("prepareRename", "v‸ar level;")[1] is None
