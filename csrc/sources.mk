# The one list of C sources, as patterns from this folder. Every build reads it: make by including it,
# and the rest through recipe.py, which knows only lines of the form NAME = words.
# Every build also looks for headers from this folder.

# Scores one pair. Each of the three libraries holds it.
KERNEL_SOURCES = *.c vector/*.c

# What each library adds.
PYTHON_SOURCES = batch/*.c learn/*.c generate/*.c
DUCKDB_SOURCES = duckdb/*.c
POSTGRES_SOURCES = postgres/*.c

# What cffi declares to Python.
PYTHON_HEADERS = translit_er.h batch/batch.h learn/lattice.h generate/generate.h learn/mdl.h learn/mining.h

# Fused multiply-adds would make scores differ between processors.
COMMON_FLAGS = -O3 -ffp-contract=off -Wall -Wextra
