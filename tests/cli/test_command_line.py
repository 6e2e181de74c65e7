import csv
import gzip
import io
import os
import subprocess
import sys
import unicodedata
import uuid
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import translit_er as te
from tests.invented import glagolitic, latin, persons
from translit_er.kernel.model import SHIPPED_MODEL

PEOPLE = 'id,name,born\n007,Nelson Mandela,1918\n008,"Мандела, Нельсон",\n009,Null,NA\n010,,\n'
EXAMPLES = Path(__file__).parents[2] / "examples"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.fixture
def write(tmp_path):
    def write_file(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write_file


def test_sim_prints_the_score_or_explains_it(run):
    names = "Ελύτης", "Elytis"
    assert float(run("sim", *names).stdout) == te.sim(*names)
    assert run("sim", *names, "--explain").stdout.strip() == str(te.explain(*names))


def test_dedupe_passes_other_columns_through_as_they_were(run, write):
    result = run("dedupe", write("people.csv", PEOPLE))
    found = rows(result.stdout)
    assert [{column: row[column] for column in ("id", "name", "born")} for row in found] == rows(PEOPLE)
    assert [row["canonical_name"] for row in found] == ["Nelson Mandela", "Nelson Mandela", "Null", ""]
    assert result.stderr == "4 rows, 3 persons, 1 row without a name\n"


def test_a_file_as_people_save_it_gives_the_persons_of_a_clean_one(run, write, tmp_path):
    clean = run("dedupe", EXAMPLES / "public_figures.csv", "--must-agree", "born").stdout
    lines = ["Public figures", "", " NAME ;Born"]
    for number, row in enumerate(rows(clean)):
        name = unicodedata.normalize("NFD", row["name"].upper()).replace(" ", "\u00a0")
        born = row["born"] and [f"14.03.{row['born']}", f"March {row['born']}", row["born"]][number % 3]
        lines.append(f"\u200f{name}\u200e;{born}")
    with (tmp_path / write("saved", gzip.compress("\r\n".join(lines).encode("utf-16")))).open("rb") as saved:
        result = run("dedupe", "-", "--must-agree", "born", stdin=saved)
    assert [row["person_id"] for row in rows(result.stdout)] == [row["person_id"] for row in rows(clean)]


def test_a_command_says_which_columns_it_joined_and_doubts_single_words(run, write):
    joined = run("dedupe", write("a.csv", "Surname,First\nBerg,Anna\n")).stderr
    assert "a.csv: joined each name from the columns First, Surname\n" in joined
    halves = write("b.csv", "name,etunimi\nBerg,Anna\nBerg,Olaf\n")
    assert 'most names in the column "name" of b.csv are one word' in run("dedupe", halves).stderr
    assert "warning" not in run("dedupe", halves, "--name", "name").stderr
    assert "warning" not in run("dedupe", write("c.csv", "name,id\n김대중,1\n金大中,2\n")).stderr
    labelled = write("d.csv", "person;Vorname;Name\n1;Anna;Berg\n1;Ana;Berg\n")
    assert "seems not to hold whole names" in run("evaluate", labelled).stderr


def test_an_argument_that_is_a_file_is_not_taken_for_a_name(run, write):
    assert rows(run("origin", write("names.dat", "Anna Berg\n")).stdout)[0]["name"] == "Anna Berg"


def test_each_file_of_link_has_options_of_its_own(run, write):
    left = write("left.csv", "Кюри;Мария;07/11/1867\n".encode("koi8-r"))
    right = write("right.csv", "first,last,born\nMarie,Curie,07/11/1867\nMarie,Curie,11/07/1867\n")
    options = "--header-row 0 --encoding koi8-r --name 2 --name 1 --right-name first --right-name last"
    options += " --must-agree 3 --right-must-agree born --date-order dmy --right-date-order mdy"
    (link,) = rows(run("link", left, right, *options.split()).stdout)
    assert (link["left_name"], link["right_name"], link["right_row"]) == ("Мария Кюри", "Marie Curie", "1")


def test_a_column_that_the_result_has_too_is_kept_under_another_heading(run, write):
    source = write("people.csv", "person_id,name,Score,input_score\n7,Anna Berg,a,b\n")
    result = run("dedupe", source, "--must-agree", "score")
    assert result.stdout.splitlines() == [
        "input_person_id,name,input_input_Score,input_score,person_id,canonical_name,score",
        "7,Anna Berg,a,b,1,Anna Berg,1.0",
    ]
    assert '"person_id" of ' in result.stderr
    run("ingest", source, "--id", "person_id", "--db", "persons.duckdb")
    (stored,) = rows(run("export", "--db", "persons.duckdb").stdout)
    assert (stored["input_person_id"], stored["person_id"]) == ("7", "1")


def test_link_reads_parquet_and_writes_row_numbers(run, write, tmp_path):
    pq.write_table(pa.table({"who": ["Albert Einstein", "ネルソン・マンデラ"]}), tmp_path / "right.parquet")
    run("link", write("people.csv", PEOPLE), "right.parquet", "--right-name", "who", "-o", "links.parquet")
    links = pq.read_table(tmp_path / "links.parquet")
    assert links.select(["left_row", "right_row"]).to_pydict() == {"left_row": [0, 1], "right_row": [1, 1]}


def test_csv_spells_out_the_types_of_parquet(run, tmp_path):
    table = pa.table(
        {
            "name": ["Anna"],
            "id": pa.array([uuid.UUID(int=5).bytes], pa.uuid()),
            "phone": [79161234567.0],
            "born": [date(1867, 11, 7)],
            "aliases": [["Ann", "Анна"]],
        }
    )
    pq.write_table(table, tmp_path / "typed.parquet")
    (row,) = rows(run("dedupe", "typed.parquet").stdout)
    assert list(row.values())[1:5] == [str(uuid.UUID(int=5)), "79161234567.0", "1867-11-07", '["Ann","Анна"]']


def test_a_long_name_is_a_warning_in_a_batch(run, write):
    result = run("dedupe", write("long.csv", "name\n" + "x" * 200_000 + "\n"), "-o", "out.csv")
    assert result.returncode == 0
    assert result.stderr.startswith(
        "warning: left 1 name of over 512 characters unmatched: line 2 of long.csv\n"
    )


def jrc_names(taught):
    lines = [
        f"{row}\tP\tu\t{spell(each).replace(' ', '+')}"
        for row, each in taught
        for spell in (latin, glagolitic)
    ]
    others = [f"9{row}\tO\tu\t{name}+{row}" for row, each in taught for name in (latin(each), "Организация")]
    return gzip.compress("\n".join(["# entities", *lines, *others]).encode())


def paranames(taught):
    lines = [f"Q{row}\t{latin(each)}\t{glagolitic(each)}\tcu\tPER" for row, each in taught]
    others = [f'Q9{row}\t"{latin(each)}\tГород\tru\tLOC' for row, each in taught]
    return "\n".join(["wikidata_id\teng\tlabel\tlanguage\ttype", *lines, *others])


def plain_pairs(taught):
    return "\n".join(["latin,other", *(f"{latin(each)},{glagolitic(each)}" for _, each in taught)])


@pytest.mark.parametrize(
    ("file", "content"),
    [("entities.gzip", jrc_names), ("paranames.tsv", paranames), ("pairs.csv", plain_pairs)],
)
def test_train_reads_its_formats_and_evaluate_measures_the_model(run, write, file, content):
    trained = run("train", write(file, content(list(enumerate(persons(400, seed=0))))), "-o", "own.model")
    assert trained.stderr.splitlines()[1:] == ["own.model: a model of Latin, Glagolitic"]
    unseen = write("unseen.csv", plain_pairs(list(enumerate(persons(50, seed=1)))))
    (measure,) = rows(run("evaluate", unseen, "--model", "own.model").stdout)
    assert measure["measure"] == "link"
    assert float(measure["f1"]) > 0.9


def test_evaluate_scores_a_deduplication(run, write):
    labelled = "person,name\n1,Nelson Mandela\n1,Нельсон Мандела\n1,Madiba\n2,Anna Berg\n3,Anna Berg\n"
    assert run("evaluate", write("labelled.csv", labelled)).stdout.splitlines() == [
        "measure,threshold,precision,recall,f1",
        "b-cubed,0.8,0.8,0.7333,0.7652",
        "pairwise,0.8,0.5,0.3333,0.4",
    ]


def test_evaluate_scores_verdicts_at_each_threshold(run, write):
    verdicts = "a,b,expect\nAnna Berg,ANNA BERG,match\nAnna Berg,Анна Берг,match\nAnna Berg,Olaf Vik,differ\n"
    result = run("evaluate", write("verdicts.csv", verdicts), "--threshold", "0.8", "--threshold", "1")
    assert [(row["precision"], row["recall"]) for row in rows(result.stdout)] == [
        ("1.0", "1.0"),
        ("1.0", "0.5"),
    ]


@pytest.mark.parametrize(
    ("arguments", "content", "cause"),
    [
        (["dedupe", "absent.csv"], "", "cannot read absent.csv: No such file"),
        (["dedupe", "."], "", "in.csv is not Parquet"),
        (["dedupe", "in.csv"], "", "in.csv is empty"),
        (
            ["dedupe", "in.csv"],
            "id,who\n1,a\n",
            'no column "name". Its columns: id, who. Choose one with --name.',
        ),
        (["dedupe", "in.csv"], b"name\nAnna\nMu\xf1oz\xf8\n", "Name its encoding with --encoding."),
        (["dedupe", "in.csv", "--delimiter", "ab"], PEOPLE, "one character"),
        (["link", "-", "-"], "", "standard input is empty"),
        (["dedupe", "in.csv", "--must-agree", "died"], PEOPLE, 'no column "died"'),
        (["dedupe", "in.csv", "--threshold", "80"], PEOPLE, "threshold"),
        (["dedupe", "in.csv", "-o", "in.csv"], PEOPLE, "it is an input"),
        (["dedupe", "in.csv", "-o", "out.doc"], PEOPLE, "suffix"),
        (["dedupe", "in.csv", "-o", "absent/out.csv"], PEOPLE, "no folder absent"),
        (["dedupe", "in.csv", "-o", "/dev/full"], PEOPLE, "No space left"),
        (["sql", "FROM 'in.csv'", "-o", "in.csv"], PEOPLE, "it is an input"),
        (["link", "in.csv"], PEOPLE, "Missing argument"),
        (["sim", "a", "b", "--model", "absent.model"], "", "No such file"),
        (["sim", "a", "b", "--model", "in.csv"], PEOPLE, "not a translit_er model"),
        (["sim", "a", "b", "--model", "in.csv"], SHIPPED_MODEL.read_bytes()[:1000], "cut off"),
        (["sim", "a" * 513, "b"], "", "512 characters"),
        (["sim", b"J\xf6rg", "b"], "", "UTF-8"),
        (["train", "in.csv", "-o", "out.model"], "name\nAnna\n", "two columns of names"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_bad_input_gets_one_clear_line(run, write, tmp_path, arguments, content, cause):
    write("in.csv", content)
    result = run(*arguments, stdin=subprocess.DEVNULL)
    assert result.returncode in (1, 2)
    assert result.stderr.startswith("error: ")
    assert result.stderr.count("\n") == 1
    assert cause in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def test_a_closed_pipe_ends_the_command_quietly(run, write):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        result = run("dedupe", write("people.csv", PEOPLE), stdout=pipe)
    assert result.returncode == 141
    assert "rror" not in result.stderr


def test_the_demo_finds_its_ten_persons():
    printed = subprocess.check_output([sys.executable, EXAMPLES / "demo.py"], encoding="utf-8")
    assert "Mikhail Gorbachev (1931)\n    Mikhail Gorbachev\n    Михаил Горбачёв\n" in printed
    assert printed.endswith("34 names, 10 persons\n")


RECORDS = """name,born,pass:no
Ada Holm,1971-02-11,K7733912
Ada Lindqvist,1971-02-11,K7733912
Ada Holm,1948-09-30,B1020304
"""


def test_dedupe_weighs_evidence_and_writes_golden_records_and_weights(run, write, tmp_path):
    options = ["--evidence", "born", "--evidence", "pass:no:id"]
    file = write("records.csv", RECORDS)
    result = run("dedupe", file, *options, "--golden", "golden.csv", "--save-weights", "w.json")
    assert "evidence: born (date), pass:no (id)\n" in result.stderr
    assert [row["person_id"] for row in rows(result.stdout)] == ["2", "2", "1"]
    assert [row["row_count"] for row in rows((tmp_path / "golden.csv").read_text())] == ["1", "2"]
    assert run("dedupe", file, *options, "--weights", "w.json").stdout == result.stdout


def test_link_takes_the_right_files_own_headings_for_evidence(run, write):
    left = write("left.csv", "name,dob\nAda Holm,30 September 1948\n")
    result = run("link", left, write("right.csv", RECORDS), "--evidence", "dob", "--right-evidence", "born")
    assert [row["right_row"] for row in rows(result.stdout)] == ["2"]


def test_evaluate_measures_with_the_evidence(run, write):
    lines = zip(["person", "a", "a", "b"], RECORDS.splitlines(), strict=True)
    file = write("labelled.csv", "\n".join(map(",".join, lines)))
    by_name, by_all = (
        rows(run("evaluate", file, *options).stdout)[-1]["f1"]
        for options in ([], ["--evidence", "born", "--evidence", "pass:no"])
    )
    assert (float(by_name), float(by_all)) == (0, 1)
