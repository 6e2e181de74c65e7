#!/bin/sh
# Runs the DuckDB extension under AddressSanitizer and UndefinedBehaviorSanitizer: first its tests, then
# the DuckDB shell, where leaks can be told apart. Needs Linux, GCC and a built package with duckdb-cli.
set -eu

PYTHON=$("${PYTHON:-python3}" -c 'import sys; print(sys.executable)')
CC=${CC:-gcc}
# libstdc++ comes too, or ASan cannot pass on DuckDB's exceptions.
runtimes="$("$CC" -print-file-name=libasan.so) $("$CC" -print-file-name=libstdc++.so.6)"

copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
trap 'exit 130' HUP INT TERM
cd "$(dirname "$0")/.."
cp -R pyproject.toml csrc sql examples translit_er tests "$copy"

built=translit_er/engines/duckdb/translit_er.duckdb_extension
recipe=$("$PYTHON" csrc/recipe.py FLAGS KERNEL DUCKDB)
# Not through setuptools: it adds Python's own -fwrapv, which would hide signed overflow.
"$CC" $recipe -O1 -g -fno-omit-frame-pointer -Werror -shared -fPIC -pthread \
    -fsanitize=address,undefined -fno-sanitize-recover=all -ldl -o "$copy/$built"
tail -c 512 "$built" >> "$copy/$built"
cd "$copy"

# With -m and -c, Python imports the copy rather than the installed package.
export UBSAN_OPTIONS=print_stacktrace=1
LD_PRELOAD=$runtimes ASAN_OPTIONS=detect_leaks=0 \
    "$PYTHON" -m pytest -q --capture=sys -p no:cacheprovider -k 'not udf and not shell' \
    tests/engines/duckdb/test_functions.py tests/engines/duckdb/test_connections.py \
    tests/engines/duckdb/test_jobs.py

"$PYTHON" -c 'from translit_er.engines.duckdb.extension import FILE, packed
from translit_er.kernel.model import shipped_model
open(FILE.name, "wb").write(packed(shipped_model()))'
# The program itself, not the Python script that starts it.
shell=$("$PYTHON" -c 'import duckdb_cli; print(duckdb_cli.__path__[0])')/duckdb
HOME=$copy LD_PRELOAD=$runtimes ASAN_OPTIONS=detect_leaks=1 "$shell" -unsigned -bail -c "
    LOAD './translit_er.duckdb_extension';
    CREATE TABLE t AS SELECT name FROM 'examples/public_figures.csv' UNION VALUES (NULL), (repeat('a', 513));
    SELECT count(TRY(concat(translit_sim(a.name, b.name), translit_match(a.name, b.name), translit_model(),
                            translit_distance(a.name, b.name), translit_explain(a.name, b.name),
                            translit_keys(a.name)::VARCHAR))) AS pairs
    FROM t a, t b;
    SELECT count(*) AS persons FROM translit_jobs.translit_dedupe('examples/public_figures.csv', must_agree := ['born']);
    SELECT count(*) AS links FROM translit_jobs.translit_link('t', 't')"
echo "the extension leaked nothing"
