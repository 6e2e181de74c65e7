"""Cross-script person-name matching and entity resolution.

Only the names in `__all__` are public. Those that need Arrow or DuckDB load on first use, so that a
first `sim` is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from translit_er.compare.explanation import Explanation
from translit_er.compare.functions import distance, explain, sim, weight
from translit_er.errors import (
    Error,
    InputError,
    InputWarning,
    LongNameWarning,
    ModelError,
    StoreBusyError,
    StoreError,
    UnknownCharacterWarning,
)
from translit_er.kernel.model import Model

if TYPE_CHECKING:
    from translit_er import duckdb, spark
    from translit_er.generate.generator import Generator
    from translit_er.generate.learn.sideways import adapt
    from translit_er.generate.learn.training import train_generator
    from translit_er.generate.transliteration import Spelling, transliterate
    from translit_er.linkage.golden import golden_records
    from translit_er.linkage.resolver import Resolver
    from translit_er.mining.pipeline import mine
    from translit_er.origins.ranking import Origin, origin
    from translit_er.screening.watchlist import Watchlist
    from translit_er.store.person_store import PersonStore
    from translit_er.store.runs import Run
    from translit_er.training.training import train

__all__ = [
    "Error",
    "Explanation",
    "Generator",
    "InputError",
    "InputWarning",
    "LongNameWarning",
    "Model",
    "ModelError",
    "Origin",
    "PersonStore",
    "Resolver",
    "Run",
    "Spelling",
    "StoreBusyError",
    "StoreError",
    "UnknownCharacterWarning",
    "Watchlist",
    "adapt",
    "distance",
    "duckdb",
    "explain",
    "golden_records",
    "mine",
    "origin",
    "sim",
    "spark",
    "train",
    "train_generator",
    "transliterate",
    "weight",
]

_HOMES = {
    "Generator": "generate.generator",
    "Origin": "origins.ranking",
    "Spelling": "generate.transliteration",
    "adapt": "generate.learn.sideways",
    "train_generator": "generate.learn.training",
    "transliterate": "generate.transliteration",
    "PersonStore": "store.person_store",
    "Run": "store.runs",
    "golden_records": "linkage.golden",
    "Resolver": "linkage.resolver",
    "Watchlist": "screening.watchlist",
    "mine": "mining.pipeline",
    "origin": "origins.ranking",
    "train": "training.training",
}
_MODULES = {"duckdb", "spark"}


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"{__name__}.{name}")
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
