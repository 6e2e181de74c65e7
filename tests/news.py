"""Invented mentions in invented documents."""

import pyarrow as pa


def mentions(**documents):
    """Each row's id is its document and its place there."""
    rows = [
        {"id": f"{document}{place}", "name": name, "document": document}
        for document, names in documents.items()
        for place, name in enumerate(names)
    ]
    return pa.Table.from_pylist(rows)


def canonical(table):
    return dict(zip(table["id"].to_pylist(), table["canonical_name"].to_pylist(), strict=True))


def persons(table):
    return dict(zip(table["id"].to_pylist(), table["person_id"].to_pylist(), strict=True))


def many(prefix, count, *names):
    return {f"{prefix}{number}_": names for number in range(count)}


VOLLANS = {"a": ["Ingrid Vollan", "Vollan"], "b": ["Vollan", "Henrik Vollan"], "c": ["Vollan"]}
