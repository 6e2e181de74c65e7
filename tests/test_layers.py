import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).parent.parent / "translit_er"
CSRC = PACKAGE.with_name("csrc")

# From the top. A part imports only from the rows below its own.
LAYERS = [
    ["__main__"],
    ["cli"],
    ["__init__", "database", "report"],
    ["screening", "store"],
    ["duckdb", "spark"],
    ["engines", "io", "generate", "mining"],
    ["linkage", "origins"],
    ["training"],
    ["compare"],
    ["columns"],
    ["kernel"],
    ["errors", "files", "graph", "sources"],
]
DEPTH = {part: depth for depth, parts in enumerate(LAYERS) for part in parts}
FILES = {
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
}


def part_of(module):
    return [*module.split("."), "__init__"][1]


def imports_of(module):
    """The package's modules that it imports, also within a function or only for types."""
    for node in ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (each.name for each in node.names if each.name in FILES)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            if node.module in FILES:
                names = (f"{node.module}.{each.name}" for each in node.names)
                yield from (name if name in FILES else node.module for name in names)


def test_every_part_has_a_layer():
    assert set(map(part_of, FILES)) == set(DEPTH)


def test_imports_point_down():
    faults = {
        f"{module} imports {other}"
        for module in FILES
        for other in imports_of(module)
        if part_of(other) != part_of(module) and DEPTH[part_of(other)] <= DEPTH[part_of(module)]
    }
    assert faults == set()


def test_no_modules_import_each_other_in_a_circle():
    TopologicalSorter({module: set(imports_of(module)) for module in FILES}).prepare()


def includes():
    """Each C file with the kernel's headers that it includes, as paths from csrc/."""
    for path in CSRC.rglob("*.[ch]"):
        named = re.findall(r'^#include "(.+)"', path.read_text(encoding="utf-8"), re.MULTILINE)
        yield path.relative_to(CSRC), [Path(each) for each in named if (CSRC / each).exists()]


def test_a_c_folder_includes_only_from_those_listed_before_it():
    listed = re.findall(r"([\w/]+)/\*\.c", (CSRC / "sources.mk").read_text(encoding="utf-8"))
    place = {Path(folder): at for at, folder in enumerate([".", *listed])}
    faults = [
        f"{file} includes {header}"
        for file, headers in includes()
        for header in headers
        if place[header.parent] > place[file.parent]
    ]
    assert faults == []


def test_no_c_modules_include_each_other_in_a_circle():
    modules = {}
    for file, headers in includes():
        module = file.with_suffix("")
        modules.setdefault(module, set()).update({each.with_suffix("") for each in headers} - {module})
    TopologicalSorter(modules).prepare()
