"""Weighs the readings of a file's words in each code page. All costs are in nats."""

from dataclasses import dataclass
from functools import cache

from translit_er.io.likelihood import has_misplaced_sign, shipped_trigrams

USUAL_CODE_PAGES = (
    *("windows-1252", "windows-1250", "windows-1251", "windows-1253", "windows-1254", "windows-1255"),
    *("windows-1256", "koi8-r", "shift-jis", "gb18030", "euc-kr"),
)
# Offered in a question but never chosen, since each has near relatives that are not listed.
OTHER_CODE_PAGES = (
    *("windows-1257", "windows-1258", "cp874", "koi8-u", "kz1048", "big5", "euc-jp"),
    *("iso-8859-2", "iso-8859-4", "iso-8859-5", "iso-8859-6", "iso-8859-7", "iso-8859-13", "iso-8859-15"),
    *("iso-8859-16", "cp850", "cp437", "cp852", "cp857", "cp866", "cp737", "cp775", "cp862", "cp720"),
    *("mac-roman", "mac-latin2", "mac-cyrillic", "mac-greek", "mac-turkish"),
)
# What Windows writes under these names is a superset of the standard.
WINDOWS_CODECS = {"shift-jis": "cp932", "euc-kr": "cp949", "big5": "cp950"}
# The same letters at the same bytes: Windows has a cedilla where ISO 8859-16 has a comma.
ROMANIAN_STAND_INS = str.maketrans("șțȘȚ", "şţŞŢ")

_OTHER_CODE_PAGE = 4.0
_CLEAR_LEAD = 10.0
_MOST_DISSENT = 0.2
_MOST_DISSENT_OF_A_WORD = 20.0
_MOST_COST_PER_CHARACTER, _MOST_COST_PER_FURTHER_BYTE = 4.5, 6.5
_MOST_MISPLACED_SIGNS = 0.02


@dataclass(frozen=True)
class Reading:
    encoding: str
    texts: list[str]
    costs: list[float]

    @property
    def is_usual(self) -> bool:
        return self.encoding in USUAL_CODE_PAGES

    @property
    def cost(self) -> float:
        return sum(self.costs) + (0 if self.is_usual else _OTHER_CODE_PAGE)


def rank_readings(words: list[bytes]) -> list[Reading]:
    """The likeliest first. Of code pages that give the same text, the first listed stands for all."""
    encodings: dict[tuple[str, ...], str] = {}
    for encoding in USUAL_CODE_PAGES + OTHER_CODE_PAGES:
        codec = WINDOWS_CODECS.get(encoding, encoding)
        # A damaged byte must not rule out the true code page and so hand the file to another.
        texts = tuple(word.decode(codec, "replace").translate(ROMANIAN_STAND_INS) for word in words)
        encodings.setdefault(texts, encoding)
    cost = cache(shipped_trigrams().cost)
    readings = [Reading(name, list(texts), list(map(cost, texts))) for texts, name in encodings.items()]
    return sorted(readings, key=lambda reading: reading.cost)


def clearly_beats(best: Reading, rival: Reading) -> bool:
    """A lead alone is not enough: a slight bias adds up over many words that fit neither reading."""
    leads = [theirs - ours for ours, theirs in zip(best.costs, rival.costs, strict=True)]
    support, dissent = sum(lead for lead in leads if lead > 0), -sum(lead for lead in leads if lead < 0)
    # A word that is far better in another usual code page shows a file that was joined from two.
    if rival.is_usual and -min(leads) > _MOST_DISSENT_OF_A_WORD:
        return False
    return rival.cost - best.cost >= _CLEAR_LEAD and dissent <= _MOST_DISSENT * support


def most_doubtful_word(best: Reading, rival: Reading) -> int:
    """The index of the word that speaks most for the rival, of those that a person can judge."""

    def doubt(index: int) -> tuple[bool, bool, float]:
        ours, theirs = best.texts[index], rival.texts[index]
        return ours != theirs, len(ours) > 2, best.costs[index] - rival.costs[index]

    return max(range(len(best.texts)), key=doubt)


def looks_like_names(reading: Reading, words: list[bytes]) -> bool:
    """The likeliest reading is still wrong if the true code page is not listed."""
    if sum(map(has_misplaced_sign, reading.texts)) > _MOST_MISPLACED_SIGNS * len(words):
        return False
    characters = sum(map(len, reading.texts))
    further_bytes = sum(map(len, words)) - characters
    most = _MOST_COST_PER_CHARACTER * (characters + len(words)) + _MOST_COST_PER_FURTHER_BYTE * further_bytes
    # With the lead, a short word that is passable by chance falls short.
    return sum(reading.costs) + _CLEAR_LEAD <= most


def likelier_as_utf8(words: list[bytes], codec: str, lead: float = _CLEAR_LEAD) -> list[bytes]:
    """A word in a code page can be valid UTF-8 by chance, but then it is no likelier as that."""
    cost = shipped_trigrams().cost
    return [
        word
        for word in words
        if is_utf8(word) and cost(word.decode(codec, "replace")) - cost(word.decode()) > lead
    ]


def is_utf8(word: bytes) -> bool:
    return "\ufffd" not in word.decode(errors="replace")
