import pytest

import translit_er as te
from tests.generate.support import pairs_of
from tests.invented import glagolitic, persons


@pytest.fixture(scope="session")
def generator():
    """Knows Glagolitic, from enough words to have a network."""
    return te.train_generator(pairs_of(persons(600, seed=0), glagolitic), "cu")
