"""Lays out the listed words and phrases that are no names, or that say whose a name is."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import accumulate

from translit_er.kernel import layout
from translit_er.kernel.layout import Lookup, Phrase, Role

# The kernel looks for these only once something else has drawn it to a word.
_PASSIVE = (
    Phrase.GOES_ON
    | Phrase.DEGREE_OR_NAME
    | Phrase.BEFORE_DATE
    | Phrase.BEFORE_DEATH
    | Phrase.IN_CHAINS
    | Phrase.NAME_PREFIX
    | Phrase.WIFE_ENDING
    | Phrase.TONED
    | Phrase.MALE
    | Phrase.FEMALE
)


def _phrase(folded: str) -> str:
    """Its words, each after a slash or a space."""
    return "/".join(" ".join(re.findall(r"[^\s_.,;?-]+", part)) for part in folded.split("/"))


def section(
    entries: Iterable[tuple[str, str]],
    fold: Callable[[str], str],
    regional_forms: Iterable[str],
    lookups: Mapping[tuple[Lookup, int], int],
) -> bytes:
    """`entries` are those of name_parts.txt, each with its heading. `lookups` are added to the phrases."""
    roles: dict[str, tuple[Role, int]] = {}
    phrases: dict[str, int] = defaultdict(int)
    endings = []
    for heading, entry in entries:
        if heading == "ending":
            inflected, _, plain = entry.partition(">")
            endings.append((fold(inflected), fold(plain)))
            continue
        phrase = _phrase(fold(entry))
        *starts, _ = list(accumulate(re.split("([ /])", phrase)))[::2]
        for start in starts:
            phrases[start] |= Phrase.GOES_ON
        for kind in heading.split(", "):
            words = kind.rstrip("0123456789 ")
            name = words.upper().replace(" ", "_")
            if name in Role.__members__ and not starts and phrase not in roles:
                roles[phrase] = Role[name], int(kind[len(words) :] or 0)
            elif name in Phrase.__members__ or name not in Role.__members__:
                phrases[phrase] |= Phrase[name]
    roles = dict.fromkeys(regional_forms, (Role.REGIONAL_FORM, 0)) | roles
    # A slash draws the kernel to a name too. Of several words, the longest is the rarest in other names.
    sought = (each for each, kinds in phrases.items() if kinds & ~int(_PASSIVE) and "/" not in each)
    for word in (max(reversed(each.split()), key=len) for each in sought):
        role, number = roles.get(word, (Role.NONE, 0))
        roles[word] = role, number | layout.IN_PHRASE
    hashes = layout.word_hashes(list(phrases)).tolist()
    listed = {(Lookup.PHRASE, key): int(kinds) for key, kinds in zip(hashes, phrases.values(), strict=True)}
    return layout.name_parts(roles, endings) + layout.lookups({**lookups, **listed})
