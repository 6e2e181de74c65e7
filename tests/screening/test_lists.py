"""Lists as their publishers write them, whole and broken."""

import gzip
import hashlib
from string import ascii_uppercase

import pytest

import translit_er as te
from tests.screening.support import ALT, ENTITIES, SDN, SIMPLE, UK, UK_HEADER, UN, write
from translit_er.io.layout import Layout
from translit_er.screening.listing import ListColumns
from translit_er.screening.lists.read import read_lists


def files(*contents):
    """Their names say nothing of their layouts."""
    return [write(f"list{at}.csv", each) for at, each in enumerate(contents)]


def read(*contents):
    (listing,) = read_lists(files(*contents), ListColumns(), Layout())
    persons = {
        key: ({each.text: each.kind for each in person.names}, person.values["born"])
        for key, person in listing.persons.items()
    }
    return persons, dict(listing.left_out)


@pytest.mark.parametrize(
    "contents", [(SDN, ALT), (ALT, SDN), (gzip.compress(SDN.encode()), ALT.encode("utf-16"))]
)
def test_ofacs_files_go_together_with_dates_and_weak_aliases_from_the_remarks(contents):
    marlowe = {"MARLOWE, Edwin": "name", "JOHN SMITH": "weak alias", "ZORBATI O'QUELL": "weak alias"}
    assert read(*contents) == (
        {
            "OFAC-11": (marlowe, ["09 Apr 1961", "1955 to 1957"]),
            "OFAC-13": ({"QUIST, Ragna": "name", "VERHULST, Ragna": "alias"}, ["circa 1975"]),
        },
        {"companies": 1, "ships": 1, "aircraft": 1},
    )


def test_the_uns_xml_is_read():
    aliases = dict.fromkeys(["Эдвин Марлоу", "Dorian Vexley", "Marcus Thorne"], "alias")
    assert read(UN) == (
        {
            "UN-XXi.001": (
                {"EDWIN MARLOWE": "name", **aliases, "Eddie": "weak alias"},
                ["1961-04-09", "1955 to 1957"],
            ),
            "UN-XXi.002": ({"RAGNA QUIST": "name"}, ["circa 1975"]),
        },
        {"companies": 1},
    )


@pytest.mark.parametrize("encoding", ["windows-1252", "utf-8", "utf-8-sig"])
def test_the_uks_rows_make_one_person(encoding):
    names = {"MARLOWE, Edwin": "name", "O’VEXLEY, Dorian Peter": "alias"}
    assert read(UK.encode(encoding)) == (
        {"UK-7": (names, ["1961-04-09", "1955", "1955-03"])},
        {"companies": 1},
    )


def test_the_uks_later_columns_give_other_scripts_and_weak_aliases():
    header = UK_HEADER.replace("Group ID", "Alias Quality,Name Non-Latin Script,Group ID")
    rows = "MARLOWE,Edwin,,,,,,Individual,Primary name,,Эдвин Марлоу,7\n"
    rows += "Eddie,,,,,,,Individual,AKA,Low quality,,7\n"
    names = {"MARLOWE, Edwin": "name", "Эдвин Марлоу": "alias", "Eddie": "weak alias"}
    assert read(header + rows)[0] == {"UK-7": (names, [])}


def test_opensanctions_two_layouts_are_read():
    names = {"Edwin Marlowe": "name", "Dorian Vexley": "alias", "Thorne; Marcus": "alias"}
    assert read(SIMPLE) == ({"x1": (names, ["1961-04-09", "1955"])}, {"ships": 1})
    assert read(ENTITIES) == (
        {
            "a": ({"Edwin Marlowe": "name", "Eddie": "weak alias"}, ["1961-04-09"]),
            "b": ({"Ragna Quist": "name"}, []),
        },
        {"companies": 1, "other entries": 1},
    )


def test_each_list_gives_its_own_alert_and_its_digest():
    paths = files(SDN, UN, ALT, UK, SIMPLE, gzip.compress(ENTITIES.encode()))
    watchlist = te.Watchlist(paths, evidence=["date_of_birth"])
    alerts = watchlist.check("Edwin Marlowe", date_of_birth="1961-04-09")
    assert sorted(alerts["right_id"].to_pylist()) == ["OFAC-11", "UK-7", "UN-XXi.001", "a", "x1"]
    assert all("equals the list's" in each for each in alerts["reasons"].to_pylist())
    digests = {file: digest for each in watchlist.summary["lists"] for file, digest in each["sha256"].items()}
    assert digests == {str(path): hashlib.sha256(path.read_bytes()).hexdigest() for path in paths}
    assert len(watchlist.check("Nordvik Trading")) == 0


def test_a_weak_alias_needs_a_rare_name_or_a_date():
    watchlist = te.Watchlist(files(SDN, ALT), evidence=["born"])
    assert len(watchlist.check("John Smith")) == 0
    assert (
        'the weak alias "JOHN SMITH"'
        in watchlist.check("John Smith", born="1961-04-09")["reasons"][0].as_py()
    )
    assert len(watchlist.check("Zorbati O'Quell")) == 1


def test_two_plain_lists_do_not_share_their_ids():
    watchlist = te.Watchlist(files("id,name\n1,Edwin Marlowe\n", "id,name\n1,Marlowe Edwin\n"))
    assert watchlist.check("Edwin Marlowe")["right_list"].to_pylist() == ["list0.csv", "list1.csv"]


_MANY_ENTRIES = "".join(SDN.splitlines(True)[0].replace("10,", f"{at},") for at in range(100, 300))
_HALF_THE_ALPHABET = "".join(f"{each}A,Ada,,,,,,Individual,AKA,7\n" * 10 for each in ascii_uppercase[:13])
_WITH_ENTITIES = '<!DOCTYPE CONSOLIDATED_LIST [<!ENTITY a "EDWIN">]>\n' + UN.partition("\n")[2].replace(
    "EDWIN", "&a;"
)


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ([""], "list0.csv is empty"),
        ([gzip.compress(b"")], "is empty"),
        (["id,name\n"], "lists no person"),
        (["id,name\n1,Unknown\n"], "lists no person"),
        (["id,name\n1,Ada Berg\n,Tom Holm\n"], 'line 3 of list0.csv has no id in the column "id"'),
        ([UK_HEADER], "lists no person"),
        ([ENTITIES.split("\n", 2)[2]], "lists no person with a name: its 2 entries are of other kinds"),
        (["<html><body>Forbidden</body></html>"], "A download may have failed"),
        ([gzip.compress(SDN.encode())[:-20], ALT], "cut off"),
        ([SDN[: SDN.index("circa")], ALT], "seems cut off"),
        ([SDN[: SDN.index("\r\n13") - 2], ALT], "seems cut off"),
        ([SDN[: SDN.index("13,")], ALT], "alias for the entry 13, which list0.csv lacks"),
        ([SDN[:-1] + _MANY_ENTRIES, ALT], "list1.csv seems cut off or older"),
        ([ALT], "only OFAC's aliases"),
        ([UN[:-40]], "cut off"),
        ([_WITH_ENTITIES], "declares a document type"),
        ([UK[:-20]], "cut off"),
        ([UK_HEADER + _HALF_THE_ALPHABET], "seems cut off: its names are sorted"),
        ([SIMPLE[:-12]], "cut off"),
        ([ENTITIES[:-12]], "seems cut off"),
        ([ENTITIES.replace('["Eddie"]', '"Eddie"')], "line 1 of list0.csv is no FollowTheMoney entity"),
        ([UN, UN], "the same list"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_an_empty_or_broken_list_is_an_error(contents, message):
    with pytest.raises(te.InputError, match=message):
        te.Watchlist(files(*contents))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SDN, "without OFAC's alt.csv"),
        ("name\n" + "Ada Berg\n" * 60 + "Tom Ho", "may be cut off"),
        ("id,name\n1,Ada Berg\n2,Unknown\n", 'no usable name for 1 of its persons, such as "2"'),
    ],
    ids=["aliases", "end", "name"],
)
def test_a_list_that_may_lack_something_warns(content, message):
    with pytest.warns(te.InputWarning, match=message):
        te.Watchlist(files(content))


def test_a_published_list_has_only_birth_dates_as_evidence():
    with pytest.raises(te.InputError, match='nothing to compare with the column "birthplace"'):
        te.Watchlist(files(UN), evidence=["birthplace"])
    assert te.Watchlist(files(UN), evidence={"d1": "date"}).summary["evidence"] == {"d1": "date"}
