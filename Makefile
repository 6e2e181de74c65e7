PYTHON ?= python3
VENV ?= .venv
DATA ?= ../shared/data
UNICODE ?= /usr/share/unicode

BIN := $(VENV)/bin
SOURCES := pyproject.toml setup.py $(shell find csrc -name '*.[ch]' -o -name '*.py')

.PHONY: demo test lint sanitize accuracy benchmark model clean

demo: $(VENV)/built
	@$(BIN)/python examples/demo.py

test: $(VENV)/with-test
	$(BIN)/pytest -q

lint: $(VENV)/with-test $(VENV)/with-lint $(VENV)/with-benchmark
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

sanitize: $(VENV)/with-test
	PYTHON=$(abspath $(BIN)/python) sh tools/sanitize.sh

accuracy: $(VENV)/built
	$(BIN)/python -m benchmarks.accuracy $(DATA)

benchmark: $(VENV)/with-benchmark
	$(BIN)/python -m benchmarks.speed $(DATA)
	$(BIN)/python -m benchmarks.table1 $(DATA)

model: $(VENV)/built
	OPENBLAS_NUM_THREADS=1 $(BIN)/python tools/build_model.py $(DATA) --unicode $(UNICODE)

clean:
	rm -rf $(VENV) build dist *.egg-info
	find translit_er -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/built: $(SOURCES) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

# The packages of one extra, without building the project again.
$(VENV)/with-%: $(VENV)/built
	$(BIN)/python -c "import tomllib; print(*tomllib.load(open('pyproject.toml', 'rb'))['project']['optional-dependencies']['$*'], sep='\n')" > $@.txt
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --requirement $@.txt
	@touch $@
