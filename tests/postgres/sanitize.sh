#!/bin/sh
# Runs the extension's tests with AddressSanitizer and UndefinedBehaviorSanitizer inside the server.
# Arguments go to pytest. Needs Linux and GCC.
set -eu
cd "$(dirname "$0")/../.."

export CC="${CC:-gcc}"
SERVER_PRELOAD=$("$CC" -print-file-name=libasan.so)
[ -f "$SERVER_PRELOAD" ] || { echo "error: $CC has no libasan.so. Install it, or set CC." >&2; exit 1; }
export SERVER_PRELOAD

export COPT="-O1 -g -fno-omit-frame-pointer -fno-wrapv -fsanitize=address,undefined,bounds-strict -fno-sanitize-recover=all"
# A back end frees nothing at exit. Its errors jump past the frames that a fake stack would track.
export ASAN_OPTIONS=detect_leaks=0:abort_on_error=1:detect_stack_use_after_return=0
export UBSAN_OPTIONS=print_stacktrace=1:abort_on_error=1

exec "${PYTHON:-python3}" -m pytest -q tests/postgres --ignore tests/postgres/test_install.py "$@"
