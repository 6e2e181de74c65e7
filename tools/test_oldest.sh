#!/bin/sh
# Runs tests on the oldest release of each dependency that pyproject.toml allows.
# Arguments, if any, go to pytest in place of the tests that lean most on those libraries.
set -eu

PYTHON=$("${PYTHON:-python3}" -c 'import sys; print(sys.executable)')
cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- tests/engines/duckdb tests/database tests/screening tests/io \
    tests/released tests/linkage/test_resolver.py tests/linkage/test_values.py \
    tests/store/test_erase.py tests/store/test_ingest.py tests/store/test_opening.py \
    -k 'not test_decoding and not test_limits and not splink'

oldest=$PWD/build/oldest
rm -rf "$oldest"
pins=$("$PYTHON" -c 'import tomllib
print(*(each.replace(">=", "==") for each in tomllib.load(open("pyproject.toml", "rb"))["project"]["dependencies"]))')
set -f
"$PYTHON" -m pip install --quiet --disable-pip-version-check --no-compile --no-warn-conflicts --target "$oldest" \
    $pins 'duckdb-cli==1.4.*' 'pandas==2.*'

export PYTHONPATH="$oldest"
"$PYTHON" -c 'import sys, duckdb, pyarrow; assert all(sys.argv[1] in each.__file__ for each in (duckdb, pyarrow))' "$oldest"
exec "$PYTHON" -m pytest -q "$@"
