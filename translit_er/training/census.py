"""The census of words: how many people bear each, as which part of their name, and of which sex."""

from collections.abc import Sequence

import duckdb
import numpy as np
import pyarrow as pa

from translit_er.kernel import layout
from translit_er.training import FEWEST_BEARERS
from translit_er.training.examples import Names

_FEWEST_FOR_AN_ENDING = 30

# A name that is mostly a family name has no sex, whoever bears it as a given name.
_LISTED = """
    CREATE OR REPLACE TABLE listed AS
    WITH counted AS (
        SELECT word, sum(share) AS share, coalesce(sum(share) FILTER (is_given), 0) / sum(share) AS given,
               sum(share * female) / sum(share) FILTER (female IS NOT NULL) AS female
        FROM populations GROUP BY word
    ), sexed AS (
        SELECT word, avg(female) AS female FROM sexes GROUP BY word
    )
    SELECT word, share, coalesce(given, CASE WHEN sexed.word IS NOT NULL THEN 1 END) AS given,
           CASE WHEN given < 0.3 THEN NULL WHEN counted.female IS NULL THEN sexed.female
                WHEN sexed.female IS NULL OR share > 1e-5 THEN counted.female
                ELSE (counted.female + sexed.female) / 2 END AS female
    FROM counted FULL JOIN sexed USING (word)
        FULL JOIN (
            SELECT DISTINCT word FROM items WHERE list_contains($scripts, script) AND length(word) > 3
        ) USING (word)
"""

# A person's sex is that of their given name, and so tells of their other words: Ivanova, or Евгения.
# Reference works have fewer women, who therefore count for more.
_BORNE = """
    CREATE OR REPLACE TABLE borne AS
    WITH words AS (
        SELECT grp, unnest(words) AS word, generate_subscripts(words, 1) AS place, len(words) AS size
        FROM (SELECT grp, regexp_split_to_array(folded, '[ ,-]') AS words FROM names)
    ), persons AS (
        SELECT grp, round(avg(female)) AS female FROM words JOIN listed USING (word)
        WHERE place = 1 AND size > 1 AND given > 0.7 GROUP BY grp HAVING abs(avg(female) - 0.5) > 0.4
    )
    SELECT DISTINCT word, grp, female,
           if(female = 1, (SELECT sum(1 - female) / sum(female) FROM persons), 1) AS weight
    FROM words JOIN persons USING (grp) WHERE size > 1
"""

_ENTRIES = """
    WITH by_persons AS (
        SELECT word, (sum(weight * female) + 1) / (sum(weight) + 2) AS female FROM borne
        GROUP BY word HAVING count(*) >= $fewest
    ), by_items AS (
        SELECT other.word, avg(female) AS female
        FROM items JOIN listed USING (word) JOIN items AS other USING (item)
        WHERE items.script < other.script AND list_contains($scripts, other.script) GROUP BY ALL
    ), endings AS (
        SELECT '-' || right(word, size) AS word, sum(weight * female) / sum(weight) AS female
        FROM (SELECT DISTINCT word, female, weight FROM borne WHERE length(word) > 4),
            (VALUES (2), (3), (4)) AS sizes(size)
        GROUP BY ALL HAVING count(*) >= $fewest_for_an_ending
    )
    SELECT word, coalesce(share, 0) AS share, coalesce(round(given, 4), -1) AS given,
           round(coalesce(listed.female, by_persons.female, by_items.female, endings.female, -1), 4)
               AS female,
           listed.word IS NOT NULL AS is_name, list_contains($syllables, word) AS is_pinyin
    FROM listed FULL JOIN by_persons USING (word) LEFT JOIN by_items USING (word)
        FULL JOIN endings USING (word) FULL JOIN (SELECT unnest($syllables) AS word) USING (word)
    ORDER BY word
"""


def learn_census(
    lists: duckdb.DuckDBPyConnection, names: Names, scripts: Sequence[int], syllables: Sequence[str]
) -> bytes:
    """csrc/model/census.h describes an entry."""
    lists.register("names", pa.table({"grp": names.group, "folded": names.folded}))
    lists.execute(_LISTED, {"scripts": scripts})
    lists.execute(_BORNE)
    limits = {"fewest": FEWEST_BEARERS, "fewest_for_an_ending": _FEWEST_FOR_AN_ENDING}
    found = lists.execute(_ENTRIES, {"scripts": scripts, "syllables": syllables, **limits}).fetchnumpy()
    counts = np.round(8 * np.log2(np.maximum(found["share"] * 1e9, 1))).astype(np.int64)
    given, female = (
        np.where(found[each] < 0, 0, 1 + np.round(14 * found[each])).astype(np.int64)
        for each in ("given", "female")
    )
    flags = found["is_name"].astype(np.int64) | found["is_pinyin"].astype(np.int64) << 1
    return layout.hash_map(
        layout.word_hashes(found["word"].tolist()), counts | given << 8 | female << 12 | flags << 16
    )
