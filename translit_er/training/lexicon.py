"""What usage says of words: how common they are, and which ones stand for each other.

Only name parts that several persons bear are kept, and only as hashes.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from translit_er.kernel import container, layout
from translit_er.training import FEWEST_BEARERS
from translit_er.training.words import WordCounts

# A word hints at an origin that this share of its bearers have.
_HINTING_SHARE = 0.2

# The names and the word list describe many of the same persons, so the larger count stands.
_WORDS = """
    CREATE OR REPLACE TABLE words AS
    WITH uses AS (
        SELECT grp, word, script, place = size AS is_last FROM name_words WHERE size > 1
        UNION
        SELECT grp, word, script, NULL FROM fates
    ), in_names AS (
        SELECT word, script, count(DISTINCT grp) AS bearers,
               (count(*) FILTER (is_last) + 0.5) / (count(is_last) + 1) AS family
        FROM uses GROUP BY ALL
    ), in_list AS (
        SELECT word, script, max(bearers) AS bearers FROM (
            SELECT a AS word, a_script AS script, sum(bearers) AS bearers FROM word_list
            GROUP BY a, a_script, b_script
            UNION ALL
            SELECT b, b_script, sum(bearers) FROM word_list GROUP BY b, b_script, a_script
        ) GROUP BY ALL
    ), left_out AS (
        SELECT word, script, count(DISTINCT grp) FILTER (omitted) / (count(DISTINCT grp) + 1) AS omitted
        FROM fates GROUP BY ALL
    ), by_origin AS (
        SELECT word, script, origin, count(DISTINCT grp) AS of_origin FROM name_words
        WHERE origin > 0 AND length(word) > 1 GROUP BY ALL
    ), hints AS (
        SELECT word, script, bit_or(1 << (origin - 1)::INT) AS origins
        FROM by_origin JOIN in_names USING (word, script) WHERE of_origin >= $hinting * bearers GROUP BY ALL
    )
    SELECT word, script, greatest(in_names.bearers, in_list.bearers)::DOUBLE AS bearers,
           coalesce(family, 0.5) AS family, coalesce(omitted, 0) AS omitted, coalesce(origins, 0) AS origins
    FROM in_names FULL JOIN in_list USING (word, script) LEFT JOIN left_out USING (word, script)
        LEFT JOIN hints USING (word, script)
"""

_KEPT_WORDS = """
    SELECT word, bearers, ln(total / bearers), family, omitted, origins
    FROM (SELECT *, sum(bearers) OVER (PARTITION BY script) AS total FROM words)
    WHERE bearers >= $fewest ORDER BY word, script
"""

# Pointwise mutual information within each pair of scripts. Within one script, most of a word's
# bearers spell it the same way twice, and they count too.
_KNOWN_PAIRS = """
    CREATE OR REPLACE TABLE known_pairs AS
    WITH margins AS (
        SELECT *, sum(bearers) OVER (PARTITION BY a_script, b_script) AS total,
               sum(bearers) OVER (PARTITION BY a, b_script) AS a_total,
               sum(bearers) OVER (PARTITION BY b, a_script) AS b_total
        FROM word_pairs
    ), sizes AS (
        SELECT script AS a_script, sum(bearers) AS size FROM words GROUP BY ALL
    )
    SELECT a, b, a_script, b_script, margins.bearers, margins.bearers / a_total AS share,
           CASE WHEN a_script = b_script THEN ln(margins.bearers * size / x.bearers / y.bearers)
                ELSE ln(margins.bearers * total / a_total / b_total) END AS usage
    FROM margins JOIN sizes USING (a_script) JOIN words x ON x.word = a JOIN words y ON y.word = b
    WHERE least(margins.bearers, x.bearers, y.bearers) >= $fewest AND usage > 1
"""

# Jim is known to stand for James, and so for its usual spellings in other scripts. Only forms that
# are shorter and unlike the name count: the costs know its spellings, and Juan is seldom a John.
_KEPT_PAIRS = """
    WITH short_forms AS (
        SELECT a AS form, b AS name, bearers, usage FROM known_pairs WHERE a_script = b_script
        UNION ALL
        SELECT b, a, bearers, usage FROM known_pairs WHERE a_script = b_script
    ), carried_over AS (
        SELECT form AS a, spelling.b, max(least(short_forms.usage, spelling.usage)) AS usage
        FROM short_forms JOIN known_pairs spelling ON spelling.a = name AND a_script < b_script
        WHERE share >= 0.25 AND short_forms.usage > 2 AND levenshtein(form, name) > 2
            AND length(form) BETWEEN 2 AND least(length(name) - 2, 5)
        GROUP BY ALL
    )
    SELECT a, b, bearers, usage FROM known_pairs
    UNION ALL
    SELECT a, b, $fewest, usage FROM carried_over ANTI JOIN known_pairs USING (a, b)
    ORDER BY ALL
"""


def _steps(values: ArrayLike, per_unit: int, most: int) -> NDArray[np.int64]:
    return np.asarray(np.clip(np.round(np.asarray(values, np.float64) * per_unit), 0, most), np.int64)


def _word_section(counts: WordCounts) -> bytes:
    rows = counts.query(_KEPT_WORDS, fewest=FEWEST_BEARERS)
    if not rows:
        return layout.hash_map()
    words, bearers, rarity, family, omitted, origins = zip(*rows, strict=True)
    facts = _steps(np.log2(bearers), 8, 255) | _steps(rarity, 8, 255) << 8
    facts |= _steps(family, 15, 15) << 16 | _steps(omitted, 15, 15) << 20 | np.array(origins, np.int64) << 24
    return layout.hash_map(layout.word_hashes(words), facts)


def _pair_section(counts: WordCounts) -> bytes:
    counts.query(_KNOWN_PAIRS, fewest=FEWEST_BEARERS)
    rows = counts.query(_KEPT_PAIRS, fewest=FEWEST_BEARERS)
    if not rows:
        return layout.hash_map()
    first, second, bearers, usage = zip(*rows, strict=True)
    values = _steps(np.log2(bearers), 8, 255) | _steps(usage, 8, 255) << 8
    return layout.hash_map(layout.word_pair_hashes(first, second), values)


def learn_lexicon(counts: WordCounts) -> container.Sections:
    counts.query(_WORDS, hinting=_HINTING_SHARE)
    return {container.WORDS: _word_section(counts), container.WORD_PAIRS: _pair_section(counts)}
