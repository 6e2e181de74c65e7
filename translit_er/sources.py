"""Where the SQL is, and the C that the PostgreSQL extension is built from."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_COPIES = _PACKAGE / "_sources"

# setup.py copies them into a wheel. An editable install reads the checkout's own.
_ROOT = _COPIES if _COPIES.is_dir() else _PACKAGE.parent

CSRC = _ROOT / "csrc"
SQL = _ROOT / "sql"
