PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: release test lint format setup pango lock reference

release: setup
	$(BIN)/panelsae run . --cores $(CORES)

# Compiled first, as the tests start hundreds of jobs and Python may be told to keep no bytecode.
test: setup
	$(BIN)/python -m compileall -q workflow
	$(BIN)/pytest --numprocesses auto --dist loadgroup

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile rules
	$(BIN)/snakemake --lint

format: setup
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIN)/snakefmt Snakefile rules

setup: $(INSTALLED) pango

$(INSTALLED): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "panelsae needs Python 3.11 or later: run make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

pango: $(INSTALLED)
	@$(BIN)/python -c 'import weasyprint' >/dev/null 2>&1 || { \
	  echo "The PDFs need Pango, which pip cannot install. Run one of these, then make again:"; \
	  echo "  sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0   # Debian, Ubuntu"; \
	  echo "  sudo dnf install pango                                                      # Fedora, RHEL"; \
	  echo "  brew install pango                                                          # macOS"; \
	  exit 1; }

# Keeps the versions already locked; add UPGRADE=--upgrade to move them. It uses the uv of
# `make setup`, or else any on the PATH.
lock:
	PATH="$(BIN):$$PATH" uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
	  --no-header --no-annotate --quiet --output-file requirements.lock $(UPGRADE)

reference: setup
	$(BIN)/python -m panelsae.config.reference config
