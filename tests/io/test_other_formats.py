import sqlite3
from contextlib import closing

import duckdb
import pyarrow as pa
import pytest

from tests.io.support import read
from translit_er import InputError

TEXTS = [
    ("a vCard", "BEGIN:VCARD\nVERSION:3.0\nFN:Åse Berg\nEND:VCARD\n"),
    ("a vCard", "\nbegin:vcard\nfn:Åse Berg\nend:vcard\n"),
    ("an iCalendar", "BEGIN:VCALENDAR\nVERSION:2.0\nEND:VCALENDAR\n"),
    ("a GEDCOM", "0 HEAD\n1 CHAR ANSEL\n0 @I1@ INDI\n1 NAME Åse /Berg/\n0 TRLR\n"),
    ("an LDIF", "# extended LDIF\n#\n\n# Åse\ndn: cn=Åse Berg,dc=example\ncn: Åse Berg\n"),
    ("an LDIF", "version: 1\n\ndn:: Y249w4VzZQ==\n"),
    ("a BibTeX", "% Encoding: UTF-8\n\n@Article{berg:1931,\n  author = {Berg, Åse},\n}\n"),
    ("a BibTeX", "Scopus\nEXPORT DATE: 2 March 2024\n\n@BOOK{Berg,\nauthor={Berg, Åse}}\n"),
    ("an RIS", "Provider: A library\n\nTY  - JOUR\nAU  - Berg, Åse\nER  - \n"),
    ("a MEDLINE", "\nPMID- 123\nFAU - Berg, Åse\n"),
    ("an EndNote", "%0 Book\n%A Berg, Åse\n"),
    ("a mailbox", "From ase@example.org Mon Mar  2 09:30:00 2024\nFrom: Åse Berg\n"),
    ("an SQL dump", "--\n-- PostgreSQL database dump\n--\n"),
    ("a PDF", "%PDF-1.7\n"),
    ("an RTF", "{\\rtf1\\ansi Anna Berg}\n"),
]


@pytest.mark.parametrize(("kind", "text"), TEXTS, ids=range(len(TEXTS)))
def test_text_in_another_format_is_refused_by_name(saved, kind, text):
    for encoding, end in ("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("mac-roman", "\r"):
        with pytest.raises(InputError, match=f"people.txt is {kind}"):
            read(saved(text.replace("\n", end).encode(encoding), "people.txt"))


def test_a_binary_table_in_another_format_is_refused_by_name(tmp_path):
    duckdb.connect(tmp_path / "a DuckDB").close()
    with closing(sqlite3.connect(tmp_path / "an SQLite")) as database:
        database.execute("CREATE TABLE people (name)")
    pa.ipc.new_file(tmp_path / "an Arrow", pa.schema({"name": pa.string()})).close()
    for kind in "a DuckDB", "an SQLite", "an Arrow":
        with pytest.raises(InputError, match=f" is {kind}"):
            read(tmp_path / kind)


@pytest.mark.parametrize(
    "text",
    [
        "Begin, Menachem\nTY Berg\n",
        "ORCUTT Anna\n@anna\n",
        'name,card\nAnna Berg,"BEGIN:VCARD\nEND:VCARD"\nOlaf Vik,\n',
        'name,source\nAnna Berg,"\n@book{berg, year = 1931}"\nOlaf Vik,\n',
    ],
)
def test_names_that_only_resemble_one_are_read(saved, text):
    assert len(read(saved(text, "people.txt"))[0].table) == 2
