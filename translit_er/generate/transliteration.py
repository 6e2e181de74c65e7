"""`transliterate`, for a name or a column of them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, NamedTuple, overload

import numpy as np
import pyarrow as pa

from translit_er.columns.arrow import as_text, warn_of_long_names
from translit_er.compare.functions import is_single, unwrapped
from translit_er.errors import InputError
from translit_er.generate.alphabet import Unknown
from translit_er.generate.codes import LATIN_CODE, LanguageGuesser, language_code, scripts_of_language
from translit_er.generate.generator import Contents, GeneratorChoice, contents_of
from translit_er.generate.language import LATIN, NATIVE, NO_ORIGIN, Style
from translit_er.generate.lexicon import Lexicon
from translit_er.generate.lists import names_in
from translit_er.generate.origins import classified, named_origin
from translit_er.generate.runs import runs_of
from translit_er.generate.speller import Ranked
from translit_er.generate.style import gap_in
from translit_er.generate.text import Parts, is_ordinal, parts_of, script_of_letter, scripts_in, scripts_of
from translit_er.generate.writer import Writer, best
from translit_er.kernel.scalar import MAX_CHARACTERS, encoded

MOST_SPELLINGS = 100

_PIVOTS = 4
_SPELLINGS = pa.list_(pa.struct([("text", pa.string()), ("score", pa.float64())]))


@dataclass(frozen=True)
class Spelling:
    """A name in another script, and its chance among the spellings that the search found."""

    text: str
    score: float


class _Run(NamedTuple):
    """A name, or as much of one as is in one script. Only such a part comes with an origin."""

    text: str
    origin: str


@dataclass
class _Request:
    contents: Contents
    to: str
    n: int
    source: str | None
    origin: str | None
    known_names: list[str] | None
    unknown: Unknown = field(default_factory=Unknown)

    def _lexicon(self, writer: Writer) -> Lexicon | None:
        return Lexicon(self.known_names, writer.language, writer.to) if self.known_names else None

    def _write(
        self, writer: Writer, names: Sequence[str], origins: Sequence[str], most: int, lexicon: Lexicon | None
    ) -> list[Ranked]:
        """A language that has no origins of its own, or is adapted to one, takes no notice of them."""
        rows_of: dict[str, list[int]] = defaultdict(list)
        for row, origin in enumerate(origins):
            rows_of[origin if writer.language.has_origins else NO_ORIGIN].append(row)
        results: dict[int, Ranked] = {}
        for origin, rows in rows_of.items():
            spelled = writer.write([names[row] for row in rows], origin, most, lexicon, self.unknown)
            results.update(zip(rows, spelled, strict=True))
        return [results[row] for row in range(len(names))]

    def _from_language(self, source: str, names: list[str], hints: list[str]) -> list[Ranked]:
        """Between two languages, a name goes through its likeliest Latin spellings."""
        steps = [(source, LATIN), (self.to, NATIVE)]
        *first, last = (self.contents.writer(code, side) for code, side in steps if code != LATIN_CODE)
        needs_origins = self.origin is None and any(each.language.has_origins for each in (*first, last))
        origins = (
            classified(names, (*first, last)[0]) if needs_origins else [self.origin or NO_ORIGIN] * len(names)
        )
        origins = [hint or origin for hint, origin in zip(hints, origins, strict=True)]
        if not first:
            return self._write(last, names, origins, self.n, self._lexicon(last))
        pivots = self._write(first[0], names, origins, _PIVOTS, None)
        texts = [text for ranked in pivots for text, _ in ranked]
        origins = [origin for ranked, origin in zip(pivots, origins, strict=True) for _ in ranked]
        spelled = iter(self._write(last, texts, origins, self.n + _PIVOTS, self._lexicon(last)))
        return [
            best(((text, x * y) for _, x in ranked for text, y in next(spelled)), self.n) for ranked in pivots
        ]

    def _spell_runs(self, runs: list[_Run]) -> dict[_Run, Ranked]:
        """Runs that have no letters, or none of a known script, are left out."""
        guesser, by_source, results = LanguageGuesser(self.contents), defaultdict(list), {}
        written_as_asked = scripts_of_language(self.to, self.contents)
        read_as_asked = scripts_of_language(self.source, self.contents) if self.source else []
        for run, script in zip(runs, scripts_of([run.text for run in runs]), strict=True):
            if script is None or not parts_of(run.text).words:
                continue
            if self.source and self.source != self.to and script in read_as_asked:
                by_source[self.source].append(run)
            elif script in written_as_asked:
                results[run] = [(run.text, 1.0)]
                self.unknown.copied.update(_letters_outside(run.text, written_as_asked))
            elif source := guesser.guess(run.text, script):
                by_source[source].append(run)
        for source, some in by_source.items():
            spelled = self._from_language(source, [run.text for run in some], [run.origin for run in some])
            results.update(zip(some, spelled, strict=True))
        return results

    def _joined(self, runs: Parts, spelled: list[Ranked | None]) -> Ranked:
        """A run in a script that the model lacks is copied."""
        style = Style() if self.to == LATIN_CODE else self.contents.language(self.to).styles[NATIVE]
        whole = [(runs.gaps[0], 1.0)]
        for run, ranked, gap in zip(runs.words, spelled, runs.gaps[1:], strict=True):
            if not ranked:
                self.unknown.copied.update(_letters_outside(run, []))
            texts, after = ranked or [(run, 1.0)], gap_in(style, gap)
            whole = best(((a + b + after, x * y) for a, x in whole for b, y in texts), self.n)
        return whole

    def spell(self, names: list[str]) -> dict[str, Ranked]:
        """Each script of a name is read by a language of its own. Names with no spelling are left out."""
        cut = {name: runs_of(name) for name in names}
        mixed = [name for name in names if len(cut[name].words) > 1]
        # A run alone says less of its origin than the whole name does.
        origins = dict(zip(mixed, classified(mixed), strict=True)) if mixed and self.origin is None else {}
        runs = {
            name: [_Run(text, origins.get(name, NO_ORIGIN)) for text in cut[name].words] for name in names
        }
        spelled, results = self._spell_runs(sorted({run for each in runs.values() for run in each})), {}
        for name in names:
            found = list(map(spelled.get, runs[name]))
            if not any(found):
                self.unknown.scripts.update(*map(scripts_in, parts_of(name).words))
            elif found[0] and cut[name].gaps == ["", ""]:
                results[name] = found[0]
            else:
                results[name] = self._joined(cut[name], found)
        return results


def _letters_outside(text: str, scripts: Sequence[str]) -> set[str]:
    words = (word for word in parts_of(text).words if not is_ordinal(word))
    return {letter for word in words for letter in word if script_of_letter(letter) not in (None, *scripts)}


def _rounded(score: float) -> float:
    return float(f"{score:.4g}")


def _for_column(request: _Request, column: pa.Array) -> pa.Array:
    try:
        names = column.to_pylist()
    except UnicodeDecodeError as error:
        raise InputError(f"the column is not valid UTF-8: {error.reason}") from None
    too_long = [row for row, name in enumerate(names) if name and len(name) > MAX_CHARACTERS]
    warn_of_long_names(np.array(too_long, np.intp), "row", stacklevel=3)
    for row in too_long:
        names[row] = None
    spelled = request.spell(sorted(set(filter(None, names))))
    rows = {name: [(text, _rounded(score)) for text, score in ranked] for name, ranked in spelled.items()}
    return pa.array([None if name is None else rows.get(name, []) for name in names], _SPELLINGS)


def _for_name(request: _Request, name: str) -> list[Spelling]:
    encoded(name)
    ranked = request.spell([name]).get(name, [])
    if request.unknown.scripts:
        raise InputError(
            f"the model has no language in the {min(request.unknown.scripts)} script of {name!r}."
            " train-generator learns one from pairs."
        )
    return [Spelling(text, _rounded(score)) for text, score in ranked]


@overload
def transliterate(
    name: str,
    to: str,
    *,
    n: int = 3,
    source: str | None = None,
    origin: str | None = None,
    lexicon: Any = None,
    model: GeneratorChoice = None,
) -> list[Spelling]: ...
@overload
def transliterate(
    name: Any,
    to: str,
    *,
    n: int = 3,
    source: str | None = None,
    origin: str | None = None,
    lexicon: Any = None,
    model: GeneratorChoice = None,
) -> Any: ...
def transliterate(
    name: Any,
    to: str,
    *,
    n: int = 3,
    source: str | None = None,
    origin: str | None = None,
    lexicon: Any = None,
    model: GeneratorChoice = None,
) -> Any:
    """The `n` likeliest spellings of a name in the language `to`, or in "latin".

    A string gives a list, each item with `text` and `score`, and a column gives an Arrow array of such
    lists. None gives None. The name's `source` language and its `origin` are guessed unless given.
    Spellings snap to the words of a `lexicon`, a list or column of known names.
    """
    if not isinstance(n, Integral) or not 1 <= n <= MOST_SPELLINGS:
        raise InputError(f"n must be a whole number from 1 to {MOST_SPELLINGS}, not {n!r}")
    contents = contents_of(model)
    to = language_code(to, contents)
    request = _Request(
        contents,
        to,
        int(n),
        None if source is None else language_code(source, contents),
        None if origin is None else named_origin(origin),
        None if lexicon is None else names_in(lexicon, scripts_of_language(to, contents), "the lexicon"),
    )
    name = unwrapped(name)
    if name is None:
        return None
    result = _for_name(request, name) if is_single(name) else _for_column(request, as_text(name))
    request.unknown.warn(stacklevel=2)
    return result
