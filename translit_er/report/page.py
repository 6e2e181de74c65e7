"""Puts the content, the style and the scripts into one HTML file."""

import base64
import hashlib
from importlib.resources import files
from string import Template
from typing import Any

from translit_er.store.records import to_json

# They share one scope, and each uses only those before it.
_SCRIPTS = {
    "persons": [
        "dom",
        "saving",
        "summary",
        "histogram",
        "persons",
        "alignment",
        "evidence",
        "verdicts",
        "pairs",
        "main",
    ],
    "alerts": ["dom", "saving", "decisions", "alerts"],
}


def _asset(name: str) -> str:
    return (files("translit_er.report") / "assets" / name).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    return base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def page_of(kind: str, content: dict[str, Any], judged: list[Any]) -> bytes:
    """Users' text is only in the JSON, and that holds no "<" that could end its element.

    Pages with the same items to be `judged` share a reviewer's unsaved work.
    """
    style, script = _asset("page.css"), "\n".join(_asset(f"{name}.js") for name in _SCRIPTS[kind])
    identity = _digest(to_json(judged))
    page = Template(_asset("page.html")).substitute(
        main=_asset(f"{kind}.html"),
        style=style,
        style_digest=_digest(style),
        script=script,
        script_digest=_digest(script),
        content=to_json(content | {"identity": identity}).replace("<", r"\u003c"),
    )
    # A file's name may hold bytes that are no text.
    return page.encode(errors="replace")
