"""Reads labelled names: ordinary tables, and the files of JRC-Names and ParaNames."""

import re
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.arrow import column_of
from translit_er.tables.read import parse_table, parse_text, read_bytes

# An id, an entity type, a language and a name with + for each space. Comments may come first.
_JRC_START = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:(?:#[^\n]*|\r)?\n)*(?=\d+\t[A-Z]\t[^\t\n]*\t[^\t\n]*$)", re.MULTILINE
)
_PARANAMES_START = re.compile(rb"(?:\xef\xbb\xbf)?wikidata_id\t")


def _jrc_names(path: Path, content: bytes) -> pa.Table:
    rows = parse_text(path, b"person\ttype\tlanguage\tname\n" + content, "\t", quoted=False)
    rows = rows.filter(pc.equal(rows["type"], "P"))
    return pa.table({"person": rows["person"], "name": pc.replace_substring(rows["name"], "+", " ")})


def _paranames(path: Path, content: bytes) -> pa.Table:
    """Each row has a label and the entity's English name."""
    rows = parse_text(path, content, "\t", quoted=False)
    rows = rows.filter(pc.equal(column_of(rows, "type", str(path)), "PER"))
    parts = [
        {"person": rows["wikidata_id"], "name": column_of(rows, each, str(path))} for each in ("eng", "label")
    ]
    return (
        pa.concat_tables(map(pa.table, parts)).group_by(["person", "name"], use_threads=False).aggregate([])
    )


def read_labelled(path: Path) -> pa.Table:
    """A corpus file gives its persons, without its places and organisations, as `person` and `name`."""
    content = read_bytes(path)
    if start := _JRC_START.match(content):
        return _jrc_names(path, content[start.end() :])
    return _paranames(path, content) if _PARANAMES_START.match(content) else parse_table(path, content)
