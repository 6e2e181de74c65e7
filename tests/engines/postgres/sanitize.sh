#!/bin/sh
# Runs the extension's tests with AddressSanitizer and UndefinedBehaviorSanitizer inside the server.
# Arguments go to pytest. Needs Linux and GCC.
set -eu
cd "$(dirname "$0")/../../.."

export CC="${CC:-gcc}"
runtime=$("$CC" -print-file-name=libasan.so)
[ -f "$runtime" ] || { echo "error: $CC has no libasan.so. Install it, or set CC." >&2; exit 1; }

# Left alone, the runtime starts at the first malloc. In Debian's server that is inside gettext, under
# a lock that the start then breaks, and the server hangs. This library starts the runtime before that.
# Not TMPDIR: the server's account has to reach it.
starter=$(mktemp /tmp/ter-XXXXXX)
trap 'rm -f "$starter"' EXIT
echo 'int unused;' | "$CC" -x c - -shared -fPIC -fsanitize=address -Wl,-z,initfirst -o "$starter"
chmod 755 "$starter"
export SERVER_PRELOAD="$runtime $starter"

export COPT="-O1 -g -fno-omit-frame-pointer -fno-wrapv -fsanitize=address,undefined,bounds-strict -fno-sanitize-recover=all"
# A back end frees nothing at exit. Its errors jump past the frames that a fake stack would track.
export ASAN_OPTIONS=detect_leaks=0:abort_on_error=1:detect_stack_use_after_return=0
export UBSAN_OPTIONS=print_stacktrace=1:abort_on_error=1

"${PYTHON:-python3}" -m pytest -q tests/engines/postgres --ignore tests/engines/postgres/test_install.py "$@"
