"""Creates a store's tables, and reads and writes what it says of itself."""

import re
from dataclasses import astuple

from translit_er.errors import StoreError
from translit_er.kernel.identity import identity
from translit_er.kernel.model import Model, model_bytes, model_from_bytes, shipped_model
from translit_er.store import migrations
from translit_er.store.backend import Transaction
from translit_er.store.rows import Settings, columns_of

FORMAT = 2
NO_MODEL = ""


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
    # An older format lacks the last columns.
    return Settings(*transaction.fetch(f"SELECT * FROM {Settings.table}")[0][: len(columns_of(Settings))])


def write_settings(transaction: Transaction, settings: Settings) -> None:
    transaction.run(f"DELETE FROM {Settings.table}")
    transaction.insert(Settings.table, columns_of(Settings), [astuple(settings)])


def create(transaction: Transaction, place: str) -> Settings:
    script = "".join(migrations.script(transaction.dialect, step) for step in range(1, FORMAT + 1))
    if taken := transaction.table_names() & set(re.findall(r"CREATE (?:TABLE|VIEW) (\w+)", script)):
        raise StoreError(
            f'the schema in {place} has a table "{min(taken)}" of its own. Choose another schema.'
        )
    transaction.create_schema()
    transaction.run(script)
    return Settings(FORMAT, NO_MODEL)


def upgrade(transaction: Transaction, place: str) -> int | None:
    """Brings an older store to today's format, and returns the format that it had."""
    settings = read_settings(transaction, place)
    if not settings or settings.format == FORMAT:
        return None
    if not transaction.may_alter(Settings.table):
        raise StoreError(
            f"the store in {place} has format {settings.format}, and only the owner of its tables can"
            f" bring it to format {FORMAT}: permission denied. Have that role run the next ingest."
        )
    migrations.migrate(transaction, settings.format, FORMAT)
    return settings.format


def read_model(transaction: Transaction) -> Model:
    own = transaction.fetch("SELECT content FROM own_model")
    return model_from_bytes(own[0][0]) if own else shipped_model()


def write_model(transaction: Transaction, settings: Settings, model: Model) -> None:
    """A user's model is kept in the store, so that no later command has to name it."""
    settings.model = identity(model)
    transaction.run("DELETE FROM own_model")
    if settings.model != identity(shipped_model()):
        transaction.insert("own_model", {"content": bytes}, [(model_bytes(model),)])
