PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
RUNNABLE := .venv/runnable
INSTALLED := .venv/installed
TYPESETS := .venv/typesets
# Bytecode is written as modules are first used, which is faster than compiling them all.
unexport PYTHONDONTWRITEBYTECODE

# uv is much the faster, but only pip reads an office's pip.conf. The lock file sets every version.
install = $(BIN)/uv pip install --quiet --python $(BIN)/python --constraints requirements.lock \
	  --build-constraints requirements.lock $(2) pip --editable '$(1)' \
	  || { $(own_pip) --editable '$(1)'; }
own_pip = $(BIN)/python -m ensurepip --default-pip >/dev/null \
	  && $(BIN)/python -m pip install --quiet --constraint requirements.lock

.PHONY: release test test-long lint format setup pango lock reference

release: $(RUNNABLE) pango
	$(BIN)/panelsae run . --cores $(CORES)

test: setup
	$(BIN)/pytest --numprocesses auto --dist loadgroup -m 'not long'

test-long: setup
	$(BIN)/pytest --numprocesses auto --dist loadgroup -m long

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

# Unpacking a pip of its own takes as long as installing all the rest, so Python's is tried first.
$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "panelsae needs Python 3.11 or later: run make PYTHON=python3.11")'
	$(PYTHON) -m venv --without-pip .venv
	$(PYTHON) -m pip --python $(BIN)/python install --quiet --constraint requirements.lock uv 2>/dev/null \
	  || { $(own_pip) uv; }

$(RUNNABLE): requirements.lock pyproject.toml | $(BIN)/uv
	$(call install,.)
	touch $@

$(INSTALLED): $(RUNNABLE)
	$(call install,.[dev],--compile-bytecode)
	touch $@

pango: $(TYPESETS)

$(TYPESETS): $(RUNNABLE)
	@$(BIN)/python -c 'import weasyprint' >/dev/null 2>&1 || { \
	  echo "The PDFs need Pango, which pip cannot install. Run one of these, then make again:"; \
	  echo "  sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0   # Debian, Ubuntu"; \
	  echo "  sudo dnf install pango                                                      # Fedora, RHEL"; \
	  echo "  brew install pango                                                          # macOS"; \
	  exit 1; }
	touch $@

# Keeps the versions already locked; add UPGRADE=--upgrade to move them. It uses the uv of
# `make setup`, or else any on the PATH.
lock:
	PATH="$(BIN):$$PATH" uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
	  --no-header --no-annotate --quiet --output-file requirements.lock $(UPGRADE)

reference: setup
	$(BIN)/python -m panelsae.config.reference config
