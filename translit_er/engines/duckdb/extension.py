"""The native extension: loading it with a model, and packing it with one."""

import ctypes
import struct
import warnings
from pathlib import Path

import duckdb

from translit_er.engines.duckdb import macros
from translit_er.kernel.identity import identity
from translit_er.kernel.model import Model, model_bytes, place_in_memory

FILE = Path(__file__).with_name("translit_er.duckdb_extension")

# csrc/bindings/duckdb/source.c reads this layout.
_FOOTER_SIZE = 512
_LABEL = struct.Struct("<QQ8s")
_LABEL_MAGIC = b"TERMODEL"

_lent: dict[str, Model] = {}


def literal(path: Path) -> str:
    """LOAD and INSTALL take no parameters."""
    return "'" + str(path).replace("'", "''") + "'"


def is_on(connection: duckdb.DuckDBPyConnection, setting: str) -> bool:
    # Passing a parameter would make DuckDB import pandas.
    return bool(connection.execute(f"SELECT current_setting('{setting}')").fetchall()[0][0])


def _for_good(model: Model) -> Model:
    """A database reads the model's own memory, and may do so even while Python exits."""
    if identity(model) not in _lent:
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(_lent.setdefault(identity(model), model)))
    return _lent[identity(model)]


def _load_with(connection: duckdb.DuckDBPyConnection, model: Model) -> None:
    # DuckDB opens the same file, and so gets this very instance of the library.
    lend = ctypes.CDLL(str(FILE)).translit_er_lend_model
    lend.argtypes, lend.restype = [ctypes.c_void_p, ctypes.c_size_t], None
    try:
        lend(*place_in_memory(_for_good(model)))
        connection.execute(f"LOAD {literal(FILE)}")
    finally:
        lend(None, 0)


def load(connection: duckdb.DuckDBPyConnection, model: Model) -> bool:
    """False if the database does not take the extension. For one thread at a time."""
    if not all(is_on(connection, name) for name in ("allow_unsigned_extensions", "enable_external_access")):
        return False
    try:
        _load_with(connection, model)
    except (OSError, duckdb.Error) as error:
        cause = str(error).partition("\n")[0]
        message = f"using the slower Arrow UDFs, as the DuckDB extension did not load: {cause}"
        warnings.warn(message, RuntimeWarning, stacklevel=5)
        return False
    return True


def packed(model: Model) -> bytes:
    """An extension file that holds its model and the macros, and so needs no Python."""
    built, content = FILE.read_bytes(), model_bytes(model)
    script = macros.for_any_client().encode()
    library, footer = built[:-_FOOTER_SIZE], built[-_FOOTER_SIZE:]
    return b"".join([library, script, content, _LABEL.pack(len(script), len(content), _LABEL_MAGIC), footer])
