# make                                   the quick study on bundled data
# make DATA=path/to/snapshot EFFORT=full
PYTHON ?= python3
VENV ?= .venv
PEER_VENV ?= .venv-peer
BIN := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
# Paths reach the shell as variables, so that they may hold spaces and quotes.
export VENV PEER_VENV DATA
RUN := "$$VENV/$(BIN)/python" -m
PARALLEL := --numprocesses auto --maxprocesses 4 --dist loadgroup
PYTEST := $(RUN) $(if $(COVERAGE),coverage run -m) pytest $(PARALLEL)
UV := $(shell command -v uv 2>/dev/null)

# $(call install,ENVIRONMENT,ARGUMENTS), with uv if it is there.
install = $(if $(UV),uv pip install --compile-bytecode --python "$(1)/$(BIN)/python",\
	"$(1)/$(BIN)/python" -m pip install) --quiet $(2)

# $(call unless_current,STAMP,LOCK,COMMANDS). A target's name cannot hold a space, so the shell
# decides whether the environment is current.
unless_current = ready="$$VENV/$(1)"; \
	if [ ! -e "$$ready" ] || [ $(2) -nt "$$ready" ] || [ pyproject.toml -nt "$$ready" ]; then \
		echo "Installing the packages of $(2) in $$VENV" && $(3) && touch "$$ready"; fi

.PHONY: report env tools test test-workflow test-oldest test-newest coverage lint format docs bench lock clean

report: env
	@$(RUN) $(if $(COVERAGE),coverage run -m) firstprint run $(if $(DATA),--data "$$DATA") $(if $(EFFORT),--effort "$(EFFORT)")

env:
	@$(call unless_current,.installed,requirements.lock,\
		"$(PYTHON)" -c 'import sys; sys.exit(sys.version_info < (3, 11) and "error: firstprint needs Python 3.11 or later. Name one with: make PYTHON=python3.12")' && \
		"$(PYTHON)" -m venv "$$VENV" && \
		$(call install,$$VENV,--requirement requirements.lock) && \
		$(call install,$$VENV,--no-deps --no-build-isolation --editable .))

tools: env
	@$(call unless_current,.tools,requirements-dev.lock,\
		$(call install,$$VENV,--requirement requirements-dev.lock))

test: tools
	$(PYTEST) -m "not workflow"

test-workflow: tools
	$(PYTEST) -m workflow

# After tests or a study that ran with COVERAGE=1.
coverage: tools
	@$(RUN) coverage combine --quiet --append || true
	@$(RUN) tests.coverage_by_package

# These two need uv, and ignore the lock. The tools for testing are the newest that fit.
test-oldest: RESOLUTION := lowest-direct
test-newest: RESOLUTION := highest
test-oldest test-newest:
	@command -v uv >/dev/null || { echo "error: make $@ needs uv: pip install uv" >&2; exit 1; }
	uv venv --quiet --clear --python "$(PYTHON)" .venv-$@
	uv pip compile --quiet --python .venv-$@ --resolution $(RESOLUTION) --extra r pyproject.toml \
		--output-file .venv-$@/versions.txt
	uv pip install --quiet --compile-bytecode --python .venv-$@ \
		--requirement .venv-$@/versions.txt --editable ".[test]"
	.venv-$@/$(BIN)/firstprint run --workdir .venv-$@/run
	.venv-$@/$(BIN)/firstprint verify --workdir .venv-$@/run
	.venv-$@/$(BIN)/python -m pytest $(PARALLEL) -m "not workflow"

lint: tools
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	"$$VENV/$(BIN)/snakefmt" --check Snakefile rules

format: tools
	$(RUN) ruff format .
	$(RUN) ruff check --fix .
	"$$VENV/$(BIN)/snakefmt" Snakefile rules

docs: tools
	NO_MKDOCS_2_WARNING=1 $(RUN) mkdocs build --strict

# One peer is large and brings its own versions, so it gets an environment of its own.
bench: tools
	@[ -e "$$PEER_VENV/$(BIN)" ] || "$(PYTHON)" -m venv "$$PEER_VENV"
	@$(call install,$$PEER_VENV,--requirement tests/benchmarks/peers/requirements.txt)
	$(RUN) tests.benchmarks

# Needs uv. Keeps the pinned versions that still fit pyproject.toml.
LOCK := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml
lock:
	$(LOCK) --all-extras --output-file requirements-dev.lock
	$(LOCK) --extra build --extra slurm --constraint requirements-dev.lock --output-file requirements.lock

clean:
	find results -mindepth 1 -maxdepth 1 ! -name README.md ! -name reference -exec rm -r {} +
