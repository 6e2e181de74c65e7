"""What the form of a Slavic family name tells of its bearer."""

import re
import unicodedata
from enum import Enum

# A woman's family name that is also a man's in the genitive.
_HERS_OR_HIS = re.compile(r"(?:[оеёі]в|[иыії]н|[oe][vw]|in)[аaá]$")
_HERS = re.compile(r"(?:...[ау][яю]|(?:[оеё]в|ин|ьн|[сц]ь?к)о[йїю]|[сц]ьк[ау]|[sc]k(?:[aáą]|iej|ou)|ová)$")
_HIS = re.compile(r"(?:...(?:[иы]й|ого|ому|[иы]м)|..[оеё]в|[sc]k(?:[iýy]|i?[eé](?:go|ho|mu)|[iý]m))$")


class Sex(Enum):
    MALE = "male"
    FEMALE = "female"


def _small(word: str) -> str:
    return unicodedata.normalize("NFC", word).lower()


def looks_feminine(word: str) -> bool:
    return bool(_HERS_OR_HIS.search(_small(word)))


def sex_of_form(word: str) -> Sex | None:
    """Only where it cannot be a case of the other sex's form."""
    return Sex.FEMALE if _HERS.search(_small(word)) else Sex.MALE if _HIS.search(_small(word)) else None


def differ(a: Sex | None, b: Sex | None) -> bool:
    return a is not None and b is not None and a != b
