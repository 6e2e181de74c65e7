"""The SQL functions, `link` and `dedupe` on Spark. Only a call needs pyspark, so the import never fails."""

from __future__ import annotations

from typing import TYPE_CHECKING

from translit_er.columns.headings import Headings
from translit_er.errors import InputError
from translit_er.kernel.model import ModelChoice, chosen_model
from translit_er.kernel.scalar import DEFAULT_THRESHOLD

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession

    from translit_er.files import StrPath
    from translit_er.linkage.records.kinds import Evidence

__all__ = ["dedupe", "link", "register"]

_REMEDY = "pip install 'translit_er[spark]'"


def _expect(kind: str, *values: object) -> None:
    """Checks that pyspark is there, and that the values are of its class of that name."""
    try:
        from pyspark import sql
    except ImportError as error:
        raise ImportError(f"translit_er.spark needs pyspark: {_REMEDY}") from error
    if not hasattr(sql.DataFrame, "repartitionById"):
        raise ImportError(f"translit_er.spark needs pyspark 4.1 or later: {_REMEDY}")
    for value in values:
        found = type(value)
        if found.__module__.startswith("pyspark.sql.connect"):
            raise InputError("translit_er.spark needs a classic Spark session, not one of Spark Connect")
        if not isinstance(value, getattr(sql, kind)):
            raise InputError(f"expected a pyspark {kind}, not {found.__module__}.{found.__name__}")


def register(spark: SparkSession, *, model: ModelChoice = None) -> None:
    """Adds the translit_ functions to the session's SQL. A second call replaces them."""
    _expect("SparkSession", spark)
    from translit_er.engines.spark import functions

    functions.register(spark, chosen_model(model))


def link(
    left: DataFrame,
    right: DataFrame,
    name: Headings = "name",
    limit: int = 1,
    *,
    right_name: Headings | None = None,
    must_agree: Headings | None = None,
    date_order: str | None = None,
    right_date_order: str | None = None,
    evidence: Evidence | None = None,
    right_evidence: Headings | None = None,
    aliases: Headings | None = None,
    right_aliases: Headings | None = None,
    weights: StrPath | None = None,
    save_weights: StrPath | None = None,
    threshold: float = DEFAULT_THRESHOLD,
    model: ModelChoice = None,
) -> DataFrame:
    """Joins each left row to its best right rows, up to `limit`. A row with no match is left out.

    Returns the columns of both, with left_ or right_ before their names, and score.
    """
    _expect("DataFrame", left, right)
    from translit_er.engines.spark.job import running
    from translit_er.engines.spark.link import link as link_frames
    from translit_er.engines.spark.records import Weighed
    from translit_er.linkage.values import sides_of_link

    sides = sides_of_link("frame", date_order, right_date_order)
    names, weighed = (name, right_name or name), Weighed(evidence, weights, save_weights)
    with running(left.sparkSession, chosen_model(model), threshold) as job:
        return link_frames(
            job,
            (left, right),
            names,
            (aliases, right_aliases),
            limit,
            must_agree,
            sides,
            weighed,
            right_evidence,
        )


def dedupe(
    frame: DataFrame,
    name: Headings = "name",
    must_agree: Headings | None = None,
    *,
    date_order: str | None = None,
    evidence: Evidence | None = None,
    aliases: Headings | None = None,
    document: str | None = None,
    weights: StrPath | None = None,
    save_weights: StrPath | None = None,
    threshold: float = DEFAULT_THRESHOLD,
    model: ModelChoice = None,
) -> DataFrame:
    """The frame's rows and columns, in no set order, with person_id, canonical_name and score added.

    Two rows stay apart where both have a value in a `must_agree` column and the values differ. The other
    arguments are those of `Resolver.dedupe`. With `evidence` or `document`, the columns go to the driver.
    """
    _expect("DataFrame", frame)
    from translit_er.engines.spark.dedupe import dedupe as dedupe_frame
    from translit_er.engines.spark.job import running
    from translit_er.engines.spark.records import Weighed
    from translit_er.linkage.values import Side

    side, weighed = Side("the frame", date_order), Weighed(evidence, weights, save_weights)
    with running(frame.sparkSession, chosen_model(model), threshold) as job:
        return dedupe_frame(job, frame, name, aliases, must_agree, side, weighed, document)
