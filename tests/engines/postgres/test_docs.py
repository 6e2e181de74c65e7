import re
import subprocess

from tests.pages import blocks


def test_the_statements_in_the_docs_give_the_rows_shown(server):
    """A line of comment in a block of SQL is a row of output."""
    script = "".join(blocks("docs/guide/postgres.md", "sql"))
    psql = [server.program("psql"), "--no-psqlrc", "--quiet", "--tuples-only", "--no-align"]
    psql += ["--field-separator= | ", "--set=ON_ERROR_STOP=1", server.url(server.create_database())]
    output = subprocess.check_output(psql, input=script, encoding="utf-8", env={"PGCLIENTENCODING": "UTF8"})
    shown = re.findall(r"^-- (.*)$", script, flags=re.MULTILINE)
    assert shown
    assert [line.rstrip() for line in output.splitlines()] == shown
