"""Files that hold no table that we read, and would pass for one name a line or for broken text."""

import re
from codecs import BOM_UTF8

from translit_er.errors import InputError

_BYTES_SEARCHED = 1 << 16
_EXPORT = "Export its names as CSV."
_CONVERT = "Save it as Parquet or CSV."
_COMMENTS = rb"(?:\s*+[#%].*+(?:\n .*+)*+)*+\s*+"
_STARTS = {
    rb"(?i)\s*BEGIN:VCARD\s": f"a vCard file. {_EXPORT}",
    rb"(?i)\s*BEGIN:VCALENDAR\s": f"an iCalendar file. {_EXPORT}",
    rb"\s*0 +HEAD(?:ER)?\s+1 ": f"a GEDCOM file. {_EXPORT}",
    _COMMENTS + rb"(?:version: *1\s" + _COMMENTS + rb")?dn(?:: *[\w.-]+ *=|:: )": f"an LDIF file. {_EXPORT}",
    # JabRef and Scopus put a few lines of plain text first.
    rb'(?:[^"\n]*\n){0,4}?'
    + _COMMENTS
    + rb"(?i:@(?:[a-z]+ *[{(][^\s,]*,\s*[\w-]+ *=|(?:string|preamble|comment) *\{))": (
        f"a BibTeX file. {_EXPORT}"
    ),
    rb"(?:[\w ]+:.*\n|\s)*+TY  ?- [A-Z]": f"an RIS file. {_EXPORT}",
    rb"\s*PMID- \d": f"a MEDLINE file. {_EXPORT}",
    rb"\s*%0 .+\n%\w ": f"an EndNote file. {_EXPORT}",
    rb"From \S+ .+\n[\w-]+: ": f"a mailbox. {_EXPORT}",
    rb"(?:--\s)*\s*-- (?:PostgreSQL|MySQL|MariaDB) (?:database )?dump": f"an SQL dump. Load it. {_EXPORT}",
    rb"%PDF-\d": f"a PDF document. {_EXPORT}",
    rb"\{\\rtf\d": "an RTF document. Save it as plain text.",
    rb"SQLite format 3\0": f"an SQLite database. {_EXPORT}",
    rb"(?s).{8}DUCK..\0\0": "a DuckDB database. Export its names with `translit-er sql --db`.",
    rb"ARROW1\0\0": f"an Arrow or Feather file. {_CONVERT}",
    rb"Obj\x01": f"an Avro file. {_CONVERT}",
    rb"(?s)ORC.{0,99}\0": f"an ORC file. {_CONVERT}",
    rb"\s*<(?:[?!]|\w[^<]{0,999}>[^<]{0,999}<)": "HTML or XML. Save it as CSV or .xlsx.",
    rb'\s*\[\s*["{\[\]]': "a JSON array. Write one object a line, as `jq -c '.[]'` does.",
}


def refuse_other_formats(content: bytes, source: str) -> None:
    start = content[:_BYTES_SEARCHED].removeprefix(BOM_UTF8)
    with_line_feeds = re.sub(rb"\r\n?", b"\n", start)
    for pattern, what in _STARTS.items():
        if re.match(pattern, start) or re.match(pattern, with_line_feeds):
            raise InputError(f"{source} is {what}")
