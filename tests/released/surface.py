"""Lists all that is public. `python -m tests.released.surface` writes the listing anew."""

import ast
import inspect
import re
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import get_args, get_type_hints

import click

import translit_er as te
from translit_er.cli import cli

LISTING = Path(__file__).with_suffix(".txt")

_ROOT = Path(__file__).parents[2]
_PROTOCOLS = {"__enter__", "__exit__", "__reduce__", "__str__"}


def _is_ours(value):
    return inspect.isclass(value) and value.__module__.startswith("translit_er.")


def _parameters(name, function):
    listed = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    for place, each in enumerate(listed, 1):
        if not each.name.startswith("_"):
            where = "" if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) else f", place {place}"
            default = "" if each.default is each.empty else f", default {each.default!r}"
            yield f"{name}({each.name}): {each.kind.description}{where}{default}"


def _classes_in(hint):
    if _is_ours(hint):
        yield hint
    for each in get_args(hint):
        yield from _classes_in(each)


def _fields(name, record):
    """A record is for reading, so its constructor is not listed. The records within it are."""
    hints = get_type_hints(record)
    for field in fields(record):
        if not field.name.startswith("_"):
            yield f"{name}.{field.name}: attribute"
            for inner in _classes_in(hints[field.name]):
                yield from _members(f"{name}.{field.name}[]", inner)


def _members(name, kind):
    if is_dataclass(kind):
        yield from _fields(name, kind)
    elif inspect.isfunction(kind.__init__):
        yield from _parameters(name, kind.__init__)
    for owner in filter(_is_ours, kind.__mro__):
        of_instances = re.findall(r"\bself\.([a-z]\w*)", inspect.getsource(owner))
        for member in {*vars(owner), *of_instances}:
            if member in _PROTOCOLS or not member.startswith("_"):
                is_method = callable(value := getattr(kind, member, None))
                yield f"{name}.{member}: {'method' if is_method else 'attribute'}"
                yield from _parameters(f"{name}.{member}", value) if is_method else ()


def _python(name, value):
    if inspect.ismodule(value):
        yield f"{name}: module"
        for member in value.__all__:
            yield from _python(f"{name}.{member}", getattr(value, member))
    elif inspect.isclass(value):
        yield f"{name}: class"
        yield from (f"{name}: subclass of {base.__name__}" for base in value.__mro__[1:-1])
        yield from _members(name, value)
    elif callable(value):
        yield f"{name}: function"
        yield from _parameters(name, value)
    else:
        yield f"{name}: constant"


def _traits(parameter):
    if getattr(parameter, "is_flag", False):
        return "switch"
    default = parameter.to_info_dict()["default"]
    traits = [
        {1: "one value", -1: "any number of values"}.get(parameter.nargs, f"{parameter.nargs} values"),
        parameter.multiple and "repeatable",
        parameter.required and "required",
        default is not None and f"default {default!r}",
    ]
    return ", ".join(filter(None, traits))


def _commands(name, command):
    yield f"{name}: command"
    arguments = [each for each in command.params if isinstance(each, click.Argument)]
    for place, argument in enumerate(arguments, 1):
        yield f"{name} <{place}>: {_traits(argument)}"
    for option in (each for each in command.params if isinstance(each, click.Option)):
        for flag in option.opts + option.secondary_opts:
            yield f"{name} {flag}: {_traits(option)}"
            yield from (f"{name} {flag} {each}: choice" for each in getattr(option.type, "choices", ()))
        if option.envvar:
            yield f"{name} ${option.envvar}: stands for {option.opts[-1]}"
    for word, inner in getattr(command, "commands", {}).items():
        yield from _commands(f"{name} {word}", inner)


def _duckdb():
    with te.duckdb.connect() as connection:
        functions = connection.execute(
            "SELECT function_name, if(return_type IS NULL, parameters, parameter_types),"
            " coalesce(return_type, 'table') FROM duckdb_functions()"
            " WHERE starts_with(function_name, 'translit_')"
        ).fetchall()
    for name, parameters, result in functions:
        if result == "table":
            yield from (f"DuckDB {name}: parameter {each}" for each in parameters)
        else:
            yield f"DuckDB {name}({', '.join(parameters)}): {result}"


def _postgres():
    """A function without a comment only serves the operator or the index."""
    script = "".join(path.read_text(encoding="utf-8") for path in _ROOT.glob("sql/translit_er--*.sql"))
    for name, parameters, result in re.findall(r"FUNCTION (\w+)\(([^)]*)\)\s+RETURNS (.+)", script):
        if f"COMMENT ON FUNCTION {name}(" in script:
            yield f"PostgreSQL {name}({parameters}): {result}"
    for kind, name in re.findall(r"CREATE (OPERATOR(?: CLASS)?) (\S+)", script):
        yield f"PostgreSQL {name}: {kind.lower()}"
    module = (_ROOT / "csrc/bindings/postgres/module.c").read_text(encoding="utf-8")
    yield from (f"PostgreSQL {name}: setting" for name in re.findall(r'DefineCustom\w+\("(.+?)"', module))


def _spark():
    """From the source, which needs pyspark to be imported."""
    source = (_ROOT / "translit_er/engines/spark/functions.py").read_text(encoding="utf-8")
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.FunctionDef) and node.name.startswith("translit_"):
            names = [each.arg for each in node.args.args]
            for count in range(len(names) - len(node.args.defaults), len(names) + 1):
                yield f"Spark {node.name}({', '.join(names[:count])}): function"


def surface():
    return {*_python("translit_er", te), *_commands("translit-er", cli), *_duckdb(), *_postgres(), *_spark()}


if __name__ == "__main__":
    listed = surface() | set(LISTING.read_text(encoding="utf-8").splitlines())
    LISTING.write_text("".join(f"{line}\n" for line in sorted(listed)), encoding="utf-8")
