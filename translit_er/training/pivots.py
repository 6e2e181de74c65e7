"""More word pairs for a script that has few, by way of a script that has many: the pivot.

Both write foreign names by their sound. So a few examples teach how one respells the other, and the
pivot's pairs then teach how the hub's spellings sound.
"""

from translit_er.training.joint import learn_joint_table
from translit_er.training.prediction import Predictor
from translit_er.training.words import WeightedPairs, heaviest

_MOST_WORDS = 10_000
_SPELLINGS = 2
_BEAM = 2.0


def by_hub_words(first: WeightedPairs, second: WeightedPairs) -> WeightedPairs:
    """Each word of the first script with the commonest spelling that its hub word has in the second."""
    commonest = dict(sorted(second, key=lambda pair: (second[pair], pair)))
    return {(word, commonest[hub]): weight for (hub, word), weight in first.items() if hub in commonest}


def respelled_pairs(own: WeightedPairs, pivot: WeightedPairs) -> set[tuple[str, str]]:
    """The pivot's commonest pairs, with their second words respelled in the script of the `own` pairs."""
    table = learn_joint_table({(b, a): weight for (a, b), weight in by_hub_words(own, pivot).items()})
    predictor = Predictor(table.units if table else {}, _SPELLINGS, _BEAM)
    return {
        (hub, spelling.strip())
        for hub, word in heaviest(pivot, _MOST_WORDS)
        for _, spelling in predictor.spellings(f" {word} ")
        if spelling.strip()
    }
