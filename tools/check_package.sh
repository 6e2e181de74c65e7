#!/bin/sh
# Builds the last commit's wheels, and runs the main job from them outside the checkout, with no compiler on
# the path. Each must give the bits of a build from source. `make package` runs this, on x86-64 Linux.
set -eu
python=${PYTHON:?must name a Python that has the wheel tools. Run: make package}
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' HUP INT TERM
cd "$work"

fail() { echo "error: $*" >&2; exit 1; }

# A zip archive, and a clone on Windows, turn a link into a small text file.
if git -C "$checkout" ls-tree -r HEAD | grep ^120000 >&2; then
    fail "these symbolic links are committed. Have the build copy the files instead."
fi

git clone --quiet "$checkout" source
"$python" "$checkout/tools/build_wheels.py" source dist
rm -rf source

# main_job NAME PYTHON...
main_job() {
    name=$1
    shift
    mkdir "$name"
    (cd "$name" && PATH=/nowhere "$@" "$checkout/tools/check_installed.py" >results)
    diff source/results "$name/results" || fail "the $name wheel's results are not those of a build from source"
    echo "$name: ok"
}

vector_code() {
    venv/bin/python -c 'from translit_er.kernel import _native, model
print(_native.ffi.string(_native.lib.ter_model_cpu(model.handle_of(model.shipped_model()))).decode())'
}

"$python" -m venv venv
install="install --quiet --disable-pip-version-check --no-compile"
venv/bin/pip $install "git+file://$checkout"
main_job source "$work/venv/bin/python"
widest=$(vector_code)

venv/bin/pip uninstall --quiet --yes translit_er
PATH=/nowhere venv/bin/pip $install --only-binary :all: dist/*x86_64.whl
main_job x86_64 "$work/venv/bin/python"
[ "$(vector_code)" = "$widest" ] || fail "the wheel runs $(vector_code) code on a processor with $widest"
PATH=/nowhere venv/bin/translit-er --version
venv/bin/python "$checkout/tools/check_postgres.py"

if ! qemu=$(command -v qemu-aarch64) || ! command -v micromamba >/dev/null; then
    [ "${CI:-}" != true ] || [ -n "$qemu" ] || fail "qemu-aarch64 is missing. It is Debian's qemu-user."
    echo "qemu-aarch64 or micromamba is missing, so the aarch64 wheel was built but not run" >&2
    exit
fi

# A later Python than the one that built the wheel, which tries the stable ABI too.
later=3.14
micromamba create --quiet --yes --prefix "$work/arm" --platform linux-aarch64 --channel conda-forge \
    python=$later libstdcxx sysroot_linux-aarch64
venv/bin/pip $install --only-binary :all: --target arm/lib/python$later/site-packages --python-version $later \
    --platform manylinux_2_28_aarch64 --platform manylinux_2_17_aarch64 dist/*aarch64.whl
main_job aarch64 "$qemu" -L "$work/arm/aarch64-conda-linux-gnu/sysroot" -E LD_LIBRARY_PATH="$work/arm/lib" \
    "$work/arm/bin/python"
