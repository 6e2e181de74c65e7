import pytest

from tests.released.surface import LISTING, surface

LISTED = set(LISTING.read_text(encoding="utf-8").splitlines())


@pytest.fixture(scope="module")
def public():
    return surface()


def test_nothing_public_is_gone_or_changed(public):
    """What was required may become optional."""
    gone = sorted(each for each in LISTED - public if each.removesuffix(", required") not in public)
    assert not gone, "\n".join(["Users rely on these, once they are released:", *gone])


def test_nothing_becomes_public_unlisted(public):
    new = sorted(public - LISTED)
    assert not new, "\n".join(["Hide these, or list them with `python -m tests.released.surface`:", *new])
