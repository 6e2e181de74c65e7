"""Runs `install postgres` from the installed package on a throwaway server, and uses the extension."""

import subprocess
import sys
from pathlib import Path

# Last, so that translit_er is the installed one and not the checkout's.
sys.path.append(str(Path(__file__).parent.parent))

from tests.engines.postgres.server import running_server
from translit_er.engines.postgres import find

with running_server(find().pg_config) as server:
    command = [sys.executable, "-m", "translit_er", "install", "postgres", f"--pg-config={server.pg_config}"]
    if status := subprocess.call(command):
        sys.exit(status)
    with server.connect() as connection:
        connection.execute("CREATE EXTENSION translit_er")
        if connection.execute("SELECT translit_match('Ελύτης', 'Elytis')").fetchall() != [(True,)]:
            sys.exit("error: the installed extension does not match Ελύτης with Elytis")
        persons = "SELECT person_id FROM translit_dedupe($$VALUES (1, 'Ελύτης'), (2, 'Elytis')$$)"
        if connection.execute(persons).fetchall() != [(1,), (1,)]:
            sys.exit("error: the installed extension does not merge Ελύτης with Elytis")
