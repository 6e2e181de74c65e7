"""The docs' examples run, and their links lead somewhere."""

import re
import shlex

import click
import pyarrow as pa
import pytest

import translit_er as te
from tests.invented import glagolitic, latin, persons
from tests.io.support import as_bytes, workbook
from tests.mining.test_mining import SEEDS, TEXT
from tests.pages import PAGES, ROOT, blocks, fenced, run_in_shell, text_of
from translit_er.cli import cli
from translit_er.io.read import read_table
from translit_er.io.write import write_table

# Run beside the tests of their database.
ELSEWHERE = {
    "docs/guide/duckdb.md": {"python", "sh", "sql"},
    "docs/guide/nightly.md": {"sh"},
    "docs/guide/postgres.md": {"sql"},
    "docs/guide/spark.md": {"python"},
    "docs/guide/splink.md": {"python"},
    "docs/guide/store.md": {"python"},
    "docs/guide/upgrading.md": {"sql"},
    "docs/reference/store-tables.md": {"sql"},
}
# These set up a machine, so they are only checked for their targets and options.
SETTING_UP = re.compile(r"^(make|pip|sudo|python3 -m venv|\. ) ?.*\n", re.MULTILINE)

ARAB_NAMES = {
    "Hassan Abdallah": "חסן עבדאללה",
    "Ahmad Mahmoud": "אחמד מחמוד",
    "Ali Hussein": "עלי חוסיין",
    "Omar Khaled": "עומר חאלד",
    "Said Saleh": "סעיד סאלח",
    "Fatima Jamal": "פאטמה ג'מאל",
    "Ibrahim Yusuf": "אבראהים יוסף",
    "Karim Nasser": "כרים נאסר",
    "Samir Hamad": "סמיר חמד",
    "Walid Issa": "וליד עיסא",
    "Adel Mansour": "עאדל מנסור",
}


def pages_with(language):
    return [page for page in PAGES if language in dict(fenced(page)).keys() - ELSEWHERE.get(page, set())]


def pairs(count, seed):
    people = persons(count, seed)
    return pa.table({"latin": list(map(latin, people)), "other": list(map(glagolitic, people))})


@pytest.fixture
def folder(tmp_path):
    """The files that the examples name. Glagolitic stands in for a script that the model lacks."""
    figures = read_table(ROOT / "examples/public_figures.csv")
    people = figures.append_column("full_name", figures["name"])
    tables = {
        **dict.fromkeys(["people.csv", "today.csv", "watchlist.csv", "customers.parquet"], people),
        **dict.fromkeys(["pairs.csv", "lao_pairs.csv"], pairs(150, seed=0)),
        "held_out.csv": pairs(20, seed=1),
        "news.csv": TEXT.rename_columns(["english", "amharic"]),
        "seeds.csv": SEEDS,
        "arabic_in_latin.csv": pa.table({"name": list(ARAB_NAMES)}),
        "arabic_in_hebrew.csv": pa.table({"name": list(ARAB_NAMES.values())}),
    }
    for name, table in tables.items():
        write_table(table, tmp_path / name)
    texts = {
        "news.en.txt": "\n".join(TEXT["en"].to_pylist()).encode(),
        "news.am.txt": "\n".join(TEXT["gl"].to_pylist()).encode(),
        "export.xlsx": as_bytes(workbook(Customers=[["First name", "Surname"], ["Marie", "Curie"]])),
        "legacy.csv": "name;born\nМария Кюри;1867\n".encode("cp1251"),
        "verdicts.csv": b"verdict,left_name,right_name\ndifferent,Marie Curie,Pierre Curie\n",
    }
    for name, content in texts.items():
        (tmp_path / name).write_bytes(content)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    return tmp_path


def test_every_example_is_of_a_kind_that_is_run():
    kinds = {
        (page, kind) for page in PAGES for kind, _ in fenced(page) if kind not in ELSEWHERE.get(page, ())
    }
    assert {(page, kind) for page, kind in kinds if kind not in ("python", "sh", "console")} == set()


@pytest.mark.parametrize("page", pages_with("python"))
def test_the_python_examples_hold(page):
    for example in blocks(page, "python"):
        exec(example, {})


@pytest.mark.parametrize("page", pages_with("sh"))
def test_the_commands_run(page, folder):
    script = "".join(blocks(page, "sh"))
    for target in re.findall(r"^(?:sudo )?make ([\w-]+)", script, re.MULTILINE):
        assert f"\n{target}:" in text_of("Makefile")
    for arguments in re.findall(
        r'^sudo "\$\(command -v translit-er\)" install postgres(.*)', script, re.MULTILINE
    ):
        cli.commands["install"].commands["postgres"].make_context("postgres", shlex.split(arguments))
    run_in_shell(SETTING_UP.sub("", script), folder)


@pytest.mark.parametrize("page", pages_with("console"))
def test_the_commands_print_what_is_shown(page, folder):
    for command, shown in re.findall(
        r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks(page, "console")), re.MULTILINE
    ):
        assert run_in_shell(command, folder).stdout == shown


def pairs_under(heading):
    """The two names of each row, in the tables whose last column has this heading."""
    tables = re.findall(rf"\| {heading} \|\n((?:\|.*\n)+)", text_of("docs/reference/fields.md"))
    return re.findall(r"\| `(.*)` \| `(.*)` \|$", "".join(tables), re.MULTILINE)


def test_the_fields_in_the_tables_are_read_as_shown():
    matching, vetoed = pairs_under("Matches"), pairs_under("Does not match")
    assert matching and vetoed
    assert [pair for pair in matching if te.sim(*pair) < 0.8] == []
    assert [pair for pair in vetoed if not te.explain(*pair).veto] == []


def options_of(command):
    yield from (each.opts for each in command.params if isinstance(each, click.Option))
    for inner in getattr(command, "commands", {}).values():
        yield from options_of(inner)


def test_the_docs_name_every_option():
    named = set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", "".join(map(text_of, PAGES))))
    named |= {flag.replace("--", "--right-") for flag in named}
    assert {flags[-1] for flags in options_of(cli) if named.isdisjoint(flags)} == set()


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    links = [
        ((ROOT / page).parent / file if file else ROOT / page, heading)
        for page in PAGES
        for file, heading in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text_of(page))
    ]
    assert links
    assert [(file, at) for file, at in links if not file.exists() or (at and at not in anchors(file))] == []


def test_every_path_in_the_repository_that_is_named_exists():
    text = "".join(map(text_of, PAGES))
    named = re.findall(r"`((?:csrc|translit_er|tests|tools|benchmarks|sql)/[\w./-]*)`", text)
    assert named
    assert {path for path in named if not (ROOT / path).exists()} == set()


def test_the_map_of_the_code_names_every_folder():
    page = text_of("docs/internals/code-map.md")
    folders = {path.parent.relative_to(ROOT / "csrc").as_posix() for path in ROOT.glob("csrc/*/**/*.c")}
    folders |= {path.parent.name for path in ROOT.glob("translit_er/*/__init__.py")}
    assert {folder for folder in folders if f"`{folder}`" not in page} == set()


def test_the_readme_lists_every_page():
    assert [page for page in PAGES[1:] if f"({page})" not in text_of("README.md")] == []
