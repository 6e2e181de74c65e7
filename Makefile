PYTHON ?= python3
VENV ?= .venv
DATA ?= ../shared/data
UNICODE ?= /usr/share/unicode
SEED ?= 0
PG_CONFIG ?= pg_config

BIN := $(VENV)/bin
WHEEL_TOOLS := build/wheel-tools
LOGIC_V2 := build/logic-v2
SOURCES := pyproject.toml setup.py csrc/sources.mk $(shell find csrc -name '*.[ch]' -o -name '*.py')

.PHONY: demo install test test-oldest test-spark lint sanitize fuzz wheel package accuracy analysis speed benchmark benchmark-generation benchmark-screening models clean

demo: $(VENV)/built
	@$(BIN)/python examples/demo.py

# The PostgreSQL extension. It needs no Python, and a fresh folder keeps two servers' objects apart.
install:
	@build=$$(mktemp -d) && trap 'rm -rf "$$build"' EXIT && ln -s '$(CURDIR)' "$$build/root" && \
	$(MAKE) --no-print-directory -C "$$build" -f root/csrc/bindings/postgres/Makefile install \
	    PG_CONFIG='$(if $(findstring /,$(PG_CONFIG)),$(abspath $(PG_CONFIG)),$(PG_CONFIG))' \
	    $(if $(MODEL),MODEL='$(abspath $(MODEL))')

test: $(VENV)/with-test
	$(BIN)/pytest -q -rfEs --numprocesses auto --maxprocesses 4 --dist loadfile

test-oldest: $(VENV)/with-test
	PYTHON=$(abspath $(BIN)/python) sh tools/test_oldest.sh $(TESTS)

# Needs Java. With real names at hand, it compares the persons of those too.
test-spark: $(VENV)/with-test $(VENV)/with-spark
	$(BIN)/pytest -q tests/engines/spark $(if $(wildcard $(DATA)),--data='$(DATA)')

lint: $(VENV)/with-test $(VENV)/with-lint $(VENV)/with-benchmark $(VENV)/with-model
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(filter %.c %.h,$(SOURCES))

sanitize: $(VENV)/with-test
	PYTHON=$(abspath $(BIN)/python) sh tools/sanitize.sh
	PYTHON=$(abspath $(BIN)/python) sh tools/sanitize_duckdb.sh
	PYTHON=$(abspath $(BIN)/python) sh tests/engines/postgres/sanitize.sh

# A short run that is the same each time, or FUZZ_SECONDS for each fuzzer. Needs clang with libFuzzer.
fuzz: $(VENV)/with-test
	PYTHON=$(abspath $(BIN)/python) sh tools/fuzz.sh $(FUZZ_SECONDS)

wheel: $(WHEEL_TOOLS)/ready
	$(WHEEL_TOOLS)/bin/python tools/build_wheels.py . dist

package: $(WHEEL_TOOLS)/ready
	PYTHON=$(abspath $(WHEEL_TOOLS))/bin/python sh tools/check_package.sh

accuracy: $(VENV)/built
	$(BIN)/python -m benchmarks.accuracy $(DATA)

analysis: $(VENV)/with-benchmark
	$(BIN)/python -m benchmarks.peers $(DATA)
	$(BIN)/python -m benchmarks.parts $(DATA)
	$(BIN)/python -m benchmarks.weight $(DATA)
	$(BIN)/python -m benchmarks.crowd $(DATA)
	$(BIN)/python -m benchmarks.code_pages $(DATA)
	$(BIN)/python -m benchmarks.with_splink $(DATA)

speed: $(VENV)/with-benchmark
	$(BIN)/python -m benchmarks.speed $(DATA)
	$(BIN)/python -m benchmarks.records $(DATA)

benchmark: $(VENV)/with-benchmark
	$(BIN)/python -m benchmarks.table1 $(DATA)
	$(BIN)/python -m benchmarks.mdl $(DATA)
	$(BIN)/python -m benchmarks.mining $(DATA)
	$(BIN)/python -m benchmarks.addition $(DATA)

# Phonetisaurus's scripts look for `python` on the path.
benchmark-generation: $(VENV)/with-benchmark
	PATH='$(abspath $(BIN))':"$$PATH" $(BIN)/python -m benchmarks.generation $(DATA)
	$(BIN)/python -m benchmarks.spellings $(DATA)
	$(BIN)/python -m benchmarks.clusters $(DATA) --unicode $(UNICODE)
	$(BIN)/python -m benchmarks.sideways $(DATA)

# CUSTOMERS is the largest number that is streamed.
benchmark-screening: $(VENV)/with-benchmark $(LOGIC_V2)/ready
	$(BIN)/python -m benchmarks.screening $(DATA) --peer $(LOGIC_V2)/bin/python $(CUSTOMERS:%=--customers %)

# All shipped models, in order. ONLY="names spellings" builds just those.
models: $(VENV)/with-model
	$(BIN)/python -m tools.build_endings $(DATA)
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m tools.build_models $(DATA) --unicode $(UNICODE) --seed $(SEED) $(ONLY:%=--only %)

clean:
	rm -rf $(VENV) build dist *.egg-info
	find translit_er \( -name '*.so' -o -name '*.duckdb_extension' \) -delete

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/built: $(SOURCES) | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

# Apart from $(VENV), which takes a C compiler to set up.
$(WHEEL_TOOLS)/ready: pyproject.toml
	$(PYTHON) -m venv $(WHEEL_TOOLS)
	$(WHEEL_TOOLS)/bin/python -c "import tomllib; project = tomllib.load(open('pyproject.toml', 'rb')); print(*project['build-system']['requires'], *project['dependency-groups']['wheel'], sep='\n')" > $@.txt
	$(WHEEL_TOOLS)/bin/python -m pip install --quiet --disable-pip-version-check --requirement $@.txt
	@touch $@

$(LOGIC_V2)/ready: pyproject.toml
	$(PYTHON) -m venv $(LOGIC_V2)
	$(LOGIC_V2)/bin/python -c "import tomllib; print(*tomllib.load(open('pyproject.toml', 'rb'))['dependency-groups']['logic-v2'], sep='\n')" > $@.txt
	$(LOGIC_V2)/bin/python -m pip install --quiet --disable-pip-version-check --requirement $@.txt
	@touch $@

# The packages of one extra, without building the project again.
$(VENV)/with-%: $(VENV)/built
	$(BIN)/python -c "import tomllib; print(*tomllib.load(open('pyproject.toml', 'rb'))['project']['optional-dependencies']['$*'], sep='\n')" > $@.txt
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --requirement $@.txt
	@touch $@
