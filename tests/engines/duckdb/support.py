import csv
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[3]
OFFLINE = {"autoinstall_known_extensions": False}

with (ROOT / "examples" / "public_figures.csv").open(encoding="utf-8") as file:
    FIGURES = sorted({row["name"] for row in csv.DictReader(file)})

# DuckDB holds up to 12 bytes in place, and 512 four-byte characters are the most that a name can be.
ODD = ["", " ", "123", "😀", "a\0b", "Ivan Petrov", "Ivan Petrova", "Ivan Petrovic", "Mихаил Gоrbachev 金"]
LONGEST = ["ab " * 170 + "ab", "𠀀" * 512]


def rows(connection, query, *parameters):
    return connection.execute(query, parameters or None).fetchall()


def value(connection, query, *parameters):
    [[found]] = rows(connection, query, *parameters)
    return found


def is_native(connection):
    with connection.cursor() as cursor:
        return (
            value(
                cursor,
                "SELECT count(*) FROM duckdb_extensions() WHERE extension_name = 'translit_er' AND loaded",
            )
            == 1
        )


def in_shell(shell, script, *arguments):
    script = f"SET autoinstall_known_extensions = false; {script}"
    command = [shell, "-init", os.devnull, "-unsigned", "-bail", "-json", *arguments, "-c", script]
    return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")


def shell_rows(shell, query, *arguments):
    done = in_shell(shell, f"LOAD translit_er; {query}", *arguments)
    assert done.returncode == 0, done.stderr
    # The shell may announce its start-up file first.
    return json.loads(done.stdout[done.stdout.index("[{") :])
