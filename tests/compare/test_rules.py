"""Rules that stand beside the networks. Invented and model-labelled."""

import pytest

import translit_er as te


@pytest.mark.parametrize(
    ("wife", "husband"),
    [("Mrs. John Pemberton", "John Pemberton"), ("Mme Pierre Delcourt", "Pierre Delcourt")],
)
def test_a_wife_who_goes_by_her_husbands_name_is_not_her_husband(wife, husband):
    assert te.sim(wife, husband) == te.sim(husband, wife) == 0
    assert te.sim(wife, f"{wife} OBE") >= 0.8


def test_a_womans_title_before_her_own_name_changes_nothing():
    assert te.sim("Mrs. Harriet Pemberton", "Harriet Pemberton") >= 0.8
    assert te.sim("Mme THOMAS Sophie", "Sophie Thomas") >= 0.8


@pytest.mark.parametrize("other", ["Unknown", "Harriet Pemberton"])
def test_a_placeholder_is_no_evidence_either_way(other):
    assert te.weight("Unknown", other) == 0


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("王明胜", "王胜明"),
        ("Pemberton HL", "Pemberton LH"),
        ("W. J. Chakalamba", "W. J. Chawalala"),
        ("何华", "何映华"),
        ("Trần Đức Thắng", "Trần Thắng"),
    ],
)
def test_parts_too_short_for_a_slip_must_be_equal_and_hide_no_other_name(a, b):
    assert te.sim(a, b) < 0.8
