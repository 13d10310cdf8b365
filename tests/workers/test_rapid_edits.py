"""`benchmarks/editor.py` measures the memory of the same exercise."""

from random import Random

from harness.processes import workers_of
from surely.cli.lsp import MAX_WORKERS

FILES, EDITS = 20, 500


def program(name, start):
    """Its property holds if `start` is 0. The name tells which edit a result belongs to."""
    return f"int x = {start};\nspec {name}: G x == 0;\nwhile * do x := 2*x od\n"


def test_the_last_results_are_right_after_many_edits_and_saves(editor):
    random = Random(0)
    buffers = [editor.open(program("first", 0)) for _ in range(FILES)]
    expected = {buffer: {"first": "verified"} for buffer in buffers}
    for edit in range(EDITS):
        buffer, start = random.choice(buffers), random.randrange(2)
        if random.random() < 0.2:
            buffer.replace("od", "o")
        buffer.set_text(program(f"edit{edit}", start))
        buffer.save()
        expected[buffer] = {f"edit{edit}": "refuted" if start else "verified"}
        if edit % 50 == 0:
            buffer.verdicts()  # So that runs are under way, and not only waiting.
    for buffer in buffers:
        assert buffer.verdicts() == expected[buffer]
        assert buffer.status()["version"] == buffer.version
        assert buffer.codes() == ["refuted"] * ("refuted" in expected[buffer].values())
    assert len(workers_of(editor.process)) <= MAX_WORKERS
