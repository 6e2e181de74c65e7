"""The listed persons of all lists, and which of them a customer's names match."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pyarrow as pa

from translit_er.columns.headings import shortened
from translit_er.errors import InputError, warn
from translit_er.linkage.matches import Matcher
from translit_er.linkage.scripts import count_lacking, warn_of_scripts
from translit_er.screening import policy
from translit_er.screening.cells import usable
from translit_er.screening.comparison import Comparison
from translit_er.screening.listing import ALIAS, MAIN, WEAK, ListedName, Listing, Person
from translit_er.screening.search import NameSearch

_PREFERRED = {MAIN: 2, ALIAS: 1, WEAK: 0}


class Bearer(NamedTuple):
    """One name of a listed person."""

    listing: Listing
    person: Person
    name: ListedName

    def values(self, heading: str) -> list[str]:
        """For a column of evidence, as the user named it."""
        return self.person.values.get(self.listing.headings.get(heading, ""), [])


class Match(NamedTuple):
    """The best names of a customer and a listed person. Without a `comparison`, they matched as wholes."""

    row: int
    text: str
    bearer: Bearer
    bits: float
    comparison: Comparison | None

    @property
    def rank(self) -> tuple[float, int, str, str]:
        """Of equal names, the main one is shown."""
        return self.bits, _PREFERRED[self.bearer.name.kind], self.bearer.name.text, self.text


def _summary(listing: Listing, texts: Mapping[str, object]) -> dict[str, Any]:
    """`texts` are the names that can be screened."""
    names = {
        (key, each.text)
        for key, person in listing.persons.items()
        for each in person.names
        if each.text in texts
    }
    persons, left_out = {key for key, _ in names}, dict(sorted((+listing.left_out).items()))
    if not persons:
        why = f": its {sum(left_out.values()):,} entries are of other kinds" if left_out else ""
        raise InputError(f"{listing.source} lists no person with a name{why}")
    if nameless := sorted(listing.persons.keys() - persons):
        warn(
            f"{listing.source} has no usable name for {len(nameless):,} of its persons, such as"
            f' "{shortened(nameless[0])}". They are not screened.'
        )
    counts = {"persons": len(persons), "names": len(names), "left_out": left_out}
    return {"layout": listing.layout, "sha256": listing.digests, **counts}


class Directory:
    """Safe to use from many threads."""

    def __init__(self, matcher: Matcher, listings: Sequence[Listing]) -> None:
        bearers: dict[str, list[Bearer]] = {}
        for listing in listings:
            for person in listing.persons.values():
                for name in person.names:
                    bearers.setdefault(name.text, []).append(Bearer(listing, person, name))
        bearers = {text: bearers[text] for text in usable(matcher, sorted(bearers))}
        self.summaries = [_summary(each, bearers) for each in listings]
        texts = pa.array(bearers, pa.large_string())
        warn_of_scripts(count_lacking(matcher.model, texts, matcher.threads), "the list", stacklevel=4)
        self._bearers, self._search = list(bearers.values()), NameSearch(matcher, texts)

    def matches(self, rows_of: Mapping[str, list[int]], least: float) -> tuple[list[Match], set[int]]:
        """Those of so many bits, and the cut rows. `rows_of` has the customers of each usable name."""
        texts = list(rows_of)
        hits, cut = self._search.find(pa.array(texts, pa.large_string()), least)
        best: dict[tuple[int, int], Match] = {}
        for (left, right), hit in hits.items():
            for bearer in self._bearers[right]:
                bits = hit.bits - policy.WEAK_ALIAS * (bearer.name.kind == WEAK)
                for row in rows_of[texts[left]] if bits >= least else ():
                    match, key = (
                        Match(row, texts[left], bearer, bits, hit.comparison),
                        (row, id(bearer.person)),
                    )
                    if key not in best or match.rank > best[key].rank:
                        best[key] = match
        return list(best.values()), {row for left in cut for row in rows_of[texts[left]]}
