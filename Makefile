PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
VALVE := examples/surgecheck-relief-valve

.PHONY: demo quick test lint bench hunt docs valve lowest clean

demo: $(VENV)/.core
	$(BIN)/surgecheck check examples/trollheim-shaft.yaml

# What starts processes or a browser, reads huge files, or simulates at length.
SLOW := $(addprefix tests/framework/,cli host renderers/package studies test_testing.py) \
	tests/framework/documents/test_limits.py \
	$(addprefix tests/plugins/,epanet transient wave_speed/measuring)

quick: $(VENV)/.test
	$(BIN)/pytest --quiet --numprocesses auto --dist loadfile $(addprefix --ignore=,$(SLOW)) \
		framework plugins tests/framework tests/plugins tests/test_expected.py tests/test_surface.py

test: $(VENV)/.test
	$(BIN)/pytest --numprocesses auto --dist loadfile

lint: $(VENV)/.lint
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.bench
	$(BIN)/python tests/benchmarks/run.py

# Seeded plants, searched for false passes: make hunt FIRST=1000 COUNT=50
FIRST ?= 0
COUNT ?= 300
hunt: $(VENV)/.core
	$(BIN)/python tests/hunt/hunt.py --first $(FIRST) --count $(COUNT)

# Rewrites the pages that are made from the code, and the picture, which needs Chromium.
docs: $(VENV)/.test
	$(BIN)/python tests/docs/generate.py
	$(BIN)/python docs/draw_report.py

# The outside plugin, in an environment that holds nothing else.
valve:
	$(PYTHON) -m venv --clear build/valve
	build/valve/bin/pip install --quiet . "./$(VALVE)[test]"
	cd $(VALVE) && ../../build/valve/bin/pytest -c pyproject.toml && ../../build/valve/bin/surgecheck check design.yaml

# Every library at the lowest version that pyproject.toml declares, and every format written.
lowest:
	$(PYTHON) -m venv --clear build/lowest
	build/lowest/bin/python tests/lowest/pins.py > build/lowest/pins.txt
	build/lowest/bin/pip install --quiet --no-compile -r build/lowest/pins.txt . pytest pypdf
	build/lowest/bin/pytest tests/lowest

clean:
	rm -rf $(VENV) build

$(VENV)/.core: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.lint: $(VENV)/.test

$(VENV)/.test $(VENV)/.lint $(VENV)/.bench: $(VENV)/.%: $(VENV)/.core
	$(BIN)/pip install --quiet --editable ".[$*]"
	touch $@
