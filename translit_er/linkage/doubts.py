"""The pairs on which a deduplication is most likely to be wrong."""

import numpy as np

from translit_er.graph import components
from translit_er.kernel.forest import Outcome, Use
from translit_er.linkage.agreement import EQUAL_PARTNERS, MISSING, agreeing
from translit_er.linkage.cluster import offer_by_part, strongest_first
from translit_er.linkage.matches import Matcher, Matches
from translit_er.linkage.resolver import Deduplication


def links_and_refusals(work: Deduplication) -> tuple[Matches, Matches, Matches]:
    """The matches that joined persons; and those refused, for the persons' other names or their values."""
    offered, labels = strongest_first(work.matches, work.nodes), work.forest.labels()
    refused = offered.first_between_groups(labels)
    values = np.full_like(work.nodes.values, MISSING)
    np.maximum.at(values, labels, work.nodes.values)
    a, b = values[labels[refused.left]], values[labels[refused.right]]
    values_differ = ((a != b) & (a != MISSING) & (b != MISSING)).any(axis=1)
    return (
        offered.take(work.outcomes == Outcome.AGREED),
        refused.take(~values_differ),
        refused.take(values_differ),
    )


def near_misses(matcher: Matcher, work: Deduplication, of_names: Matches) -> Matches:
    """Of these weaker matches of names, the best between each two persons that nothing else keeps apart."""
    labels = work.forest.labels()
    weaker = agreeing(of_names, work.nodes, work.nodes, EQUAL_PARTNERS).unordered()
    weaker = weaker.take(np.argsort(-weaker.scores, kind="stable"))
    best = Matches.joined([work.matches, weaker]).first_between_groups(labels)
    best = best.take(best.scores < matcher.threshold)
    part_of = components(len(labels), labels[best.left], labels[best.right])[labels]
    return best.take(offer_by_part(matcher, work.forest, best.ends, part_of, Use.ASK) == Outcome.AGREED)
