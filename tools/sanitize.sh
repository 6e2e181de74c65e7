#!/bin/sh
# Runs the tests that reach C against a build with AddressSanitizer and UndefinedBehaviorSanitizer.
# Arguments, if any, go to pytest in place of the default test files. Needs Linux and GCC.
set -eu

PYTHON=${PYTHON:-python3}
CC=${CC:-gcc}
[ $# -gt 0 ] || set -- tests/kernel tests/generate tests/compare/test_name_structure.py tests/compare/test_fields.py \
    tests/linkage/test_resolver.py tests/linkage/test_values.py tests/linkage/test_vague_values.py \
    tests/linkage/test_clustering.py tests/training/test_training.py \
    tests/training/test_sketches.py tests/training/test_mdl.py tests/mining/test_mining.py tests/training/test_addition.py tests/store/test_review.py \
    -k "not postgres and not emulated and not added_to_the_shipped_model and (not test_review or lasts or namesakes)"

# The interpreter has to be found again from the copy.
PYTHON=$("$PYTHON" -c 'import sys; print(sys.executable)')

# libstdc++ comes too, or ASan cannot pass on the exceptions that Arrow and DuckDB throw.
runtimes=
for library in libasan.so libstdc++.so.6; do
    path=$("$CC" -print-file-name=$library)
    [ -f "$path" ] || { echo "error: $CC has no $library. Install it, or set CC to a GCC that has it." >&2; exit 1; }
    runtimes="$runtimes $path"
done

copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
trap 'exit 130' HUP INT TERM
cd "$(dirname "$0")/.."
tar -cf - --exclude='*.so' --exclude=__pycache__ pyproject.toml csrc sql translit_er tests tools | tar -xf - -C "$copy"
cd "$copy"

# Not through setuptools: it adds Python's own -fwrapv, which would hide signed overflow.
"$PYTHON" -c 'import runpy; runpy.run_path("csrc/bindings/python/build_ffi.py")["builder"].emit_c_code("native.c")'
recipe=$("$PYTHON" csrc/recipe.py FLAGS KERNEL PYTHON)
"$CC" $recipe native.c -O1 -g -fno-omit-frame-pointer -Werror -shared -fPIC -I. \
    -isystem "$("$PYTHON" -c 'import sysconfig; print(sysconfig.get_path("include"))')" \
    -fsanitize=address,undefined,bounds-strict,float-cast-overflow -fno-sanitize-recover=all \
    -lm -o translit_er/kernel/_native.abi3.so

# The check runs in the process that runs the tests, where an installed build could otherwise win.
cat > run_sanitized.py <<'RUN'
import sys
from pathlib import Path

import pytest

from translit_er.kernel import _native

library = Path(_native.__file__).resolve()
if not library.is_relative_to(Path(__file__).resolve().parent):
    sys.exit(f"error: Python imported {library}, not the sanitized build")
if not all(symbol in library.read_bytes() for symbol in (b"__asan_report_load", b"__ubsan_handle_")):
    sys.exit(f"error: {library} was built without the sanitizers")
print(f"testing the sanitized build {library}", flush=True)
# A report aborts the process, and would be lost if pytest captured the file descriptors.
sys.exit(pytest.main(["-q", "--capture=sys", "-p", "no:cacheprovider", *sys.argv[1:]]))
RUN

# Python frees little at exit, so leaks go unchecked. Arrow's own allocator would hide overruns.
LD_PRELOAD=$runtimes \
    ASAN_OPTIONS=detect_leaks=0:abort_on_error=1:malloc_context_size=5 \
    UBSAN_OPTIONS=print_stacktrace=1:abort_on_error=1 \
    ARROW_DEFAULT_MEMORY_POOL=system \
    PYTHONPATH=$copy \
    "$PYTHON" run_sanitized.py "$@"
