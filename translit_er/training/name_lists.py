"""Public lists of single names: how many people bear each, their sex, and which are forms of one name."""

from dataclasses import dataclass

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.kernel import batch
from translit_er.kernel.model import Model


@dataclass(frozen=True)
class NameLists:
    """Each table's text is as its source has it.

    populations: name, is_given, share (of a population) and female (a share, or null).
    sexes: name and female, for given names.
    items: item and name, for each form of one name in any script.
    relations: a, b and kind: a is a "short form", a "variant" or another "romanisation" of b.
    judged: a, b and is_same, by a standard that may be looser than ours.
    phonetic_script: the number of an alphabet that writes foreign names by their sound.
    """

    populations: pa.Table
    sexes: pa.Table
    items: pa.Table
    relations: pa.Table
    judged: pa.Table
    pinyin_syllables: list[str]
    phonetic_script: int


def _folded(model: Model, table: pa.Table) -> pa.Table:
    """A hyphen joins a word's halves. Each column of names gets one of their scripts beside it."""
    for heading in {"name", "a", "b"} & set(table.column_names):
        texts = table[heading].cast(pa.large_string()).combine_chunks()
        words = pc.replace_substring(batch.fold(model, texts).as_texts(), "-", "")
        table = table.set_column(table.column_names.index(heading), heading, words)
        table = table.append_column(f"{heading}_script", batch.script(model, texts).as_numbers())
    return table


def as_database(model: Model, lists: NameLists) -> duckdb.DuckDBPyConnection:
    """The folded lists as tables. A double name in `populations` counts for each of its words."""
    database = duckdb.connect()
    for name in ("populations", "sexes", "items", "relations", "judged"):
        database.register(f"given_{name}", _folded(model, getattr(lists, name)))
    database.execute(
        """
        CREATE MACRO is_word(text) AS regexp_matches(text, '^[^ ,0-9]+$');
        CREATE TABLE populations AS FROM (
            SELECT unnest(string_split(name, ' ')) AS word, name_script AS script, is_given, share, female
            FROM given_populations
        ) WHERE is_word(word) AND length(word) > 1;
        CREATE TABLE sexes AS SELECT name AS word, female FROM given_sexes WHERE is_word(name);
        CREATE TABLE items AS
            SELECT DISTINCT item, name AS word, name_script AS script FROM given_items WHERE is_word(name);
        CREATE TABLE relations AS FROM given_relations WHERE is_word(a) AND is_word(b) AND a <> b;
        CREATE TABLE judged AS SELECT *, md5(a || b) < '8' AS teaches_costs FROM given_judged
            WHERE is_word(a) AND is_word(b) AND a <> b;
        """
    )
    return database


# An item with many forms has translations among them. Half of the judged pairs are kept for the word network.
_SPELLINGS = """
    SELECT DISTINCT a, b, 0::BIGINT AS bearers, 0.7::DOUBLE AS weight, 0::UTINYINT AS origin FROM (
        SELECT x.word AS a, y.word AS b FROM items AS x JOIN items AS y USING (item)
        WHERE x.script = list_min($scripts) AND x.script < y.script AND list_contains($scripts, y.script)
        QUALIFY count(*) OVER (PARTITION BY item, y.script) <= 6
        UNION ALL SELECT a, b FROM judged WHERE is_same AND teaches_costs
    ) ORDER BY ALL
"""


def listed_spellings(lists: duckdb.DuckDBPyConnection, scripts: list[int]) -> pa.Table:
    """Pairs of words for the costs to learn from, in the columns of a WORD_LIST."""
    return pa.table(lists.sql(_SPELLINGS, params={"scripts": scripts}))
