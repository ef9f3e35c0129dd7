PYTHON ?= python3
BIN := .venv/bin

.PHONY: verify test replay lint bench

verify: .venv/.dev
	@$(BIN)/carpa verify

test: .venv/.dev
	$(BIN)/pytest -q -n auto --dist loadfile

replay: .venv/.replay
	$(BIN)/pytest -q -rP tests/replay

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/.bench
	$(BIN)/python -m benchmarks

# One stamp for each extra of pyproject.toml.
.venv/.%: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[$*]"
	@touch $@
