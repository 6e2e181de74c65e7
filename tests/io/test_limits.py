"""Small files that stand for gigabytes are refused, by a process that has neither the memory nor the time."""

import gzip
import io
import resource
import zipfile

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from tests.io.support import as_bytes, with_sheet_xml, workbook

MEGABYTE = 1 << 20
TOO_LARGE, TOO_LONG = "over the limit of 2 GiB", "row over the limit of 4 MiB"


def packed_rows():
    return gzip.compress(b"name\n") + gzip.compress((b"a" * 1023 + b"\n") * 1024) * 4096


def packed_line():
    return gzip.compress(b"name\n") + gzip.compress(b"a" * MEGABYTE) * 100_000


def long_value():
    return b'name\n"' + b"a\n" * (3 * MEGABYTE) + b'"\n'


def long_row():
    return b"name,a\n" + b",".join([b"a" * (3 * MEGABYTE)] * 2) + b"\n"


def many_columns():
    return b"name" + b",a" * MEGABYTE + b"\n"


def many_empty_cells():
    return b"name" + b",a" * 16_000 + b"\n" + b"a\n" * MEGABYTE


def many_keys():
    return b'{"name":"a"' + b"".join(b',"%d":0' % key for key in range(16_000)) + b"}\n" + b"{}\n" * MEGABYTE


def parquet(column, **options):
    pq.write_table(pa.table({"name": column}), content := io.BytesIO(), store_schema=False, **options)
    return content.getvalue()


def repeated_value():
    return parquet(pa.DictionaryArray.from_arrays([0] * 100_000, ["a" * 500_000]))


def repeated_value_in_a_list():
    values = pa.DictionaryArray.from_arrays([0] * 100_000, ["a" * 500_000])
    return parquet(pa.ListArray.from_arrays(range(0, 100_001, 1000), values))


def large_part():
    with zipfile.ZipFile(content := io.BytesIO(as_bytes(workbook(a=[["name"]]))), "a") as archive:
        archive.writestr("xl/large.xml", "")
        archive.getinfo("xl/large.xml").file_size = 3 << 30
    return content.getvalue()


def sheet_with(rows):
    return with_sheet_xml(
        as_bytes(workbook(a=[["name"]])), lambda xml: xml.replace(b"</row>", b"</row>" + rows)
    )


def long_cell():
    return sheet_with(b'<row r="2"><c r="A2" t="str"><v>' + b"a" * (10 * MEGABYTE) + b"</v></c></row>")


def far_cells():
    return sheet_with(b"".join(b'<row r="%d"><c r="XFD%d"/></row>' % (row, row) for row in range(2, 100_000)))


def far_row():
    return sheet_with(b'<row r="2000000000"><c r="A2"><v>1</v></c></row>')


def nested_entities():
    entities = "".join(f'<!ENTITY e{depth + 1} "{f"&e{depth};" * 10}">' for depth in range(10))
    start = f'<!DOCTYPE worksheet [<!ENTITY e0 "aaaaaaaaaa">{entities}]>'.encode()
    return with_sheet_xml(sheet_with(b'<row><c t="str"><v>&e10;</v></c></row>'), lambda xml: start + xml)


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (packed_rows, TOO_LARGE),
        (packed_line, TOO_LONG),
        (long_value, TOO_LONG),
        (long_row, TOO_LONG),
        (many_columns, "16,384 columns"),
        (many_empty_cells, TOO_LARGE),
        (many_keys, TOO_LARGE),
        (repeated_value, TOO_LARGE),
        (repeated_value_in_a_list, TOO_LARGE),
        (large_part, TOO_LARGE),
        (long_cell, TOO_LONG),
        (far_cells, TOO_LARGE),
        (far_row, "more rows than a sheet can have"),
        (nested_entities, "as an .xlsx workbook"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_file_past_a_limit_is_refused(run, saved, content, cause):
    result = run("dedupe", saved(content()), preexec_fn=capped)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert cause in result.stderr


def test_a_large_file_or_an_endless_line_is_not_read(run, saved):
    with saved("name\n").open("ab") as file:
        file.truncate(3 << 30)
    assert TOO_LARGE in run("dedupe", "people.csv", preexec_fn=capped).stderr
    assert TOO_LONG in run("dedupe", "/dev/zero", preexec_fn=capped).stderr
