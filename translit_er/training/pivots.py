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


def respelled_pairs(own: WeightedPairs, pivot: WeightedPairs) -> set[tuple[str, str]]:
    """The pivot's commonest pairs, with their second words respelled in the script of the `own` pairs."""
    commonest = dict(sorted(pivot, key=lambda pair: (pivot[pair], pair)))
    table = learn_joint_table(
        {(commonest[hub], word): weight for (hub, word), weight in own.items() if hub in commonest}
    )
    predictor = Predictor(table.units if table else {}, _SPELLINGS, _BEAM)
    return {
        (hub, spelling.strip())
        for hub, word in heaviest(pivot, _MOST_WORDS)
        for _, spelling in predictor.spellings(f" {word} ")
        if spelling.strip()
    }
