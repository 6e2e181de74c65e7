from tests.store.conftest import db, new_db, new_postgres

__all__ = ["db", "new_db", "new_postgres"]
