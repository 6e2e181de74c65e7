"""A table's names, from one column or from several that hold their parts."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.arrow import as_text
from translit_er.errors import InputError
from translit_er.headings import Headings, as_headings, find_heading, loose, matching

NAME = "name"
# Headings, as `loose` gives them.
GIVEN = (
    *("firstname", "firstnames", "givenname", "givennames", "forename", "forenames", "first", "given"),
    *("vorname", "prénom", "nombre", "имя", "名"),
)
MIDDLE = ("middlename", "middlenames", "middle", "patronymic", "отчество")
FAMILY = (
    *("lastname", "familyname", "surname", "last", "family"),
    *("nachname", "nom", "apellido", "apellidos", "фамилия", "姓"),
)

_SYLLABLE = r"[\p{Han}\p{Hangul}]"


def of_role(headings: Sequence[str], role: Sequence[str]) -> list[str]:
    return [heading for heading in headings if loose(heading) in role]


def usual_name(headings: Sequence[str]) -> list[str]:
    """The column "name", or else those of the given, middle and family name."""
    given, middle, family = (of_role(headings, role) for role in (GIVEN, MIDDLE, FAMILY))
    is_split = not matching(headings, NAME) and len(given) == len(family) == 1
    return [*given, *middle, *family] if is_split else [NAME]


def name_headings(headings: Sequence[str], name: Headings, source: str, remedy: str = "") -> list[str]:
    if not (wanted := as_headings(name, "name")):
        raise InputError("name needs at least one column")
    return [find_heading(headings, each, source, remedy) for each in wanted]


def _joined(parts: Sequence[pa.Array], gap: str) -> pa.Array:
    separator = pa.scalar(gap, pa.large_string())
    return pc.binary_join_element_wise(*parts, separator, null_handling="replace")


def whole_names(headings: Sequence[str], parts: Sequence[pa.Array]) -> pa.Array:
    """The parts in their order, save that a Chinese or Korean name is one word, the family name first."""
    if len(parts) == 1:
        return parts[0]
    parts = [pc.utf8_trim_whitespace(part.cast(pa.large_string())).fill_null("") for part in parts]
    names = pc.utf8_trim_whitespace(pc.replace_substring_regex(_joined(parts, " "), "  +", " "))
    if family := [place for place, heading in enumerate(headings) if loose(heading) in FAMILY]:
        surname = parts.pop(family[0])
        native = _joined([surname, *parts], "")
        is_native = pc.and_(
            pc.equal(pc.utf8_length(surname), 1), pc.match_substring_regex(native, f"^{_SYLLABLE}{{2,3}}$")
        )
        names = pc.if_else(is_native, native, names)
    return pc.if_else(pc.equal(names, ""), None, names).cast(pa.string())


def names_of(table: pa.Table, name: Headings, source: str) -> pa.Array:
    headings = name_headings(table.column_names, name, source)
    return whole_names(
        headings, [as_text(table[each], f'the column "{each}" of {source}') for each in headings]
    )
