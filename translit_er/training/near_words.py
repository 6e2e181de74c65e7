"""Pairs of words that look alike, most of which are two names."""

from collections.abc import Iterator

import duckdb
import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike

from translit_er.kernel.columns import in_parallel, joined, ranges
from translit_er.kernel.index import Index, postings_of
from translit_er.kernel.model import Model

_NEIGHBOURS = 12
_STRANGERS = 20_000
_SYLLABLE_CHANGES = 12_000


def as_pairs(first: ArrayLike, second: ArrayLike) -> pa.Table:
    return pa.table({"a": pa.array(first, pa.large_string()), "b": pa.array(second, pa.large_string())})


def _neighbours(model: Model, database: duckdb.DuckDBPyConnection) -> pa.Table:
    """Of the held-out persons' words in any script, by blocking."""
    found = pa.table(database.sql("SELECT DISTINCT word FROM held_out_words ORDER BY ALL"))
    words = found["word"].combine_chunks()
    index = Index(model, postings_of(model, words, None))
    rows = joined(
        in_parallel(lambda span: index.search(words, span, _NEIGHBOURS), ranges(len(words), 4096), None)
    )
    return pa.table({"a": words.take(rows[:, 0]), "b": words.take(rows[:, 1])})


# Words that are equal once each has lost a letter at most. Commoner names meet more often.
_IN_THE_POPULATION = """
    WITH shortened AS (
        SELECT word, share,
               unnest([word] || [word[:n - 1] || word[n + 1:] FOR n IN range(1, length(word) + 1)]) AS rest
        FROM listed WHERE share > 0 AND length(word) > 2
    )
    SELECT DISTINCT x.word AS a, y.word AS b FROM shortened AS x JOIN shortened AS y USING (rest)
    WHERE x.word < y.word AND hash(x.word, y.word) % 100000 < 1e5 * 1e4 * sqrt(x.share * y.share)
"""


# A word's neighbour in the order of their endings, as Zinovskiy is to Zhirinovskiy: against the word itself,
# against the word's spellings, and behind a start that both share, as in Sigurðardóttir and Sigurjónsdóttir.
_WITH_ONE_ENDING = """
    WITH rhymes AS (
        SELECT word, lead(word) OVER (ORDER BY reverse(word)) AS other
        FROM held_out_words WHERE length(word) > 4
    )
    SELECT word AS a, other AS b FROM rhymes WHERE levenshtein(word, other) > 2 OR word[1] <> other[1]
    UNION SELECT start || word, start || other
    FROM (SELECT *, left(lag(word, 7) OVER (ORDER BY reverse(word)), 4) AS start FROM rhymes)
    WHERE levenshtein(word, other) BETWEEN 3 AND 5 AND start IS NOT NULL AND hash(word) % 3 = 0
    UNION SELECT other, b FROM rhymes JOIN borne_pairs ON a = word
    WHERE levenshtein(word, other) > 2 AND hash(a, b) % 3 = 0
"""


def _strangers(database: duckdb.DuckDBPyConnection, random: np.random.Generator) -> pa.Table:
    """Two lone words are judged however unlike they are."""
    found = database.sql(
        "SELECT word, sqrt(share) / length(word) ** 2 AS weight FROM listed WHERE share > 0 ORDER BY ALL"
    ).fetchnumpy()
    return as_pairs(*random.choice(found["word"], (2, _STRANGERS), p=found["weight"] / found["weight"].sum()))


def _changed_syllables(syllables: list[str], random: np.random.Generator) -> pa.Table:
    """Given names in pinyin, with one syllable changed to one that starts or ends like it."""
    first, second = [], []
    for kept, old in random.choice(syllables, (_SYLLABLE_CHANGES, 2)).tolist():
        near = [each for each in syllables if each[:2] == old[:2] or each[-2:] == old[-2:]]
        new, order = near[int(random.integers(len(near)))], int(random.choice([1, -1]))
        first.append("".join([kept, old][::order]))
        second.append("".join([kept, new][::order]))
    return as_pairs(first, second)


def near_words(
    model: Model, database: duckdb.DuckDBPyConnection, syllables: list[str], random: np.random.Generator
) -> Iterator[pa.Table]:
    """The database has the tables `listed`, `held_out_words` and `borne_pairs`."""
    yield _neighbours(model, database)
    for query in (_IN_THE_POPULATION, _WITH_ONE_ENDING):
        yield pa.table(database.sql(query))
    yield _strangers(database, random)
    yield _changed_syllables(syllables, random)
