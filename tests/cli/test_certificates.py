import os
from unittest.mock import patch

import pytest

from harness.programs import COUNTDOWN
from surely import verify
from surely.files import write_atomically

MIXED = COUNTDOWN.replace("spec natural", "spec positive: G n > 0;\nspec natural")


def test_check_writes_what_recheck_accepts(surely, folder):
    (folder / "mixed.prob").write_text(MIXED)
    assert surely("check", "--certificate", "proof.json", "mixed.prob")[0] == 1
    # This process has another hash seed than a worker, and has verified other programs.
    assert (folder / "proof.json").read_text() == verify(MIXED).certificate

    (folder / "mixed.prob").write_text("spec more: G n < 9;\n" + MIXED)
    status, output, _ = surely("recheck", "--smtlib", "proof.smt2", "mixed.prob", "proof.json")
    assert status == 0
    assert output.splitlines() == [
        "proof.json: valid for mixed.prob",
        "  verified: ends",
        "  refuted: positive",
        "  verified: natural",
        "  not covered: more",
    ]
    assert "(check-sat)" in (folder / "proof.smt2").read_text()


def test_recheck_rejects_the_certificate_of_another_program(surely, folder):
    (folder / "proof.json").write_text(verify(COUNTDOWN).certificate)
    (folder / "countup.prob").write_text(COUNTDOWN.replace("n - ", "n + "))
    status, output, _ = surely("recheck", "countup.prob", "proof.json")
    assert status == 1
    assert output.startswith("proof.json: not valid for countup.prob\n  `ends`: ")


@pytest.mark.parametrize("interruption", [OSError, KeyboardInterrupt])
def test_a_write_that_fails_leaves_only_the_earlier_file(tmp_path, interruption):
    target = tmp_path / "proof.json"
    target.write_text("earlier")
    with patch("os.fsync", side_effect=interruption), pytest.raises(interruption):
        write_atomically(target, b"later")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["earlier"]


def test_a_write_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "proof.json", tmp_path / "link.json"
    target.write_text("earlier")
    target.chmod(0o640)
    link.symlink_to(target)
    write_atomically(link, b"later")
    assert link.is_symlink()
    assert (target.read_text(), os.stat(target).st_mode & 0o777) == ("later", 0o640)
