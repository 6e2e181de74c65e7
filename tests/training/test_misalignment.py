import pytest

import translit_er as te
from tests.invented import glagolitic, latin, persons

TAUGHT = persons(200, seed=0)


@pytest.mark.parametrize("options", [{}, {"method": "mdl"}, {"base": "shipped"}])
def test_columns_that_are_out_of_step_are_refused(options):
    table = {"a": list(map(latin, TAUGHT[1:])), "b": list(map(glagolitic, TAUGHT[:-1]))}
    with pytest.raises(te.InputError, match="the columns a and b seem misaligned"):
        te.train(table, **options)


def test_a_column_with_the_family_name_first_is_in_step():
    table = {"a": list(map(latin, TAUGHT)), "b": [glagolitic(words[::-1]) for words in TAUGHT]}
    assert "Glagolitic" in te.train(table).scripts
