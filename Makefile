PYTHON ?= python3
BIN := .venv/bin
# Each worker has a core, so threads of its own would only spin.
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
WORKERS := -n auto --maxprocesses 4

.PHONY: demo test test-slow test-spark test-hosts test-browsers test-oldest lint bench gallery specs

demo: .venv/.installed
	$(BIN)/twotone-vl demo -o demo.html

test: .venv/.installed-dev
	sh scripts/get-test-tools.sh
	$(ONE_THREAD) $(BIN)/pytest -q $(WORKERS) --dist worksteal -m "not slow"

# The whole site, and the longest runs in the browser. A file stays with one worker, so that the site is built once.
test-slow: .venv/.installed-dev build/js/.installed
	sh scripts/get-test-tools.sh
	$(ONE_THREAD) $(BIN)/pytest -q $(WORKERS) --dist loadfile -m slow

# Needs Java 17 or later.
test-spark: .venv/.installed-dev .venv/.installed-spark
	TWOTONE_SPARK=1 SPARK_LOCAL_IP=127.0.0.1 $(BIN)/pytest -q -W default tests/transforms/test_engines.py

# Starts real notebook and app servers on 127.0.0.1.
# They get an environment of their own, as they bring pytest plugins and bounds of their own.
test-hosts: .venv/.installed-dev build/hosts/.installed
	sh scripts/get-test-tools.sh
	PYTEST_DISABLE_PLUGIN_AUTOLOAD=1 build/hosts/bin/python -m pytest -q tests/hosts

# Saved pages in Firefox and WebKit. WebKit has no headless mode.
test-browsers: .venv/.installed-dev .venv/.installed-browsers
	sh scripts/get-browsers.sh
	xvfb-run -a -s "-screen 0 1280x1024x24" $(BIN)/pytest -q tests/other_browsers

# The quick tests, but for the site's, with the lowest versions that pyproject.toml allows.
test-oldest: build/oldest/.installed
	$(ONE_THREAD) build/oldest/bin/python -m pytest -q $(WORKERS) --dist worksteal -m "not slow" \
		--ignore tests/test_gallery.py --ignore tests/test_site_builder.py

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

lint: .venv/.installed-dev build/js/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	build/js/node_modules/.bin/biome lint --error-on-warnings

# The linter of the page's scripts, and the checker of its accessibility. Needs npm.
build/js/.installed:
	npm install --silent --prefix build/js @biomejs/biome@2.6 axe-core@4.14
	touch $@

TEST_TOOLS := hatchling hypothesis jsonschema-rs playwright polars pytest pytest-xdist scikit-image seaborn xarray

build/hosts/.installed: pyproject.toml
	$(PYTHON) -m venv build/hosts
	build/hosts/bin/python -m pip install -q -e ".[big,hosts]" $(TEST_TOOLS)
	touch $@

build/oldest/.installed: pyproject.toml scripts/oldest.py
	$(PYTHON) -m venv build/oldest
	$(PYTHON) scripts/oldest.py > build/oldest/lowest.txt
	build/oldest/bin/python -m pip install -q -c build/oldest/lowest.txt -e ".[big,notebook]" $(TEST_TOOLS)
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	touch $@

.venv/.installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	touch $@
