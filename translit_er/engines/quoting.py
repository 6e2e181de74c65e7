"""Identifiers in SQL, which DuckDB and PostgreSQL quote alike."""


def quoted(*names: str) -> str:
    return ".".join('"' + name.replace('"', '""') + '"' for name in names)
