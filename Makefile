# On a fresh machine every target sets up what it needs.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test verify lint bench verification-page setup libraries test-tools

run: setup
	$(BIN)/bogiefem demo

test: setup
	$(BIN)/pytest -n auto -m "not slow"

verify: setup
	$(BIN)/pytest -n auto -m slow

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

verification-page: setup test-tools
	$(BIN)/pytest -n auto tests/verification --write-page docs/verification.md

bench: setup test-tools
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[bench]"
	$(BIN)/python -m compileall -q src # as pip does for the others
	$(BIN)/python benchmarks/verdicts.py
	$(BIN)/python benchmarks/assembly.py
	$(BIN)/python benchmarks/histories.py
	$(BIN)/python benchmarks/peers.py
	$(BIN)/python benchmarks/commands.py

setup: libraries $(VENV)/installed

libraries:
	@sh scripts/system-libraries.sh "$(PYTHON)"

# Without these programs the tests that need them are skipped.
test-tools:
	@sh scripts/test-tools.sh

$(VENV)/installed: pyproject.toml constraints.txt | libraries
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@
