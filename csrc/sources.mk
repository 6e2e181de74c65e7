# The one list of C sources, as patterns from this folder. Every build reads it: make by including it,
# and the rest through recipe.py, which knows only lines of the form NAME = words.
# Every build also looks for headers from this folder.

# The kernel, by stage. Each of the three libraries holds it. A folder includes only from those before it.
KERNEL_SOURCES = model/*.c text/*.c align/*.c simd/*.c distance/*.c score/*.c decide/*.c api/*.c columns/*.c block/*.c cluster/*.c job/*.c unicode/*.c values/*.c linkage/*.c

# What each library adds.
PYTHON_SOURCES = train/*.c generate/*.c bindings/python/*.c
DUCKDB_SOURCES = bindings/duckdb/*.c
POSTGRES_SOURCES = bindings/postgres/*.c

# What cffi declares to Python.
PYTHON_HEADERS = translit_er.h model/inputs.h columns/column.h block/index.h block/shortlist.h cluster/values.h cluster/nodes.h cluster/cluster.h job/job.h job/texts.h values/dates.h values/reading.h values/normal_form.h values/meaning.h values/placeholders.h values/rarity.h linkage/names.h linkage/pairs.h linkage/blocking.h linkage/matching.h linkage/nodes.h linkage/agreement.h linkage/graph.h linkage/clustering.h linkage/ties.h linkage/blemishes.h linkage/persons.h linkage/links.h train/lattice.h train/mdl.h train/mining.h generate/generate.h bindings/python/operations.h

# Fused multiply-adds would make scores differ between processors.
COMMON_FLAGS = -O3 -ffp-contract=off -pthread -Wall -Wextra
