PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-server lint

demo: .venv/installed
	$(BIN)/surely check examples/*.prob

test: lint test-server

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test-server: .venv/installed
	$(BIN)/pytest -n 2

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
