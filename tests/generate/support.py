import pyarrow as pa

import translit_er as te
from tests.invented import latin


def pairs_of(persons, spell):
    return pa.table({"latin": list(map(latin, persons)), "native": list(map(spell, persons))})


def texts(*arguments, **options):
    return [each.text for each in te.transliterate(*arguments, **options)]


def share_right(names, truths, to, **options):
    found = te.transliterate(names, to, n=1, **options).to_pylist()
    return sum(
        best["text"].lower() == truth.lower() for (best,), truth in zip(found, truths, strict=True)
    ) / len(names)
