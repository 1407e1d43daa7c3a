# make                                   the quick study on bundled data
# make DATA=path/to/snapshot EFFORT=full
PYTHON ?= python3
VENV ?= .venv
PEER_VENV ?= .venv-peer
# Paths reach the shell as variables, so that they may hold spaces and quotes.
export VENV PEER_VENV DATA
RUN := "$$VENV/bin/python" -m

.PHONY: report env test lint format bench lock clean

report: env
	$(RUN) firstprint run $(if $(DATA),--data "$$DATA") $(if $(EFFORT),--effort "$(EFFORT)")

# A target's name cannot hold a space, so the shell decides whether the environment is current.
env:
	@ready="$$VENV/.installed"; \
	if [ ! -e "$$ready" ] || [ requirements.lock -nt "$$ready" ] || [ pyproject.toml -nt "$$ready" ]; then \
		"$(PYTHON)" -c 'import sys; sys.exit(sys.version_info < (3, 11) and "error: firstprint needs Python 3.11 or later. Name one with: make PYTHON=python3.12")' && \
		echo "Installing the locked packages in $$VENV" && \
		"$(PYTHON)" -m venv "$$VENV" && \
		$(RUN) pip install --quiet --requirement requirements.lock && \
		$(RUN) pip install --quiet --no-deps --no-build-isolation --editable . && \
		touch "$$ready"; \
	fi

test: env
	$(RUN) pytest --numprocesses auto --maxprocesses 4 --dist loadgroup

lint: env
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	"$$VENV/bin/snakefmt" --check Snakefile rules

format: env
	$(RUN) ruff format .
	$(RUN) ruff check --fix .
	"$$VENV/bin/snakefmt" Snakefile rules

# One peer is large and brings its own versions, so it gets an environment of its own.
bench: env
	@[ -e "$$PEER_VENV/bin/python" ] || "$(PYTHON)" -m venv "$$PEER_VENV"
	@"$$PEER_VENV/bin/python" -m pip install --quiet --requirement tests/benchmarks/peers/requirements.txt
	$(RUN) tests.benchmarks

# Needs uv. Keeps the pinned versions that still fit pyproject.toml.
lock:
	uv pip compile --quiet --universal --python-version 3.11 --all-extras --no-header \
		--no-annotate pyproject.toml --output-file requirements.lock

clean:
	find results -mindepth 1 -maxdepth 1 ! -name README.md ! -name reference -exec rm -r {} +
