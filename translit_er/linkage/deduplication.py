"""From the matches of a table's names to each row's person. The resolver and Spark's tasks share it."""

from dataclasses import dataclass

import pyarrow as pa

from translit_er.columns.aliases import own_names
from translit_er.graph import Integers
from translit_er.kernel import forest
from translit_er.linkage.cluster import Clustering
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.nodes import Nodes


@dataclass(frozen=True)
class Persons:
    """Each node's person as its lowest node, and the columns that `dedupe` adds to the rows."""

    clustering: Clustering
    labels: Integers
    ids: Integers
    canonical_names: pa.Array
    scores: pa.Array


def find_persons(
    matcher: Matcher, column: pa.Array, names: pa.Array, nodes: Nodes, of_names: Matches
) -> Persons:
    """`column` has the rows' names, and `names` the distinct ones, best given as parsed."""
    column = own_names(column)
    found = forest.find_persons(matcher.job(), column, names, nodes, of_names)
    scores = pa.array(found.scores, mask=found.scores < 0)
    clustering = Clustering(nodes, found.forest)
    return Persons(clustering, found.forest.labels(), found.ids, column.take(found.canonical_rows), scores)
