"""A run's summary in words."""

from typing import Any

_SINGULARS = {
    "companies": "company",
    "ships": "ship",
    "other entries": "other entry",
    "persons": "person",
    "names": "name",
}


def _counted(count: int, things: str) -> str:
    return f"{count:,} {_SINGULARS.get(things, things) if count == 1 else things}"


def description_of(listing: dict[str, Any]) -> str:
    """For one of the summary's lists."""
    size = " with ".join(_counted(listing[things], things) for things in ("persons", "names"))
    others = ", ".join(_counted(count, things) for things, count in listing["left_out"].items())
    left_out = f" Left out, since only persons are screened: {others}." if others else ""
    return f"{' with '.join(listing['sha256'])}: {listing['layout']}, {size}.{left_out}"
