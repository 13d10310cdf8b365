"""Installs into new environments outside the checkout, and runs the main job there."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import distribution
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from harness.editor import Editor
from harness.processes import ENVIRONMENT, json_lines, run, verdicts_in
from harness.programs import QUEUE, T2

ROOT = Path(__file__).parents[2]
ISOLATED = {name: value for name, value in ENVIRONMENT.items() if name != "PYTHONPATH"}
COMMON_FORMULAS = """\
int x = 0;
spec F x == 1;
spec G x <= 1;
spec G F x == 0;
spec F G x >= 0;
spec x == 0 U x == 1;
spec G (x == 1 -> F x == 0);
spec G (x == 1 -> X x >= 0);
spec (G F x == 1) -> (G F x == 0);
while true do x := bernoulli(1/2) od
"""
RARE_FORMULA = "int x = 0; spec rare: G (x == 0 -> X X (x <= 1 U x >= 0)); x := 1"


def requirements(name):
    """The distributions that one needs here at run time, directly or not."""
    found = set()
    for each in map(Requirement, distribution(name).requires or ()):
        if each.marker is None or each.marker.evaluate({"extra": ""}):
            found |= {each.name, *requirements(each.name)}
    return found


NEEDED = requirements("almost-surely")


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments], check=True, env=ISOLATED)


def install(folder, what, dependencies):
    """Gives the `surely` command. The dependencies are links to ours, which saves downloads."""
    venv.create(folder, symlinks=True)
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    for each in map(distribution, dependencies):
        for top in {file.parts[0] for file in each.files} - {"..", "__pycache__"}:
            if not (link := Path(paths["purelib"], top)).exists():
                link.symlink_to(each.locate_file(top))
    pip("--python", folder, "install", "--no-deps", what)
    return shutil.which("surely", path=paths["scripts"])


@pytest.fixture
def sources(tmp_path):
    copy = tmp_path / "sources"
    for name in ("server", "grammar"):
        litter = shutil.ignore_patterns("__pycache__", "*.egg-info")
        shutil.copytree(ROOT / name, copy / name, ignore=litter)
    for path in filter(Path.is_file, ROOT.iterdir()):
        if path.name != ".git":
            shutil.copy(path, copy)
    return copy


@pytest.fixture
def project(tmp_path):
    """A user's folder, in which a stray module must not shadow one of ours."""
    folder = tmp_path / "my project"
    folder.mkdir()
    for name, text in {
        "queue.prob": QUEUE,
        "transitions.t2": T2,
        "common.prob": COMMON_FORMULAS,
        "rare.prob": RARE_FORMULA,
        "z3.py": "raise SystemExit",
    }.items():
        (folder / name).write_text(text)
    return folder


def main_job(surely, project):
    """Checks what works in any installation, and gives the line for the rare formula."""
    where = {"cwd": project, "env": ISOLATED}
    with Editor(command=(surely, "lsp"), **where) as editor:
        buffer = editor.open(QUEUE)
        assert buffer.verdicts() == {"drains": "verified"}
        assert "ranks here" in buffer.hover("while")
        assert editor.quit() == 0
    done = run("check", "--format", "json", "--jobs", 1, ".", command=[surely], **where)
    lines = json_lines(done.stdout)
    for name in ("queue", "transitions", "common"):
        assert set(verdicts_in(lines[name]).values()) == {"verified"}
    return lines["rare"]


def test_from_a_wheel(sources, project, tmp_path):
    pip("wheel", "--no-deps", "--wheel-dir", tmp_path, sources)
    [wheel] = tmp_path.glob("*.whl")
    shutil.rmtree(sources)
    rare = main_job(install(tmp_path / "environment", wheel, NEEDED), project)
    if "spottl" not in NEEDED:
        pytest.skip("Spot has no wheel for this platform")
    assert verdicts_in(rare) == {"rare": "verified"}


def test_from_a_git_url_and_without_spot(sources, project, tmp_path):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in ("init --quiet", "add .", "commit --quiet --no-gpg-sign --message test"):
        subprocess.run([*git, *command.split()], cwd=sources, check=True)
    surely = install(tmp_path / "environment", f"git+{sources.as_uri()}", NEEDED - {"spottl"})
    rare = main_job(surely, project)
    assert verdicts_in(rare) == {"rare": "unknown"}
    [hint] = rare["diagnostics"]
    assert hint["code"] == "needs-spot"
    assert "conda install" in hint["message"]
