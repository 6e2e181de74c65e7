"""Names and small queries that the tests share."""

from contextlib import contextmanager

from tests.invented import latin, persons

SPELLINGS = [
    "Mikhail Gorbachev", "Михаил Горбачёв", "Michail Gorbatschow", "ミハイル・ゴルバチョフ",
    "Горбачёв, Михаил Сергеевич", "M. Gorbachev", "Mikhail Горбачёв", "Angela Merkel", "ANGELA  MERKEL",
    "أنغيلا ميركل", "앙겔라 메르켈", "אנגלה מרקל", "अंगेला मर्केल", "Οδυσσέας Ελύτης", "Odysseas Elytis", "Kim",
    "Abd al-Karim Qasim", "Abdulkarim Kassem", "𠮷田 茂", 'Dwayne "The\\Rock" Johnson', "米哈伊尔·戈尔巴乔夫",
]  # fmt: skip
JUNK = ["", " ", "12345", "?!", "\u200d\u0301", "😀"]
LONGEST = ["ab " * 170 + "cd", "𠮷" * 512]
TOO_LONG = ["a" * 513, "𠮷" * 513, "Angela Merkel " * 10_000]
FILLER = [latin(person) for person in persons(2000, seed=7)]

PARALLEL = """
SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0; ALTER TABLE people SET (parallel_workers = 2);
SET parallel_leader_participation = off; SET enable_bitmapscan = off
"""


def rows(connection, statement, *values):
    return connection.execute(statement, values or None).fetchall()


def value(connection, statement, *values):
    [(only,)] = rows(connection, statement, *values)
    return only


def plan(connection, statement):
    return "\n".join(line for (line,) in rows(connection, f"EXPLAIN {statement}"))


def add(connection, table, names):
    connection.execute(f"CREATE TABLE IF NOT EXISTS {table} (id serial, name text)")
    connection.execute(f"INSERT INTO {table} (name) SELECT unnest(%s::text[])", [names])
    connection.execute(f"ANALYZE {table}")


def add_index(connection, table="people"):
    connection.execute(f"CREATE INDEX by_name ON {table} USING gin (name translit_ops)")


@contextmanager
def turned_off(connection, scan):
    connection.execute(f"SET enable_{scan} = off")
    yield
    connection.execute(f"RESET enable_{scan}")


def indexed_rows(connection, statement):
    """The rows through the index, which must be those without it."""
    with turned_off(connection, "seqscan"):
        assert "Bitmap Index Scan" in plan(connection, statement)
        found = sorted(rows(connection, statement))
    with turned_off(connection, "bitmapscan"):
        assert "Bitmap Index Scan" not in plan(connection, statement)
        assert sorted(rows(connection, statement)) == found
    return found
