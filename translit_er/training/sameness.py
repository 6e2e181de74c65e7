"""Fits the word network, which says whether two words are one name.

Persons' own names show which words are, but no source says which are not. So a word's near neighbours stand
for other names, save those that some source gives as its variants. How much each kind of case weighs is
where our standard is set: two known names differ unless there is a reason, and a rare word next to a
common one is a slip.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import duckdb
import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike, NDArray

from translit_er.kernel import batch, layout
from translit_er.kernel.columns import joined
from translit_er.kernel.model import Model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.training import network
from translit_er.training.cases import slipped
from translit_er.training.listings import Listing
from translit_er.training.near_words import as_pairs, near_words
from translit_er.training.word_features import WordFeatures
from translit_er.training.word_labels import (
    are_known_names,
    are_unlike_and_seldom_shared,
    are_vouched_for,
    is_common,
    is_long_and_borne,
    look_mistyped,
)
from translit_er.training.words import WordCounts

_HIDDEN_WIDTHS = [48, 16]
_STEPS = 30_000

_ACROSS_SCRIPTS = 0.3  # the weight of such pairs, which are most
_SLIPS = 90_000
# The genealogists' log-odds by ours: they draw their line among pairs that we tell apart.
_LOOSE_SLOPE, _LOOSE_OFFSET = 0.5, 3.0


@dataclass(frozen=True)
class _Kind:
    """Pairs of words of one kind. One with a weight of 0 is left out.

    By the usual slope and offset, a pair that is as likely one name as two scores the default threshold.
    """

    features: WordFeatures
    is_same: ArrayLike
    weights: ArrayLike
    slope: float = 1
    offset: float = -math.log(DEFAULT_THRESHOLD / (1 - DEFAULT_THRESHOLD))


def _borne_by_one_person(model: Model, database: duckdb.DuckDBPyConnection) -> _Kind:
    query = "SELECT a, b, weight * sqrt(greatest(bearers, 1)) AS weight FROM borne_pairs ORDER BY ALL"
    pairs = pa.table(database.sql(query))
    features = WordFeatures(model, pairs)
    is_false = are_unlike_and_seldom_shared(features) | (features.differ_in_sex & are_known_names(features))
    is_false &= ~features.has_listing(Listing.SHORT_FORM)
    weights = pairs["weight"].to_numpy().astype(float) * np.where(
        features["same_script"] > 0, 1, _ACROSS_SCRIPTS
    )
    # Some languages give a foreign woman's name their own ending.
    return _Kind(
        features, ~is_false, weights * np.where(is_false, features["usage"] > 0, ~features.differ_in_sex)
    )


def _listed(model: Model, database: duckdb.DuckDBPyConnection) -> _Kind:
    """Those that are known names, which nothing else would speak for."""
    pairs = database.sql(
        f"""SELECT a, b FROM listings SEMI JOIN listed AS x ON x.word = a AND x.share > 0
            WHERE b IN (SELECT word FROM listed WHERE share > 0)
                OR listings & {Listing.SHORT_FORM:d} > 0 AND hash(a, b) % 4 = 0
            ORDER BY ALL"""
    )
    features = WordFeatures(model, pa.table(pairs))
    return _Kind(features, True, 1.0 * are_vouched_for(features))


def _slips(model: Model, database: duckdb.DuckDBPyConnection, random: np.random.Generator) -> _Kind:
    """Short or unknown words that differ in their first letter are mostly two names."""
    found = database.sql(
        """SELECT word, sqrt(share * 1e6) AS weight FROM listed WHERE share > 0 AND length(word) > 3
           UNION ALL SELECT word, 1 FROM held_out_words WHERE length(word) > 4 ORDER BY ALL"""
    ).fetchnumpy()
    words = random.choice(found["word"], _SLIPS, p=found["weight"] / found["weight"].sum())
    mistyped = [slipped(word, random, from_place=0) for word in words]
    features = WordFeatures(model, as_pairs(words, mistyped))
    is_slip = (words != mistyped) & ~are_known_names(features) & ~features.differ_in_sex
    is_slip &= (features["syllabic"] == 0) & (features["pinyin"] == 0)
    in_the_first_letter = features["first_letter"] > 0
    kinds = [is_common(features), in_the_first_letter & is_long_and_borne(features), ~in_the_first_letter]
    return _Kind(features, True, is_slip * np.select(kinds, [0.8, 0.8, 0.4], 0))


def _other_names(model: Model, database: duckdb.DuckDBPyConnection, pairs: pa.Table) -> _Kind:
    database.register("near", pairs)
    query = """SELECT DISTINCT least(a, b) AS a, greatest(a, b) AS b FROM near WHERE a <> b
               EXCEPT SELECT least(a, b), greatest(a, b) FROM borne_pairs
               EXCEPT SELECT least(a, b), greatest(a, b) FROM judged WHERE is_same ORDER BY ALL"""
    features = WordFeatures(model, pa.table(database.sql(query)))
    is_variant = ((features["usage"] > 0) & ~are_unlike_and_seldom_shared(features)) | are_vouched_for(
        features
    )
    is_slip = look_mistyped(features)
    # The first kind that fits gives the weight.
    kinds = [
        (features.differ_in_sex, 1),
        (is_variant, 0),
        (is_slip, 0.2),
        (features["same_script"] == 0, 0.7),
        (are_known_names(features) | (features["pinyin"] > 0), 0.5),
    ]
    return _Kind(
        features, is_slip, np.select([fits for fits, _ in kinds], [weight for _, weight in kinds], 0.2)
    )


def _judged(model: Model, database: duckdb.DuckDBPyConnection) -> _Kind:
    """They teach which pairs are nearer than others, rather than where to draw the line."""
    pairs = pa.table(
        database.sql("SELECT a, b, is_same FROM judged WHERE NOT (is_same AND teaches_costs) ORDER BY ALL")
    )
    features, is_same = WordFeatures(model, pairs), pairs["is_same"].to_numpy()
    return _Kind(features, is_same, 4, _LOOSE_SLOPE, _LOOSE_OFFSET)


def _kinds(
    model: Model, database: duckdb.DuckDBPyConnection, syllables: list[str], random: np.random.Generator
) -> Iterator[_Kind]:
    yield _borne_by_one_person(model, database)
    yield _listed(model, database)
    yield _slips(model, database, random)
    yield _judged(model, database)
    for pairs in near_words(model, database, syllables, random):
        yield _other_names(model, database, pairs)


def _cases(kinds: list[_Kind]) -> network.Cases:
    def column(values: list[ArrayLike]) -> NDArray[np.float64]:
        return joined(
            np.broadcast_to(each, len(kind.features.rows)) for each, kind in zip(values, kinds, strict=True)
        )

    weights = column([np.asarray(kind.weights) * kind.features.are_paired for kind in kinds])
    kept = weights > 0
    slopes, offsets = column([kind.slope for kind in kinds]), column([kind.offset for kind in kinds])
    rows, labels = joined(kind.features.rows for kind in kinds), column([kind.is_same for kind in kinds]) > 0
    return network.Cases(
        rows[kept], np.ones(kept.sum(), np.int64), labels[kept], weights[kept], slopes[kept], offsets[kept]
    )


def learn_word_network(
    model: Model,
    lists: duckdb.DuckDBPyConnection,
    held_out: WordCounts,
    syllables: list[str],
    random: np.random.Generator,
) -> bytes:
    """`lists` has been through `learn_census` and `learn_listings`."""
    lists.register(
        "borne_pairs", held_out.table("SELECT a, b, weight, bearers FROM word_pairs WHERE length(a) > 1")
    )
    lists.register(
        "held_out_words",
        held_out.table("SELECT DISTINCT word FROM name_words WHERE length(word) > 1 AND script > 0"),
    )
    layers = network.random_layers([batch.SAMENESS_FEATURE_COUNT, *_HIDDEN_WIDTHS, 1], random)
    network.fit(layers, _cases(list(_kinds(model, lists, syllables, random))), _STEPS, random)
    return layout.combiner(layers)
