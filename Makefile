PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint check

demo: $(VENV)/.has-core
	$(BIN)/python -m bench run configs/quickstart.yaml

test: $(VENV)/.has-dev
	$(BIN)/python -m pytest

lint: $(VENV)/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

check: $(VENV)/.has-core
	$(BIN)/python -m bench check configs/regression.yaml

$(VENV)/.has-core: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.has-dev: $(VENV)/.has-core
	$(BIN)/python -m pip install --quiet --editable '.[dev,dask,ogdf]'
	touch $@
