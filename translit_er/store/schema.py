"""Creates a store's tables, and reads and writes what it says of itself."""

import re
from dataclasses import astuple

from translit_er.errors import StoreError
from translit_er.kernel.identity import identity
from translit_er.kernel.model import Model, model_bytes, model_from_bytes, shipped_model
from translit_er.sources import SQL
from translit_er.store.backend import Transaction, listed
from translit_er.store.rows import Settings, columns_of

FORMAT = 1
NO_MODEL = ""

_SCRIPTS = SQL / "store"


def read_settings(transaction: Transaction, place: str) -> Settings | None:
    """None where there is no store. The format is read alone, since a later one may have other columns."""
    if Settings.table not in transaction.table_names():
        return None
    formats = transaction.fetch(f"SELECT format FROM {Settings.table}")
    if len(formats) != 1:
        raise StoreError(
            f"the store in {place} is damaged: {Settings.table} has {len(formats)} rows, not one"
        )
    if formats[0][0] > FORMAT:
        raise StoreError(
            f"the store in {place} has format {formats[0][0]}, and this translit_er knows formats up to"
            f" {FORMAT}. Upgrade translit_er."
        )
    return Settings(*transaction.fetch(f"SELECT {listed(columns_of(Settings))} FROM {Settings.table}")[0])


def write_settings(transaction: Transaction, settings: Settings) -> None:
    transaction.run(f"DELETE FROM {Settings.table}")
    transaction.insert(Settings.table, columns_of(Settings), [astuple(settings)])


def create(transaction: Transaction, place: str) -> Settings:
    files = [f"{FORMAT}.sql", f"{FORMAT}.{transaction.dialect}.sql"]
    script = "".join((_SCRIPTS / name).read_text(encoding="utf-8") for name in files)
    if taken := transaction.table_names() & set(re.findall(r"CREATE (?:TABLE|VIEW) (\w+)", script)):
        raise StoreError(
            f'the schema in {place} has a table "{min(taken)}" of its own. Choose another schema.'
        )
    transaction.create_schema()
    transaction.run(script)
    return Settings(FORMAT, NO_MODEL)


def read_model(transaction: Transaction) -> Model:
    own = transaction.fetch("SELECT content FROM own_model")
    return model_from_bytes(own[0][0]) if own else shipped_model()


def write_model(transaction: Transaction, settings: Settings, model: Model) -> None:
    """A user's model is kept in the store, so that no later command has to name it."""
    settings.model = identity(model)
    transaction.run("DELETE FROM own_model")
    if settings.model != identity(shipped_model()):
        transaction.insert("own_model", {"content": bytes}, [(model_bytes(model),)])
