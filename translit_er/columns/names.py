"""A table's names, from one column or from several that hold their parts."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from translit_er.columns.arrow import as_text, nulled
from translit_er.columns.headings import Headings, as_headings, find_heading, loose, matching
from translit_er.errors import InputError

NAME = "name"
# Headings, as `loose` gives them.
WHOLE = ("fullname", "фио", "氏名", "姓名", "성명")
GIVEN = (
    *(
        f"{each}{ending}"
        for each in ("firstname", "givenname", "forename", "prénom", "prenom", "nombre")
        for ending in ("", "s", "(s)")
    ),
    *("first", "given", "vorname", "vornamen", "vorname(n)", "primernombre", "имя", "名"),
)
FAMILY = (
    *("lastname", "familyname", "surname", "last", "family", "nachname", "familienname", "nom"),
    *("apellido", "apellidos", "primerapellido", "apellidopaterno", "фамилия", "姓"),
)
_MIDDLE = ("middlename", "middlenames", "middleinitial", "middle", "patronymic", "segundonombre", "отчество")
_AFTER_THE_FAMILY = (
    "segundoapellido",
    "apellidomaterno",
    "secondsurname",
    "secondlastname",
    "suffix",
    "namesuffix",
)

_SYLLABLE = r"[\p{Han}\p{Hangul}]"
# Hangul and katakana also spell foreign names, which keep their order.
_IN_HAN = r"^\p{Han}{1,3} [\p{Han}\p{Hiragana}]+$"


def of_role(headings: Sequence[str], role: Sequence[str]) -> list[str]:
    return [heading for heading in headings if loose(heading) in role]


def usual_name(headings: Sequence[str]) -> list[str]:
    """The column "name", or another of whole names, or else those of their parts."""
    if matching(headings, NAME):
        return [NAME]
    if len(whole := of_role(headings, WHOLE)) == 1:
        return whole
    given, middle, family, rest = (
        of_role(headings, role) for role in (GIVEN, _MIDDLE, FAMILY, _AFTER_THE_FAMILY)
    )
    return [*given, *middle, *family, *rest] if len(given) == len(family) == 1 else [NAME]


def name_headings(headings: Sequence[str], name: Headings, source: str, remedy: str = "") -> list[str]:
    if not (wanted := as_headings(name, "name")):
        raise InputError("name needs at least one column")
    return [find_heading(headings, each, source, remedy) for each in wanted]


def _joined(parts: Sequence[pa.Array], gap: str) -> pa.Array:
    separator = pa.scalar(gap, pa.large_string())
    return pc.binary_join_element_wise(*parts, separator, null_handling="replace")


def _spaced(parts: Sequence[pa.Array]) -> pa.Array:
    return pc.utf8_trim_whitespace(pc.replace_substring_regex(_joined(parts, " "), "  +", " "))


def whole_names(headings: Sequence[str], parts: Sequence[pa.Array]) -> pa.Array:
    """The parts in their order, but an East Asian family name goes first, and a short name is one word."""
    if len(parts) == 1:
        return parts[0]
    parts = [pc.utf8_trim_whitespace(part.cast(pa.large_string())).fill_null("") for part in parts]
    names = _spaced(parts)
    if family := [place for place, heading in enumerate(headings) if loose(heading) in FAMILY]:
        surname = parts.pop(family[0])
        turned, native = _spaced([surname, *parts]), _joined([surname, *parts], "")
        names = pc.if_else(pc.match_substring_regex(turned, _IN_HAN), turned, names)
        is_native = pc.and_(
            pc.equal(pc.utf8_length(surname), 1), pc.match_substring_regex(native, f"^{_SYLLABLE}{{2,3}}$")
        )
        names = pc.if_else(is_native, native, names)
    return nulled(pc.equal(names, ""), names).cast(pa.string())


def names_of(table: pa.Table, name: Headings, source: str) -> pa.Array:
    headings = name_headings(table.column_names, name, source)
    return whole_names(
        headings, [as_text(table[each], f'the column "{each}" of {source}') for each in headings]
    )
