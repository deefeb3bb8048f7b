PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-spark test-hosts lint bench gallery specs

demo: .venv/.installed
	$(BIN)/twotone-vl demo -o demo.html

test: .venv/.installed-dev
	sh scripts/get-test-tools.sh
	$(BIN)/pytest -q -n auto --maxprocesses 4 --dist loadfile

# Needs Java 17 or later.
test-spark: .venv/.installed-dev .venv/.installed-spark
	TWOTONE_SPARK=1 SPARK_LOCAL_IP=127.0.0.1 $(BIN)/pytest -q -W default tests/transforms/test_engines.py

# Starts real notebook and app servers on 127.0.0.1.
test-hosts: .venv/.installed-dev .venv/.installed-hosts
	sh scripts/get-test-tools.sh
	$(BIN)/pytest -q tests/hosts

# Needs npm, for Observable Plot.
bench: .venv/.installed-bench
	sh scripts/get-test-tools.sh
	npm install --silent --prefix build/peers @observablehq/plot@0.6 d3@7
	$(BIN)/python -m benchmarks

gallery: .venv/.installed-docs
	$(BIN)/python -m gallery.build

# Rewrites schemas/ and the compiled specs after a change to a builder.
specs: .venv/.installed
	$(BIN)/python -m scripts.generate

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@
