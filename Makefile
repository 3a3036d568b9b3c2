# These targets need only Python 3.11+ and make. They set up .venv with the versions in constraints.txt.

PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; done)
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --prefer-binary -c constraints.txt

.PHONY: demo test lint

demo: .venv/product
	@$(BIN)/firstmover solve examples/charging.json --report demo.html
	@printf '\n--- The same game, if the shuttle may not randomise ---\n\n'
	@$(BIN)/firstmover solve examples/charging.json --commitment pure

test: .venv/tools
	$(BIN)/firstmover warm-up
	$(BIN)/python -m pytest $(PYTEST_FLAGS)

lint: .venv/tools
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/created:
	@test -n "$(PYTHON)" || { echo "Install Python 3.11 or newer, or name it: make PYTHON=/path/to/python"; exit 1; }
	$(PYTHON) -m venv .venv
	@touch $@

.venv/product: .venv/created pyproject.toml constraints.txt
	$(INSTALL) --editable .
	@touch $@

.venv/tools: .venv/product
	$(INSTALL) --editable ".[dev]"
	@$(INSTALL) --only-binary :all: --editable ".[gambit]" 2>/dev/null \
		|| echo "pygambit has no wheel for this platform, so the tests that use it will skip."
	@touch $@
