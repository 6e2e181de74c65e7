"""Brings a frozen folder's stores back to life."""

import gzip
import subprocess
from pathlib import Path

HERE = Path(__file__).parent


def unpacked(folder, name):
    return gzip.decompress((HERE / folder / f"{name}.gz").read_bytes())


def duckdb_store(folder, path):
    path.write_bytes(unpacked(folder, "store.duckdb"))
    return str(path)


def postgres_store(folder, server, url):
    restore = [server.program("psql"), "--no-psqlrc", "--set=ON_ERROR_STOP=1", url]
    subprocess.run(restore, input=unpacked(folder, "postgres.sql"), check=True, stdout=subprocess.DEVNULL)
    return url
