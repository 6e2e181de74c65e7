"""The pairs on which a deduplication is most likely to be wrong."""

import numpy as np

from translit_er.graph import components
from translit_er.kernel.forest import Outcome, Use
from translit_er.linkage.agreement import EQUAL_PARTNERS, agreeing
from translit_er.linkage.cluster import Clustering, offer_by_part
from translit_er.linkage.matches import Matcher, Matches


def refusals(clustering: Clustering) -> tuple[Matches, Matches]:
    """The best match between each two persons: refused for their other names, and for their values."""
    refused = clustering.graph.matches.first_between_groups(clustering.forest.labels())
    values_agree = clustering.forest.values_agree(refused.ends)
    return refused.take(values_agree), refused.take(~values_agree)


def near_misses(matcher: Matcher, clustering: Clustering, of_names: Matches) -> Matches:
    """Of these weaker matches of names, the best between each two persons that nothing else keeps apart."""
    graph, forest = clustering.graph, clustering.forest
    labels = forest.labels()
    weaker = agreeing(of_names, graph.nodes, graph.nodes, EQUAL_PARTNERS).unordered()
    weaker = weaker.take(np.argsort(-weaker.scores, kind="stable"))
    best = Matches.joined([graph.matches, weaker]).first_between_groups(labels)
    best = best.take(best.scores < matcher.threshold)
    part_of = components(len(labels), labels[best.left], labels[best.right])[labels]
    return best.take(offer_by_part(matcher, forest, best.ends, part_of, Use.ASK) == Outcome.AGREED)
