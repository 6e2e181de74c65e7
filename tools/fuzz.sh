#!/bin/sh
# Fuzzes the text reader, the scorer, the model loader and the driver under ASan and UBSan.
# See docs/internals/development.md.
# With no argument it makes a short run that is the same each time. Needs clang with libFuzzer.
#
#     tools/fuzz.sh [SECONDS [text|score|model|table]...]
set -eu

PYTHON=${PYTHON:-python3}
CLANG=${CLANG:-clang}
seconds=${1:-}
case $seconds in
    *[!0-9]* | 0*) echo "error: \"$seconds\" is no number of seconds. Try: tools/fuzz.sh 600" >&2; exit 2 ;;
esac
[ $# -gt 1 ] && shift || set -- text score model table
for target; do
    case $target in
        text | score | model | table) ;;
        *) echo "error: there is no fuzzer \"$target\". Choose text, score, model or table." >&2; exit 2 ;;
    esac
done
[ -f "$("$CLANG" -print-runtime-dir 2>/dev/null)/libclang_rt.fuzzer-$(uname -m).a" ] ||
    [ -f "$("$CLANG" -print-runtime-dir 2>/dev/null)/libclang_rt.fuzzer.a" ] ||
    { echo "error: $CLANG with libFuzzer is missing. Install clang and libclang-rt-dev, or set CLANG." >&2; exit 1; }

# The interpreter has to be found again from the root.
PYTHON=$("$PYTHON" -c 'import sys; print(sys.executable)')
cd "$(dirname "$0")/.."
work=${FUZZ_FOLDER:-build/fuzz}
mkdir -p "$work"
"$PYTHON" -m tests.fuzz.seeds "$(cd "$work" && pwd)"

# Tracing comparisons would slow the kernel's loops, and addresses among them would make runs differ.
flags="$("$PYTHON" csrc/recipe.py FLAGS) -O1 -gline-tables-only -Werror -fno-omit-frame-pointer"
flags="$flags -fsanitize=address,undefined -fno-sanitize-recover=all ${CFLAGS:-}"
guided="-fsanitize-coverage=inline-8bit-counters,pc-table"
kernel=$("$PYTHON" csrc/recipe.py KERNEL)
rm -f "$work"/*.o
for source in $kernel; do
    "$CLANG" $flags $guided -c "$source" -o "$work/$(echo "${source%.c}" | tr / -).o"
done
for source in tests/fuzz/*.c; do
    "$CLANG" $flags -D_POSIX_C_SOURCE=200809L -c "$source" -o "$work/$(basename "$source" .c).o"
done
cd "$work"

for target; do
    case $target in
        text) runs=10000 longest=2100 linking=-Wl,--wrap=ter_split_plain_text ;;
        score) runs=2000 longest=600 linking= ;;
        table) runs=3000 longest=2000 linking= ;;
        model) runs=4000 longest=65536 linking= ;;
    esac
    # At a random address, the program can collide with the memory of older ASan runtimes.
    "$CLANG" $flags -fsanitize=fuzzer -no-pie $linking "fuzz_$target.o" $(ls ./*.o | grep -v fuzz_) -o "$target"
    extent="-seed=1 -runs=$runs"
    if [ -n "$seconds" ]; then
        mkdir -p "${target}_corpus"
        extent="-max_total_time=$seconds -entropic_scale_per_exec_time=1 ${target}_corpus"
    fi
    if ! UBSAN_OPTIONS=print_stacktrace=1 "./$target" -seed_inputs="@${target}_seeds.list" -dict=dictionary \
        -max_len=$longest -timeout=20 -reload=0 -artifact_prefix="$target-" $extent 2> "$target.log"; then
        grep -v '^#[0-9]' "$target.log" | cut -c -200 | tail -n 100 >&2
        echo "error: the $target fuzzer found a fault. To see it again, run ./$target $target-crash-... in $work" >&2
        exit 1
    fi
    echo "$target: $(grep DONE "$target.log")"
done
