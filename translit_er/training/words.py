"""Finds which words of a person's names stand for each other, and counts them."""

import zlib
from typing import Any, TypeAlias

import duckdb
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from translit_er.graph import Integers
from translit_er.kernel import batch
from translit_er.kernel.columns import Picked, ranges
from translit_er.kernel.layout import COST_SCALE
from translit_er.kernel.model import Model
from translit_er.training.examples import Examples, Names

ScriptPair: TypeAlias = tuple[int, int]
WeightedPairs: TypeAlias = dict[tuple[str, str], float]

_PAIRS_AT_ONCE = 500_000
_MOST_TRAINING_PAIRS = 150_000

# Each word of each name.
_NAME_WORDS = """
    CREATE TABLE name_words AS
    SELECT row, person, grp, origin, substr(folded, a_start + 1, a_stop - a_start) AS word,
           a_script AS script,
           row_number() OVER (PARTITION BY row ORDER BY a_start) AS place,
           count(*) OVER (PARTITION BY row) AS size
    FROM records JOIN names ON row = a_row
"""

# Before any costs are known, names with as many words are taken to have them in the same order.
_PAIRED_BY_PLACE = """
    CREATE TABLE paired AS
    SELECT DISTINCT x.grp, x.word AS a, x.script AS a_script, y.word AS b, y.script AS b_script,
           x.size = 1 AS whole, x.origin AS a_origin, y.origin AS b_origin
    FROM name_words x JOIN name_words y USING (person, size, place)
    WHERE x.row < y.row
"""

_RECORD_WORDS = """
    CREATE OR REPLACE TEMP TABLE found AS
    SELECT x.grp, pair, evidence, initial, a_script, b_script, a_words, b_words,
           x.origin AS a_origin, y.origin AS b_origin,
           translate(substr(x.folded, a_start + 1, a_stop - a_start), ' ,-', '') AS a,
           translate(substr(y.folded, b_start + 1, b_stop - b_start), ' ,-', '') AS b,
           a_stop - a_start = length(x.folded) OR b_stop - b_start = length(y.folded) AS whole
    FROM records JOIN names x ON x.row = a_row JOIN names y ON y.row = b_row;

    CREATE OR REPLACE TEMP TABLE totals AS
    SELECT pair, sum(evidence) AS total, count_if(b = '') AS a_left, count_if(a = '') AS b_left,
           count(*) AS size
    FROM found GROUP BY pair;
"""

# A pair counts if it or the rest of the name is convincing. So do the only two words left over,
# which between scripts may be an initial and the name of its letter.
_ADD_PAIRED = """
    INSERT INTO paired
    SELECT grp, a, a_script, b, b_script, whole, a_origin, b_origin FROM found JOIN totals USING (pair)
    WHERE a <> '' AND b <> '' AND NOT initial AND (evidence > 2 OR total > 4 OR size = 1)
    UNION
    SELECT any_value(grp), max(a), max(a_script), max(b), max(b_script), bool_or(whole),
           any_value(a_origin), any_value(b_origin)
    FROM found JOIN totals USING (pair)
    WHERE (a = '' OR b = '') AND a_left = 1 AND b_left = 1 AND (total > 5 OR size = 2)
    GROUP BY pair HAVING NOT bool_or(initial) OR max(a_script) <> max(b_script)
"""

# A word is left out where the other name is all accounted for.
_ADD_FATES = """
    INSERT INTO fates
    SELECT grp, a, a_script, b = '' AND b_left = 0 FROM found JOIN totals USING (pair)
    WHERE a_words = 1 AND total > 8 AND NOT whole
    UNION
    SELECT grp, b, b_script, a = '' AND a_left = 0 FROM found JOIN totals USING (pair)
    WHERE b_words = 1 AND total > 8 AND NOT whole
"""

# `bearers` counts only name parts: a word that is a whole name has none. Saints and rulers have
# hundreds of spellings each, which weigh less.
_WORD_PAIRS = """
    CREATE TABLE word_pairs AS
    WITH both_sources AS (
        SELECT *, 0 AS bearers,
               least(sqrt(4 / count(*) OVER (PARTITION BY grp, a_script, b_script)), 1) AS weight
        FROM (SELECT DISTINCT a, a_script, b, b_script, grp, whole FROM paired WHERE a <> b)
        UNION ALL
        SELECT a, a_script, b, b_script, NULL, false, bearers, weight FROM word_list
    ), ordered AS (
        SELECT *, least((a_script, a), (b_script, b)) AS low, greatest((a_script, a), (b_script, b)) AS high
        FROM both_sources WHERE a_script > 0 AND b_script > 0 AND a <> b
    )
    SELECT low[2] AS a, low[1] AS a_script, high[2] AS b, high[1] AS b_script, max(weight) AS weight,
           greatest(count(DISTINCT grp) FILTER (NOT whole), max(bearers)) AS bearers
    FROM ordered GROUP BY low, high
"""

# Two words that are each the commonest spelling of one hub word are taken as spellings of each other.
_TRAINING_PAIRS = """
    WITH spellings AS (
        SELECT a AS hub, b AS word, b_script AS script, weight, bearers FROM word_pairs
        WHERE a_script = $hub AND b_script > $hub AND length(a) > 1
        QUALIFY row_number() OVER (PARTITION BY hub, script ORDER BY bearers DESC, md5(word)) = 1
    ), direct_and_composed AS (
        SELECT a, a_script, b, b_script, weight * (1 + ln(greatest(bearers, 1)) / 2) AS weight
        FROM word_pairs WHERE length(a) > 1 OR length(b) < 3
        UNION ALL
        SELECT x.word, x.script, y.word, y.script, 0.7 * least(x.weight, y.weight)
        FROM spellings x JOIN spellings y USING (hub) WHERE x.script < y.script
    )
    SELECT a_script, b_script, a, b, max(weight)::DOUBLE AS best FROM direct_and_composed
    GROUP BY a_script, b_script, a, b
    QUALIFY row_number() OVER (PARTITION BY a_script, b_script ORDER BY best DESC, md5(a || ' ' || b))
            <= $most
    ORDER BY ALL
"""

# Within one script, the origin's spelling goes on the right.
_ORIGIN_PAIRS = """
    WITH of_origin AS (
        SELECT grp, a, b FROM paired WHERE a_script = $left AND b_script = $right
            AND b_origin = $origin AND (a_origin <> $origin OR $left <> $right)
        UNION
        SELECT grp, if($left = $right, b, a), if($left = $right, a, b) FROM paired
        WHERE a_script = $left AND b_script = $right AND a_origin = $origin AND b_origin <> $origin
    )
    SELECT a, b, max(weight)::DOUBLE FROM (
        SELECT a, b, 1 + ln(count(*)) / 2 AS weight FROM of_origin WHERE a <> b GROUP BY a, b
        UNION ALL
        SELECT a, b, weight FROM all_listed WHERE origin = $origin AND a_script = $left AND b_script = $right
    ) GROUP BY a, b ORDER BY ALL
"""


def heaviest(pairs: WeightedPairs, most: int) -> WeightedPairs:
    """Equal weights are told apart by a hash, so that no part of the alphabet is favoured."""
    ranked = sorted(pairs, key=lambda pair: (-pairs[pair], zlib.crc32(" ".join(pair).encode()), pair))
    return {pair: pairs[pair] for pair in ranked[:most]}


def _records(rows: batch.Rows, a_rows: Integers, b_rows: Integers) -> pa.Table:
    pair, records = rows.row_of_value, rows.values
    columns: dict[str, NDArray[Any]] = {"pair": pair, "a_row": a_rows[pair], "b_row": b_rows[pair]}
    columns |= {"evidence": records["evidence"] / COST_SCALE, "initial": records["initial"].copy()}
    for number, side in enumerate("ab"):
        for field in ("start", "stop", "script", "words"):
            columns[f"{side}_{field}"] = records[field][:, number].astype(np.int32)
    return pa.table(columns)


class WordCounts:
    """The words and word pairs of some examples, in an in-memory database.

    Words are paired by their places in the names, or else `by_costs` of the model.
    """

    def __init__(self, examples: Examples, model: Model, by_costs: bool) -> None:
        self._database = database = duckdb.connect()
        names, rows = examples.names, np.arange(len(examples.names))
        columns = {"row": rows, "person": names.person, "grp": names.group, "folded": names.folded}
        database.register("names", pa.table(columns | {"origin": names.origin}))
        database.register("all_listed", examples.word_list)
        database.execute("CREATE VIEW word_list AS FROM all_listed WHERE origin = 0")
        database.register("records", _records(batch.word_pairs(model, names.text, ""), rows, rows))
        database.execute(_NAME_WORDS)
        database.execute("CREATE TABLE fates (grp BIGINT, word TEXT, script INT, omitted BOOL)")
        if by_costs:
            self._pair_by_costs(names, model)
        else:
            database.execute(_PAIRED_BY_PLACE)
        database.execute(_WORD_PAIRS)

    def _pair_by_costs(self, names: Names, model: Model) -> None:
        database = self._database
        database.execute(
            "CREATE TABLE paired (grp BIGINT, a TEXT, a_script INT, b TEXT, b_script INT, whole BOOL,"
            " a_origin INT, b_origin INT)"
        )
        first, second = names.variant_pairs()
        for start, stop in ranges(len(first), _PAIRS_AT_ONCE):
            a_rows, b_rows = first[start:stop], second[start:stop]
            found = batch.word_pairs(model, Picked(names.text, a_rows), Picked(names.text, b_rows))
            database.register("records", _records(found, a_rows, b_rows))
            for statements in (_RECORD_WORDS, _ADD_PAIRED, _ADD_FATES):
                database.execute(statements)

    def query(self, sql: str, **parameters: object) -> list[tuple[Any, ...]]:
        return self._database.execute(sql, parameters).fetchall()

    def table(self, sql: str) -> pa.Table:
        return pa.table(self._database.sql(sql))

    def origin_pairs(self, origin: int, scripts: ScriptPair) -> WeightedPairs:
        rows = self.query(_ORIGIN_PAIRS, origin=origin, left=scripts[0], right=scripts[1])
        return {(a, b): weight for a, b, weight in rows}

    def training_pairs(self, hub: int) -> dict[ScriptPair, WeightedPairs]:
        """Weighted pairs of different words for each two scripts, the lower script on the left."""
        tables: dict[ScriptPair, WeightedPairs] = {}
        for left, right, a, b, weight in self.query(_TRAINING_PAIRS, hub=hub, most=_MOST_TRAINING_PAIRS):
            tables.setdefault((left, right), {})[a, b] = weight
            if left == right:
                tables[left, right][b, a] = weight
        return dict(sorted(tables.items()))
