"""Reads a user's frame once, and numbers its rows and its distinct names as the local resolver does."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from pyspark.sql import Column, DataFrame, types
from pyspark.sql import functions as sql

from translit_er.columns.aliases import joined_with_aliases, too_many_aliases
from translit_er.columns.arrow import as_text, counted_placeholders
from translit_er.columns.headings import Headings, as_headings, find_heading
from translit_er.columns.names import name_headings, whole_names
from translit_er.engines.spark.frames import kept, numbered
from translit_er.engines.spark.job import Job
from translit_er.errors import InputError, InputWarning, LongNameWarning
from translit_er.kernel import batch
from translit_er.kernel.scalar import MAX_CHARACTERS
from translit_er.linkage.scripts import lacking_scripts, warn_of_scripts

# Names are sorted in groups of one start. A range partition would sample them on the driver.
_BYTES_OF_A_GROUP = 3
_TEXT = types.StringType | types.CharType | types.VarcharType | types.NullType


@dataclass(frozen=True)
class Names:
    """One spelling of each folded name: the columns name, which is its rank, and text."""

    frame: DataFrame
    count: int


@dataclass(frozen=True)
class Rows:
    """The column row rises with the input's order, with gaps."""

    source: DataFrame  # row, and the user's columns under plain names
    named: DataFrame  # row, text, name, and value0, ... from the must-agree columns
    nameless: DataFrame  # row, text
    names: Names
    count: int


def agreed_columns(must_agree: Headings | None, evidence: Iterable[str] = ()) -> dict[str, str]:
    """The user's heading for each of ours."""
    headings = [*as_headings(must_agree, "must_agree"), *evidence]
    return {f"value{place}": heading for place, heading in enumerate(headings)}


def texts_of(names: pa.Table) -> pa.Array:
    return as_text(names["text"])


def _without_zone(times: Column) -> Column:
    """As in the local resolver, midnight in the session's zone stays midnight, and other times are UTC.

    Spark has to do it: Arrow does not know all of its names for zones, such as GMT+8 and PST.
    """
    local, epoch = times.cast("timestamp_ntz"), sql.lit("1970-01-01").cast("timestamp_ntz")
    in_utc = sql.timestamp_add("MICROSECOND", sql.unix_micros(times), epoch)
    return sql.when(local == local.cast("date").cast("timestamp_ntz"), local).otherwise(in_utc)


class Input:
    """A frame whose columns have been checked. They go by their places, so any heading will do."""

    def __init__(
        self, frame: DataFrame, role: str, name: Headings, aliases: Headings | None, agreed: dict[str, str]
    ) -> None:
        if frame.isStreaming:
            raise InputError(f"{role} is a stream. Pass each of its batches, from foreachBatch.")
        self._role, self.headings, self._fields = role, frame.columns, frame.schema.fields
        self._frame = frame.toDF(*(f"column{place}" for place in range(len(self.headings))))
        self._columns = {"text": self._names(name_headings(self.headings, name, role))}
        self._agreed = agreed
        if more := [find_heading(self.headings, each, role) for each in as_headings(aliases, "aliases")]:
            self._add_aliases(more)
        for ours, heading in agreed.items():
            self._columns[ours] = self._column(find_heading(self.headings, heading, role), is_name=False)

    def _column(self, heading: str, is_name: bool) -> Column:
        place = self.headings.index(heading)
        kind, column = self._fields[place].dataType, sql.col(f"column{place}")
        holds = f'the column "{heading}" of {self._role} holds {kind.simpleString()}'
        if isinstance(kind, _TEXT):
            # Without its collation, under which different values could be equal.
            return column.cast("string collate UTF8_BINARY")
        if is_name:
            raise InputError(f"{holds}, not text")
        if not isinstance(kind, types.AtomicType) or isinstance(kind, types.VariantType):
            raise InputError(f"{holds}, which must_agree cannot compare, nor evidence")
        return _without_zone(column) if isinstance(kind, types.TimestampType) else column

    def _names(self, headings: list[str]) -> Column:
        def join(*parts: pa.Array) -> pa.Array:
            return whole_names(headings, list(map(as_text, parts)))

        parts = [self._column(heading, is_name=True) for heading in headings]
        return sql.arrow_udf(join, "string")(*parts) if parts[1:] else parts[0]

    def _add_aliases(self, headings: list[str]) -> None:
        def listed(heading: str) -> Column:
            kind = self._fields[place := self.headings.index(heading)].dataType
            if isinstance(kind, types.ArrayType) and isinstance(kind.elementType, _TEXT):
                return sql.array_join(f"column{place}", ";")
            return self._column(heading, is_name=True)

        def fields(*columns: pa.Array) -> pa.Array:
            return joined_with_aliases(columns[0], columns[1:])[0]

        def lacks_some(*columns: pa.Array) -> pa.Array:
            return pa.array(
                np.isin(np.arange(len(columns[0])), joined_with_aliases(columns[0], columns[1:])[1])
            )

        columns = self._columns["text"], *map(listed, headings)
        self._columns["text"] = sql.arrow_udf(fields, "string")(*columns)
        if crowded := self._frame.where(sql.arrow_udf(lacks_some, "boolean")(*columns)).count():
            warnings.warn(f"in {self._role}, {too_many_aliases(crowded)}", InputWarning, stacklevel=4)

    def collected(self) -> tuple[DataFrame, pa.Array, pa.Table, str]:
        """The numbered rows. On the driver: their numbers, the columns in use, and the names' heading."""
        source = kept(self._frame.withColumn("row", sql.monotonically_increasing_id()))
        found = source.select("row", *(each.alias(ours) for ours, each in self._columns.items()))
        table = found.toArrow().sort_by("row")
        columns = {heading: table[ours] for ours, heading in self._agreed.items()}
        # Longer than any heading of those, so that it differs from each.
        name = "".join(columns) + "name"
        return source, table["row"].combine_chunks(), pa.table(columns | {name: table["text"]}), name

    def read(self, job: Job) -> Rows:
        def fold(names: pa.Array) -> pa.Array:
            return batch.identities(job.model, as_text(names), threads=1).as_texts().cast(pa.binary())

        def find_lacking(names: pa.Array) -> pa.Array:
            return lacking_scripts(job.model, as_text(names), threads=1)

        found = {
            "folded": sql.arrow_udf(fold, "binary")(self._columns["text"]),
            "lacking": sql.arrow_udf(find_lacking, "string")(self._columns["text"]),
        }
        source = kept(self._frame.withColumns({"row": sql.monotonically_increasing_id(), **found}))
        rows = source.select("row", "folded", *(each.alias(ours) for ours, each in self._columns.items()))
        is_placeholder = sql.col("folded") == sql.lit(batch.PLACEHOLDER.encode())
        count, too_long, placeholders = rows.agg(
            sql.count("row"), sql.count("text") - sql.count("folded"), sql.count(sql.when(is_placeholder, 1))
        ).collect()[0]
        if placeholders:
            message = f"left {counted_placeholders(placeholders)} unmatched in {self._role}"
            warnings.warn(message, InputWarning, stacklevel=4)
        if too_long:
            counted = "1 name" if too_long == 1 else f"{too_long:,} names"
            message = f"left {counted} of over {MAX_CHARACTERS} characters unmatched in {self._role}"
            warnings.warn(message, LongNameWarning, stacklevel=4)
        lacking = source.where(sql.col("lacking").isNotNull()).groupBy("lacking").count().collect()
        warn_of_scripts({row["lacking"]: row["count"] for row in lacking}, self._role, stacklevel=4)

        has_name = sql.coalesce((sql.length("folded") > 0) & ~is_placeholder, sql.lit(False))
        start = sql.substring("folded", 1, _BYTES_OF_A_GROUP)
        named, distinct = numbered(rows.where(has_name), start, ["folded"], "name")
        return Rows(
            source.drop(*found),
            named.drop("folded", "is_first"),
            rows.where(~has_name).select("row", "text"),
            Names(kept(named.where(sql.col("is_first")).select("name", "text")), distinct),
            count,
        )
