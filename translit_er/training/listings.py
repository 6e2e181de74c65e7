"""Which pairs of words the lists give as one name. Their translations and errors stay out."""

from enum import IntFlag

import duckdb
import numpy as np
import pyarrow as pa

from translit_er.kernel import layout
from translit_er.kernel.model import Model
from translit_er.training.word_features import WordFeatures


class Listing(IntFlag):
    """As in csrc/model/census.h."""

    SPELLING = 1
    AMONG_MANY = 2
    SHORT_FORM = 4
    SOUND = 8


_FEW_PAIRS = 6
_FEWEST_OTHER_FORMS = 3

# In the features' scale, where 2 is all of the word.
_SPELLED_ALIKE = 0.8
_SOUNDING_ALIKE = 1.1

# Across scripts, one side is the hub or the alphabet that writes names by their sound.
_OF_ITEMS = """
    SELECT item, x.word AS a, y.word AS b, x.script AS a_script, y.script AS b_script,
           count(*) OVER (PARTITION BY item, x.script, y.script) AS size
    FROM items AS x JOIN items AS y USING (item)
    WHERE (x.script, x.word) < (y.script, y.word) AND list_contains($scripts, x.script)
        AND list_contains($scripts, y.script) AND (x.script IN ($hub, $phonetic) OR y.script = $phonetic)
"""

# Two known names that other scripts spell alike. Most scripts blur some sounds, so it takes two of them,
# and more for a short word.
_OF_SOUND = """
    WITH spelled AS (
        SELECT DISTINCT a, b, b_script FROM (
            SELECT a, b, b_script FROM of_items
            WHERE a_script = $hub AND b_script > $hub AND likeness >= $alike
            UNION ALL
            SELECT a, b, b_script FROM word_list WHERE a_script = $hub AND b_script > $hub AND bearers > 0
        ) SEMI JOIN listed ON word = a AND share > 0 WHERE NOT regexp_matches(b, '\\p{Han}')
    )
    SELECT x.a, y.a AS b, count(DISTINCT b_script) AS scripts, bool_or(b_script = $phonetic) AS by_phonetic
    FROM spelled AS x JOIN spelled AS y USING (b, b_script) WHERE x.a < y.a GROUP BY ALL
"""

# A given name's item has its pet forms too: they are spelled unlike its other forms, and are no longer.
# A form that is far commoner than the full name has become a name of its own, as John has.
# Any other stands for the name in other scripts, and so do its own spellings: Katya, Екатерина.
_SHORT_FORMS = """
    WITH spellings AS (
        SELECT a, b, a_script, size, likeness FROM of_items WHERE a_script < b_script AND likeness >= $alike
    ), pet_forms AS (
        SELECT DISTINCT pet.word AS a, full_form.word AS b
        FROM (
            SELECT item, b AS word FROM of_items WHERE a_script = $hub AND b_script = $phonetic
            GROUP BY ALL HAVING avg(likeness) < $alike / 2 AND count(*) >= $fewest
        ) AS pet JOIN (
            SELECT item, b AS word FROM of_items WHERE a_script = $hub AND b_script = $phonetic
            GROUP BY item, b QUALIFY row_number() OVER (PARTITION BY item ORDER BY sum(likeness) DESC, b) = 1
        ) AS full_form USING (item) SEMI JOIN sexes ON sexes.word = full_form.word
        WHERE length(pet.word) < length(full_form.word) AND pet.word IN (SELECT word FROM sexes)
    ), direct AS (
        SELECT a, b FROM relations LEFT JOIN listed AS x ON x.word = a LEFT JOIN listed AS y ON y.word = b
        WHERE kind = 'short form' AND coalesce(x.share, 0) < 2 * coalesce(y.share, 0) + 3e-4
        UNION SELECT a, b FROM pet_forms
    ), in_hub AS (
        SELECT DISTINCT short.a, whole.a AS b
        FROM pet_forms JOIN spellings AS short ON short.b = pet_forms.a
            JOIN spellings AS whole ON whole.b = pet_forms.b
        WHERE short.a_script = $hub AND whole.a_script = $hub AND short.size <= $few
        UNION SELECT a, b FROM direct
    )
    SELECT a, b FROM in_hub
    UNION SELECT in_hub.a, spellings.b FROM in_hub JOIN spellings ON spellings.a = in_hub.b
        AND likeness >= $alike * 1.25
    UNION SELECT pet_forms.a, spellings.a FROM pet_forms JOIN spellings ON spellings.b = pet_forms.b
"""

# The item of a Chinese name has its readings in every dialect, which are short and mostly other names too.
_ALL = """
    SELECT least(a, b) AS a, greatest(a, b) AS b, bit_or(listing) AS listings FROM (
        SELECT a, b, if(size <= $few, $spelling, $among_many) AS listing FROM of_items
        WHERE NOT differ_in_sex AND CASE WHEN a_script < b_script THEN size <= $few OR likeness > 0
            WHEN size > $few AND least(length(a), length(b)) < 5 THEN false ELSE likeness >= $alike END
        UNION ALL SELECT a, b, $spelling FROM of_relations WHERE NOT differ_in_sex AND likeness >= $alike / 2
        UNION ALL SELECT a, b, $sound FROM of_sound WHERE NOT differ_in_sex AND CASE
            WHEN least(length(a), length(b)) < 4 THEN scripts > 2 AND by_phonetic AND likeness >= $alike
            ELSE scripts > 1 AND likeness >= $alike OR by_phonetic AND likeness >= $sounding_alike END
        UNION ALL SELECT a, b, $sound FROM relations WHERE kind = 'romanisation'
        UNION ALL SELECT a, b, $short_form FROM short_forms
        WHERE NOT differ_in_sex OR length(a) < length(b) - 2
    ) WHERE a <> b GROUP BY ALL ORDER BY ALL
"""


def _weigh(
    lists: duckdb.DuckDBPyConnection, model: Model, table: str, query: str, **parameters: object
) -> None:
    """Makes a table of the query's pairs, with how alike they are spelled and whether they differ in sex."""
    pairs = pa.table(lists.sql(query, params=parameters or None))
    features = WordFeatures(model, pairs)
    likeness = features["share_of_fuller"].astype(np.float32)
    weighed = pairs.append_column("likeness", [likeness]).append_column(
        "differ_in_sex", [features.differ_in_sex]
    )
    lists.register(table, weighed)


def learn_listings(
    lists: duckdb.DuckDBPyConnection, model: Model, word_list: pa.Table, scripts: list[int], phonetic: int
) -> bytes:
    """The model needs its census, and no listings yet. Leaves the table `listings`."""
    roles = {"hub": min(scripts), "phonetic": phonetic}
    lists.register("word_list", word_list)
    _weigh(lists, model, "of_items", _OF_ITEMS, scripts=scripts, **roles)
    _weigh(lists, model, "of_relations", "SELECT a, b FROM relations WHERE kind = 'variant'")
    _weigh(lists, model, "of_sound", _OF_SOUND, alike=_SPELLED_ALIKE, **roles)
    limits = {"alike": _SPELLED_ALIKE, "few": _FEW_PAIRS}
    _weigh(lists, model, "short_forms", _SHORT_FORMS, fewest=_FEWEST_OTHER_FORMS, **limits, **roles)
    kinds = {name.lower(): int(each) for name, each in Listing.__members__.items()}
    found = pa.table(lists.sql(_ALL, params={"sounding_alike": _SOUNDING_ALIKE, **limits, **kinds}))
    lists.register("listings", found)
    return layout.hash_map(
        layout.word_pair_hashes(found["a"].to_pylist(), found["b"].to_pylist()), found["listings"]
    )
