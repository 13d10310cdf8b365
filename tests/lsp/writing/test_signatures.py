import pytest


@pytest.mark.parametrize(
    ("text", "signature", "parameter"),
    [
        ("x := uniform(‸", "uniform(low, high)", "low"),
        ("x := normal(0, ‸)", "normal(mean, sd)", "sd"),
        ("x := normal(max(1, 2), ‸", "normal(mean, sd)", "sd"),
        ("x := normal(max(1, ‸), 1)", "max(a, b, ...)", "b"),
        ("x := uniform_int((1 + ‸", "uniform_int(low, high)", "low"),
        ("x := min(1, 2, 3, ‸", "min(a, b, ...)", "b"),
        ("x := choice(1/2: 0,\n  ‸", "choice(p1: value1, p2: value2, ...)", "p2: value2"),
        ("if prob(‸) then skip fi", "prob(p)", "p"),
        ("spec F at(‸", "at(label)", "label"),
        ("x := [0, ‸", "[low, high]", "high"),
        ("x := [0, -1, ‸]", "[mean, low, high]", "high"),
    ],
)
def test_the_parameter_at_the_caret(ask, text, signature, parameter):
    _, answer = ask("signatureHelp", text)
    active = answer["signatures"][answer["activeSignature"]]
    assert active["activeParameter"] == answer["activeParameter"]
    start, end = active["parameters"][answer["activeParameter"]]["label"]
    assert (active["label"], active["label"][start:end]) == (signature, parameter)


@pytest.mark.parametrize(
    "text", ["x := abs(1)‸", "x := (‸", "x := abs(1;\ny := ‸", "# uniform(‸", "var x; [x > ‸"]
)
def test_there_is_none_outside_a_call(ask, text):
    assert ask("signatureHelp", text)[1] is None
