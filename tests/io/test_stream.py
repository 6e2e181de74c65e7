"""Reading a file in pieces gives what reading it whole does."""

import gzip
import json
import tracemalloc

import pyarrow as pa
import pyarrow.parquet
import pytest

import translit_er as te
from translit_er.io import grid, parquet, stream
from translit_er.io.layout import Layout
from translit_er.io.read import read_placed

ROWS = [{"id": str(at), "name": f'Мария "{at}"\nКюри' if at % 7 else "Ada Berg"} for at in range(300)]
CSV = "id,name\n" + "".join('{id},"{}"\n'.format(row["name"].replace('"', '""'), **row) for row in ROWS)
LAYOUT = Layout(wanted=("name",))


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(stream, "BLOCK_BYTES", 1001)
    monkeypatch.setattr(grid, "_CELLS_AT_ONCE", 100)
    monkeypatch.setattr(parquet, "_ROWS_AT_ONCE", 50)


def as_parquet():
    pyarrow.parquet.write_table(pa.Table.from_pylist(ROWS), sink := pa.BufferOutputStream())
    return sink.getvalue().to_pybytes()


def pieces(path, content, layout=LAYOUT):
    path.write_bytes(content)
    return list(stream.read_pieces(path, layout))


FILES = {
    "plain.csv": CSV.encode(),
    "packed.csv.gz": gzip.compress(CSV.encode()),
    "excel.csv": ("sep=;\r\n" + CSV.replace(",", ";").replace("\n", "\r\n")).encode("utf-8-sig"),
    "old_mac.csv": CSV.replace("\n", "\r").encode(),
    "wide.csv": CSV.encode("utf-16"),
    "lines.jsonl": "".join(json.dumps(row) + "\n" for row in ROWS).encode(),
    "table.parquet": as_parquet(),
}


@pytest.mark.parametrize("file", FILES)
def test_the_pieces_have_the_rows_and_places_of_the_whole(tmp_path, file):
    found, whole = pieces(tmp_path / file, FILES[file]), read_placed(tmp_path / file, LAYOUT)
    assert len(found) > 2
    assert pa.concat_tables(each.table for each in found) == whole.table
    places = [each.places.of([row]) for each in found for row in range(len(each.table))]
    assert places == [whole.places.of([row]) for row in range(len(ROWS))]


def test_a_code_page_that_shows_late_is_read(tmp_path):
    content = ("id,name\n" + "1,Ada Berg\n" * 200 + "2,Мария Кюри\n" * 200).encode("cp1251")
    with pytest.warns(te.InputWarning, match="windows-1251") as caught:
        found = pieces(tmp_path / "late.csv", content)
    assert len(caught) == 1 and found[-1].table["name"][-1].as_py() == "Мария Кюри"


def test_each_file_of_a_folder_is_a_piece(tmp_path):
    for part in "ab":
        (tmp_path / f"{part}.parquet").write_bytes(as_parquet())
    assert [len(each.table) for each in stream.read_pieces(tmp_path, LAYOUT)] == [len(ROWS)] * 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CSV.encode() + b"300", "seems cut off"),
        (CSV.encode() + b'300,"Ada', "line 559, has a stray or unclosed quote"),
        (gzip.compress(CSV.encode())[:-30], "cut off or damaged"),
        (CSV.encode("utf-16")[:-1], "cut off or damaged"),
        (b"\xfd7zXZ\x00" + bytes(3000), "packed with xz"),
    ],
    ids=["row", "quote", "gzip", "wide", "xz"],
)
def test_a_fault_anywhere_is_an_error(tmp_path, content, message):
    with pytest.raises(te.InputError, match=message):
        pieces(tmp_path / "broken.csv", content)


def test_short_rows_get_one_warning(tmp_path):
    with pytest.warns(te.InputWarning, match="line 3 and 299 more have fewer values") as caught:
        pieces(tmp_path / "short.csv", b"name,born\n" + b"Ada Berg,1961\nTom Holm\n" * 300)
    assert len(caught) == 1


def test_memory_does_not_follow_the_rows(tmp_path):
    def peak(rows):
        (path := tmp_path / "long.csv").write_bytes(b"id,name\n" + b"1,Ada Berg\n" * rows)
        tracemalloc.start()
        try:
            assert sum(len(each.table) for each in stream.read_pieces(path, LAYOUT)) == rows
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(2000) + 50_000 > peak(20_000)
