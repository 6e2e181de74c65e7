"""Real throwaway PostgreSQL servers, on a private socket and with no TCP."""

import os
import pwd
import re
import shutil
import signal
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias
from urllib.parse import quote

import psycopg

from translit_er import Error
from translit_er.engines.postgres import OLDEST_VERSION, Installation, find

Connection: TypeAlias = psycopg.Connection[tuple[Any, ...]]

_PATIENCE = 120  # seconds
_DATABASE_NUMBERS = count()
_UNUSED = shutil.ignore_patterns("bitcode", "doc", "man", "terminfo", "*.a")


@cache
def installations() -> list[Installation]:
    """One server of each supported version that has a pg_config on the path, the oldest first."""
    found: dict[int, Installation] = {}
    for folder in os.get_exec_path():
        with suppress(Error):
            each = find(Path(folder, "pg_config").absolute())
            # The client's development files bring a pg_config too.
            if each.version >= OLDEST_VERSION and (folder_of(each.pg_config, "bindir") / "initdb").exists():
                found.setdefault(each.version, each)
    return [found[version] for version in sorted(found)]


def folder_of(pg_config: Path, kind: str) -> Path:
    return Path(subprocess.check_output([pg_config, f"--{kind}"], text=True).strip())


@dataclass
class Server:
    """A running server with its own copy of PostgreSQL, which is free to install extensions in."""

    pg_config: Path
    socket_folder: Path
    log: Path
    settings: dict[str, str]
    _process: subprocess.Popen[bytes] | None = None

    def url(self, database: str = "postgres", user: str = "postgres") -> str:
        return f"postgresql://{user}@/{database}?host={quote(str(self.socket_folder))}&port=5432"

    def connect(self, database: str = "postgres", user: str = "postgres") -> Connection:
        return psycopg.connect(self.url(database, user), autocommit=True, client_encoding="UTF8")

    def create_database(self, encoding: str = "UTF8") -> str:
        """Makes an empty database and returns its name."""
        name = f"scratch_{next(_DATABASE_NUMBERS)}"
        with self.connect() as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING '{encoding}'")
        return name

    def program(self, name: str) -> Path:
        return self.pg_config.with_name(name)

    def start(self) -> None:
        command = [str(self.program("postgres")), "-D", "data"]
        command += [f"--{name}={value}" for name, value in self.settings.items()]
        with self.log.open("ab") as log:
            self._process = subprocess.Popen(command, stdout=log, stderr=log, **_account(self.socket_folder))
        _await_start(self, self._process)

    def stop(self, how: signal.Signals = signal.SIGQUIT) -> None:
        """SIGQUIT is as good as a crash; SIGINT is a fast shutdown."""
        if self._process:
            self._process.send_signal(how)
            self._process.wait()


def private_copy(pg_config: Path, root: Path) -> Path:
    """Copies an installation under root and returns the copy's pg_config.

    PostgreSQL finds its folders relative to its programs, so the copy keeps the layout.
    """

    def moved(path: Path) -> Path:
        return root / path.relative_to(path.anchor)

    programs, libraries, shared, headers = (
        folder_of(pg_config, kind) for kind in ("bindir", "pkglibdir", "sharedir", "pkgincludedir")
    )
    for folder in (programs, libraries, shared):
        shutil.copytree(folder, moved(folder), symlinks=True, ignore=_UNUSED)
    moved(headers).parent.mkdir(parents=True, exist_ok=True)
    moved(headers).symlink_to(headers)
    for path in root.rglob("*"):
        if not path.is_symlink():
            path.chmod(0o755 if path.stat().st_mode & 0o100 else 0o644)

    copy = moved(programs) / "pg_config"
    if folder_of(copy, "pkglibdir") == libraries:
        for name in ("pg_config", "initdb", "postgres"):
            _rewrite_prefix(copy.with_name(name), programs.parent, root)
    if (folder_of(copy, "pkglibdir"), folder_of(copy, "sharedir")) != (moved(libraries), moved(shared)):
        raise RuntimeError(f"the PostgreSQL of {pg_config} cannot be relocated")
    return copy


def _rewrite_prefix(program: Path, prefix: Path, root: Path) -> None:
    """A conda build does not look beside itself. Its folders are written in it, with NULs to spare."""
    padded = b"(%b[^\0]*\0)\0{%d}" % (re.escape(bytes(prefix)), len(bytes(root)))
    program.write_bytes(re.sub(padded, lambda found: bytes(root) + found[1], program.read_bytes()))


def _account(home: Path) -> dict[str, Any]:
    """How to run the server's programs. They refuse root, so root hands the folder to nobody."""
    # SERVER_PRELOAD lets a sanitizer's runtime into the server and nothing else.
    environment = {name: value for name, value in os.environ.items() if name.endswith("SAN_OPTIONS")}
    environment |= {"PATH": os.defpath, "LD_PRELOAD": os.environ.get("SERVER_PRELOAD", "")}
    if os.geteuid() != 0:
        return {"cwd": home, "env": environment}
    nobody = pwd.getpwnam("nobody")
    os.chown(home, nobody.pw_uid, nobody.pw_gid)
    return {
        "cwd": home,
        "env": environment,
        "user": nobody.pw_uid,
        "group": nobody.pw_gid,
        "extra_groups": [],
    }


def _await_start(server: Server, process: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + _PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        try:
            server.connect().close()
            return
        except psycopg.OperationalError:
            time.sleep(0.05)
    raise RuntimeError(f"PostgreSQL did not start:\n{server.log.read_text(errors='replace')}")


@contextmanager
def running_server(pg_config: Path, **settings: str) -> Iterator[Server]:
    """Starts a copy of this PostgreSQL, and removes every trace of it afterwards."""
    # A socket's path has to be short, and nobody has to reach it.
    parent = "/dev/shm" if os.environ.get("TMPDIR") == "/dev/shm" else "/tmp"
    with TemporaryDirectory(prefix="ter-", dir=parent) as folder:
        root = Path(folder).resolve()
        root.chmod(0o711)
        defaults = {"listen_addresses": "", "unix_socket_directories": str(root / "home"), "fsync": "off"}
        server = Server(
            private_copy(pg_config, root), root / "home", root / "server.log", defaults | settings
        )
        server.socket_folder.mkdir(mode=0o700)
        account = _account(server.socket_folder)
        cluster = ["--username=postgres", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync"]
        created = subprocess.run(
            [server.program("initdb"), *cluster, "data"], capture_output=True, timeout=_PATIENCE, **account
        )
        if created.returncode:
            raise RuntimeError(f"initdb failed:\n{created.stderr.decode(errors='replace')}")

        try:
            server.start()
            yield server
        finally:
            server.stop()
