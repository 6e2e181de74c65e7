#!/bin/sh
# Installs the committed project as users do, outside the checkout, and runs the main job from there.
set -eu
python=${PYTHON:-python3}
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# A zip archive, and a clone on Windows, turn a link into a small text file.
if git -C "$checkout" ls-tree -r HEAD | grep ^120000 >&2; then
    echo "error: these symbolic links are committed. Have the build copy the files instead." >&2
    exit 1
fi

"$python" -m venv venv
pip="$work/venv/bin/pip --quiet --disable-pip-version-check"

main_job() {
    venv/bin/translit-er dedupe "$checkout/examples/public_figures.csv" --must-agree born -o persons.xlsx \
        --report report.html
    grep -q "Save verdicts" report.html
    printf 'name\n%s\n' "Иван Петров" "Мария Соколова" "Юрий Щербаков" | iconv -f UTF-8 -t CP1251 |
        venv/bin/translit-er link - persons.xlsx >/dev/null
    venv/bin/translit-er dedupe "$checkout/examples/public_figures.csv" --must-agree born -o persons.parquet
    ls venv/lib/*/site-packages/translit_er/py.typed >/dev/null
    found=$(venv/bin/translit-er sql \
        "SELECT count(DISTINCT person_id) FROM 'persons.parquet' WHERE translit_match(name, canonical_name)")
    [ "$(echo "$found" | tail -n 1)" = 10 ] || { echo "$1: expected 10 persons, not $found" >&2; exit 1; }
    venv/bin/translit-er ingest "$checkout/examples/public_figures.csv" --db "$1.duckdb"
    venv/bin/translit-er search "Горбачёв Михаил" --db "$1.duckdb" | grep -q Gorba
    venv/bin/translit-er origin "$checkout/examples/public_figures.csv" -o origins.csv
    venv/bin/translit-er transliterate Gorbachev --to ru | grep -q Горбач
    echo "$1: ok"
}

$pip install "git+file://$checkout"
main_job "git URL"

git clone --quiet "$checkout" source
$pip install build
venv/bin/python -m build --outdir dist source >build.log 2>&1 || { cat build.log; exit 1; }
rm -rf source
$pip install --force-reinstall --no-deps dist/*.whl
main_job "wheel from the sdist"

git -C "$checkout" archive --format=zip HEAD >source.zip
$pip install --force-reinstall --no-deps ./source.zip
main_job "zip archive"
venv/bin/python "$checkout/tools/check_postgres.py"
