"""Certificate files. Those under `stored/` are what users have kept: never regenerate them."""

import json
from pathlib import Path

import pytest

from surely import Verdict
from surely.pipeline import recheck
from surely.proof.files import VERSION
from surely.proof.files.reading import read
from surely.proof.files.writing import write

STORED = Path(__file__).parent / "stored"
QUEUE = (STORED / "1" / "queue.prob").read_text()
CERTIFICATE = (STORED / "1" / "queue.json").read_text()


def name(path):
    return f"{path.parent.name}/{path.stem}"


@pytest.mark.parametrize("path", sorted(STORED.glob("*/*.json")), ids=name)
def test_a_stored_certificate_still_settles_every_property(path):
    text = path.with_suffix(".prob").read_text()
    expected = Verdict.REFUTED if text.startswith("# expect: fails") else Verdict.VERIFIED
    outcome = recheck(text, path.read_text())
    assert (outcome.problems, outcome.uncovered) == ((), ())
    assert {verdict for _, verdict in outcome.verdicts} == {expected}


@pytest.mark.parametrize("path", sorted(STORED.glob(f"{VERSION}/*.json")), ids=name)
def test_reading_loses_nothing(path):
    assert write(read(path.read_text())) == path.read_text()


def test_the_current_version_has_stored_files_of_every_rule():
    text = "".join(path.read_text() for path in STORED.glob(f"{VERSION}/*.json"))
    assert all(f'"rule": "{rule}"' in text for rule in ("lazy", "variant", "steady", "exit"))


def test_a_certificate_follows_the_mathematics_and_not_the_text():
    assert recheck("# Another remark.\n" + QUEUE.replace("0.4", "0.3"), CERTIFICATE).valid
    assert "Rank" in recheck(QUEUE.replace("0.4", "0.45"), CERTIFICATE).problems[0]


def test_a_property_that_the_certificate_leaves_out_is_named():
    outcome = recheck(QUEUE.replace("spec ", "spec other: G q < 0; spec "), CERTIFICATE)
    assert outcome.valid and outcome.uncovered == ("other",)


@pytest.mark.parametrize(
    "change, problem",
    [
        ({"version": VERSION + 1}, "upgrade Surely"),
        ({"format": "other"}, "not a Surely certificate"),
        ({"properties": {}}, "about no property"),
        ({"properties": {"other": {"proofs": []}}}, "no property named `other`"),
        ({"properties": {"drains": {"proofs": []}}}, "one proof for each conjunct"),
        ({"properties": {"drains": {"proofs": 3}}}, "`/properties/drains/proofs` must be a list"),
    ],
)
def test_a_bad_file_is_explained(change, problem):
    outcome = recheck(QUEUE, json.dumps(json.loads(CERTIFICATE) | change))
    assert not outcome.valid and problem in outcome.problems[0]
