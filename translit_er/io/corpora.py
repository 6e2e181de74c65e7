"""Reads labelled names: ordinary tables, and the files of JRC-Names and ParaNames."""

import re
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import column_of
from translit_er.io.content import read_content
from translit_er.io.delimited import read_unquoted
from translit_er.io.layout import Layout, is_a_folder, label_of
from translit_er.io.places import PlacedTable, Places
from translit_er.io.read import as_utf8, parse_table, read_placed

# An id, an entity type, a language and a name with + for each space. Comments may come first.
_JRC_START = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:(?:#[^\n]*|\r)?\n)*(?=\d+\t[A-Z]\t[^\t\n]*\t[^\t\n]*$)", re.MULTILINE
)
_PARANAMES_START = re.compile(rb"(?:\xef\xbb\xbf)?wikidata_id\t")


def _jrc_names(utf8: bytes, source: str) -> pa.Table:
    rows = read_unquoted(b"person\ttype\tlanguage\tname\n" + utf8, source)
    rows = rows.filter(pc.equal(rows["type"], "P"))
    return pa.table({"person": rows["person"], "name": pc.replace_substring(rows["name"], "+", " ")})


def _paranames(utf8: bytes, source: str) -> pa.Table:
    """Each row has a label and the entity's English name."""
    rows = read_unquoted(utf8, source)
    rows = rows.filter(pc.equal(column_of(rows, "type", source), "PER"))
    parts = [
        {"person": rows["wikidata_id"], "name": column_of(rows, each, source)} for each in ("eng", "label")
    ]
    return (
        pa.concat_tables(map(pa.table, parts)).group_by(["person", "name"], use_threads=False).aggregate([])
    )


def read_labelled(path: Path, layout: Layout) -> PlacedTable:
    """A corpus file gives its persons, without its places and organisations, as `person` and `name`."""
    if is_a_folder(path):
        return read_placed(path, layout)
    content, source = read_content(path), label_of(path)
    persons = Places(f"the persons of {source}", "name")
    if start := _JRC_START.match(content):
        return PlacedTable(_jrc_names(as_utf8(content[start.end() :], source, layout), source), persons)
    if _PARANAMES_START.match(content):
        return PlacedTable(_paranames(as_utf8(content, source, layout), source), persons)
    return parse_table(path, content, layout)
