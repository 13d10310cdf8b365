PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-server test-extension test-editor lint vsix

demo: .venv/installed
	$(BIN)/surely check examples/*.prob

test: lint test-server test-extension test-editor

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

test-server: .venv/installed
	$(BIN)/pytest -n 2

test-extension: vscode-extension/node_modules/.installed
	cd vscode-extension && npm run --silent lint && npm test --silent

test-editor: vsix editor-tests/node_modules/.installed
	cd editor-tests && npm run --silent setup && npm test --silent

# The wheel is built from a source archive, so that nothing left in build/ can get into it.
vsix: .venv/installed vscode-extension/node_modules/.installed
	rm -rf vscode-extension/dist
	$(BIN)/python -m build --quiet --quiet --outdir vscode-extension/dist
	mkdir -p dist
	cd vscode-extension && npm run --silent package

%/node_modules/.installed: %/package.json %/package-lock.json
	@command -v npm >/dev/null || { echo "The extension needs Node.js 20 or newer."; exit 1; }
	cd $* && npm ci
	touch $@

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
