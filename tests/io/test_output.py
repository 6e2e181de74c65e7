import os
import pty
import resource
import signal
import subprocess
import sys
import termios
from datetime import date

import openpyxl
import pyarrow as pa
import pytest

from translit_er import InputError
from translit_er.io.read import read_table
from translit_er.io.write import write_table

TEXTS = ["007", 'a "b",\tc\r\nd', "=1+1", "+49 30", "@me", "#N/A", "\x1b[31m\0", "_x0041_", " Анна ", "Null"]
PEOPLE = "name,note\n" + "".join(f"Anna Berg,{number:0100}\n" for number in range(2000))


@pytest.mark.parametrize("suffix", [".csv", ".csv.gz", ".tsv", ".jsonl", ".JSONL.GZ", ".parquet", ".xlsx"])
def test_text_is_read_back_as_it_was_written(tmp_path, suffix):
    table = pa.table({"name": TEXTS, "=heading": TEXTS[::-1]})
    write_table(table, tmp_path / f"out{suffix}")
    assert read_table(tmp_path / f"out{suffix}") == table


def test_a_workbook_has_no_formula_and_loses_no_digit(tmp_path):
    columns = {"=a": ["=1+1", "#N/A"], "id": [7, 2**60], "born": [date(1931, 3, 2), date(1867, 11, 7)]}
    write_table(pa.table(columns | {"x": [0.0, float("inf")]}), tmp_path / "out.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.rows)
    assert ["".join(cell.data_type for cell in row) for row in rows] == ["ssss", "sndn", "ssss"]
    assert [cell.value for cell in rows[2]] == ["#N/A", str(2**60), "1867-11-07", "inf"]


@pytest.mark.parametrize(
    ("table", "name", "cause"),
    [
        (pa.table({"a": ["x" * 40_000]}), "out.xlsx", "32,767 characters"),
        (pa.table({"a": pa.nulls(1_048_576)}), "out.xlsx", "1,048,575 rows"),
        (pa.table([[1], [2]], names=["a", "a"]), "out.jsonl", 'two columns named "a"'),
    ],
)
def test_what_a_format_cannot_hold_leaves_the_old_file(saved, tmp_path, table, name, cause):
    path = saved("old", name)
    with pytest.raises(InputError, match=cause):
        write_table(table, path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.parametrize("name", ["out.csv", "out.jsonl.gz", "out.parquet", "out.xlsx"])
def test_a_full_disk_leaves_the_old_file(run, saved, tmp_path, name):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

    source, target = saved(PEOPLE), saved("old", name)
    result = run("dedupe", source, "-o", name, preexec_fn=limit_files)
    assert (result.returncode, result.stderr) == (1, f"error: {name}: File too large\n")
    assert (sorted(tmp_path.iterdir()), target.read_text()) == ([target, source], "old")


def test_a_device_that_is_full_is_one_error(run, saved, tmp_path):
    (tmp_path / "full.xlsx").symlink_to("/dev/full")
    result = run("dedupe", saved(PEOPLE), "-o", "full.xlsx")
    assert (result.returncode, result.stderr) == (1, "error: the output: No space left on device\n")


def test_a_terminated_command_leaves_no_draft(saved, tmp_path):
    script = (
        "import os, signal; from translit_er import cli;"
        "os.fsync = lambda _: signal.raise_signal(signal.SIGTERM); cli.main()"
    )
    source = saved(PEOPLE)
    done = subprocess.run([sys.executable, "-c", script, "dedupe", source, "-o", tmp_path / "out.csv"])
    assert (done.returncode, list(tmp_path.iterdir())) == (128 + signal.SIGTERM, [source])


def test_no_way_leads_over_an_input(run, saved, tmp_path):
    source = saved(PEOPLE, "my people.csv")
    (tmp_path / "link.csv").symlink_to(source)
    with source.open() as reading, source.open("a") as appending:
        results = [
            run("dedupe", source, "-o", "link.csv"),
            run("dedupe", "-", "-o", source, stdin=reading),
            run("dedupe", source, stdout=appending),
            run("sql", "FROM 'my people.csv'", "-o", source),
            run("sql", "SELECT * FROM './**/my*.csv'", "-o", source.name),
            run("ingest", source, "--db", "new.csv", "-o", "new.csv"),
        ]
    assert all(result.stderr.endswith("it is an input\n") for result in results)
    assert source.read_text() == PEOPLE


def test_csv_keeps_a_formula_and_says_so(run):
    result = run("dedupe", "-", input="name,phone,debt\n=cmd|x!A1,+49 30 1234,-5\n")
    assert result.stdout.splitlines()[1].startswith("=cmd|x!A1,+49 30 1234,-5,")
    assert "a spreadsheet would run 2 values of this CSV as a formula" in result.stderr


def on_a_terminal(*command):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    with (
        subprocess.Popen([sys.executable, *command], stdout=theirs, stderr=theirs),
        os.fdopen(ours, "rb", 0) as screen,
    ):
        os.close(theirs)
        shown = b""
        # Linux ends a terminal with an error.
        with pytest.raises(OSError, match="Input/output"):
            while True:
                shown += screen.read(4096)
    return shown.decode()


@pytest.mark.parametrize("options", [[], ["-o", "/dev/stdout"], ["--name", "absent"]])
def test_control_characters_do_not_reach_the_terminal(saved, options):
    source = saved("name,a\x1b]0;x\x07\u009b\u202eb\nAnna\x1b[2J,1\n")
    shown = on_a_terminal("-m", "translit_er", "dedupe", source, *options)
    assert r"a\x1b]0;x\x07\x9b\u202eb" in shown
    assert not set(shown) & set("\x1b\x07\u009b\u202e")


def test_progress_shows_on_a_terminal_alone():
    script = """if True:
        import time
        from translit_er.cli import display
        display._SECONDS_A_TICK = 0.05
        with display.progress_bar("sorting") as progress:
            time.sleep(0.5)
            progress and progress(25, 100)
            time.sleep(0.5)
    """
    shown = on_a_terminal("-c", script)
    assert "sorting: 00:0" in shown
    assert "25%" in shown
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stderr == b""
