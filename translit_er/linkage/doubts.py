"""The pairs on which a deduplication is most likely to be wrong."""

import numpy as np

from translit_er.graph import components
from translit_er.kernel.forest import Outcome, Use
from translit_er.linkage.cluster import Clustering
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.nodes import agreeing


def refusals(clustering: Clustering) -> tuple[Matches, Matches]:
    """The best match between each two persons: refused for their other names, and for their values."""
    refused = clustering.matches.first_between_groups(clustering.forest.labels())
    values_agree = clustering.forest.values_agree(refused.ends)
    return refused.take(values_agree), refused.take(~values_agree)


def near_misses(matcher: Matcher, clustering: Clustering, of_names: Matches) -> Matches:
    """Of these weaker matches of names, the best between each two persons that nothing else keeps apart."""
    nodes, forest = clustering.nodes, clustering.forest
    labels = forest.labels()
    weaker = agreeing(of_names, nodes, nodes).unordered()
    weaker = weaker.take(np.argsort(-weaker.scores, kind="stable"))
    best = Matches.joined([clustering.matches, weaker]).first_between_groups(labels)
    best = best.take(best.scores < matcher.threshold)
    part_of = components(len(labels), labels[best.left], labels[best.right])[labels]
    return best.take(forest.offer_by_part(best.ends, part_of, Use.ASK) == Outcome.AGREED)
