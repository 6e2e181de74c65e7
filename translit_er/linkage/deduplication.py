"""From the matches of a table's names to each row's person. The resolver and Spark's tasks share it."""

from dataclasses import dataclass

import pyarrow as pa

from translit_er.graph import Integers
from translit_er.kernel.columns import interruptibly
from translit_er.linkage import persons
from translit_er.linkage.agreement import EQUAL_PARTNERS, agreeing
from translit_er.linkage.cluster import Clustering, Graph, Known, cluster, weights_of
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.nodes import Nodes
from translit_er.linkage.ties import namesake_shares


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
    matches = interruptibly(lambda: agreeing(of_names, nodes, nodes, EQUAL_PARTNERS).unordered())
    known = Known.nothing(nodes)
    clustering = cluster(
        interruptibly(lambda: Graph(matcher, names, nodes, matches, weights_of(matches, nodes), known))
    )
    labels = clustering.forest.labels()
    ids = persons.person_ids(labels, nodes)
    canonical = interruptibly(lambda: persons.canonical_names(column, ids, labels, nodes, matches))
    scores = persons.row_scores(labels, nodes, matches, namesake_shares(clustering), matcher.threshold)
    return Persons(clustering, labels, ids, canonical, scores)
