"""A generator and its file. See docs/reference/model-format.md."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeAlias

from translit_er.errors import InputError, ModelError
from translit_er.files import StrPath, replacing
from translit_er.generate.language import NATIVE, Language
from translit_er.generate.packing import pack_language, unpack_language
from translit_er.generate.text import script_of_letter
from translit_er.generate.writer import Writer
from translit_er.kernel import container
from translit_er.kernel.model import SHIPPED_MODEL

SHIPPED_GENERATOR = SHIPPED_MODEL.with_name("spellings.model")

_FORMAT = container.Format(b"TRSPELLS", 1)
_LANGUAGE = b"LANG"
_MISFIT = "its sections do not fit together"


class Summary(NamedTuple):
    """Enough of a language to tell which one a name is in, without unpacking any."""

    code: str
    scripts: list[str]
    letter_counts: dict[str, int]


class Contents:
    """A checked file. A language is unpacked, and its models are built, on first use."""

    def __init__(self, file: bytes, source: str) -> None:
        self.file, self._failure = file, f"cannot load the generator {source}"
        if fault := container.fault_of(file, _FORMAT):
            raise ModelError(f"{self._failure}: {fault}")
        self._sections = container.unpack(file)
        try:
            listed = json.loads(self._sections[container.ABOUT])["languages"]
            self.summaries = {each["code"]: Summary(**each) for each in listed}
        except (KeyError, TypeError, ValueError) as error:
            raise ModelError(f"{self._failure}: {_MISFIT}") from error
        self._languages: dict[str, Language] = {}
        self._writers: dict[tuple[str, int], Writer] = {}

    def language(self, code: str) -> Language:
        if code not in self._languages:
            section = self._sections.get((_LANGUAGE, list(self.summaries).index(code)), b"")
            try:
                self._languages[code] = unpack_language(section)
            except ValueError as error:
                raise ModelError(f"{self._failure}: {_MISFIT}") from error
        return self._languages[code]

    def writer(self, code: str, to: int) -> Writer:
        if (code, to) not in self._writers:
            self._writers[code, to] = Writer(self.language(code), to)
        return self._writers[code, to]


class Generator:
    """What `transliterate` has learned. Get one from `Generator.load`, `train_generator` or `adapt`."""

    def __init__(self, _contents: Contents, /) -> None:
        if not isinstance(_contents, Contents):
            raise TypeError("open a generator's file with Generator.load(path)")
        self._contents = _contents

    @classmethod
    def load(cls, path: StrPath) -> Generator:
        """Reads a generator's file and checks that it is whole."""
        try:
            file = Path(path).read_bytes()
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise ModelError(f"cannot load the generator {os.fspath(path)}: {cause}") from error
        return cls(Contents(file, os.fspath(path)))

    def save(self, path: StrPath) -> None:
        """Writes the generator, whole or not at all."""
        with replacing(path) as file:
            file.write(self._contents.file)

    @property
    def languages(self) -> list[str]:
        """The codes of the languages that it writes, and reads into Latin."""
        return list(self._contents.summaries)

    def __reduce__(self) -> tuple[object, ...]:
        return _from_bytes, (self._contents.file,)


GeneratorChoice: TypeAlias = Generator | StrPath | None


def _from_bytes(file: bytes) -> Generator:
    return Generator(Contents(file, "in memory"))


def generator_of(languages: Mapping[str, Language]) -> Generator:
    sections, summaries = {}, []
    for number, (code, language) in enumerate(sorted(languages.items())):
        counts = language.letter_counts(NATIVE)
        scripts = sorted(set(filter(None, map(script_of_letter, counts))))
        summaries.append(Summary(code, scripts, counts)._asdict())
        sections[_LANGUAGE, number] = pack_language(language)
    sections[container.ABOUT] = json.dumps({"languages": summaries}, ensure_ascii=False).encode()
    return _from_bytes(container.pack(sections, _FORMAT))


@cache
def _shipped() -> Generator:
    return Generator.load(SHIPPED_GENERATOR)


def contents_of(choice: GeneratorChoice) -> Contents:
    """What `model=` means in generation: a generator, the path of one, or the shipped one."""
    if choice is None:
        choice = _shipped()
    elif isinstance(choice, str | os.PathLike):
        choice = Generator.load(choice)
    elif not isinstance(choice, Generator):
        raise InputError(f"the model must be a Generator or the path of one, not a {type(choice).__name__}")
    return choice._contents
