"""Counts the lists of names in legacy code pages that are read rightly, refused and misread."""

import random
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import chardet
import charset_normalizer
import click

from benchmarks.data import data_argument, read_names
from tools.build_trigrams import STAND_INS
from translit_er.errors import InputError
from translit_er.io.decoding import decode

SIZES = (1, 3, 10, 30, 100, 1000)
WESTERN = "iso8859-15 mac-roman cp850 cp437"
CENTRAL = "iso8859-2 cp852"
# The letters of which a name has one; the usual code pages; other listed ones; ones that the reader lacks.
LANGUAGES = {
    "mixed Latin": ("À-ž", "cp1252 cp1250 cp1254 gb18030", f"{WESTERN} {CENTRAL} cp1257", "hp-roman8"),
    "French": ("éèêëçî", "cp1252", WESTERN, "cp863"),
    "German": ("äöüß", "cp1252", WESTERN, ""),
    "Spanish": ("áíóúñ", "cp1252", WESTERN, ""),
    "Portuguese": ("ãõâô", "cp1252", WESTERN, "cp860"),
    "Nordic": ("åæøÅØ", "cp1252", WESTERN, "cp865"),
    "Icelandic": ("ðþÞ", "cp1252", "cp850", "cp861 mac-iceland"),
    "Polish": ("ąęłńśźżŁ", "cp1250", f"{CENTRAL} mac-latin2", ""),
    "Czech": ("ěřůýňťľ", "cp1250", CENTRAL, ""),
    "Croatian": ("ćčđšž", "cp1250", CENTRAL, "mac-croatian"),
    "Hungarian": ("őű", "cp1250", CENTRAL, ""),
    "Romanian": ("ăţț", "cp1250", CENTRAL, ""),
    "Turkish": ("ğışİŞ", "cp1254", "cp857", "iso8859-3"),
    "Baltic": ("āēīņļķėų", "", "cp1257 iso8859-4 cp775", "iso8859-10"),
    "Vietnamese": ("ơưẠ-ỹ", "", "cp1258", ""),
    "Russian": ("а-я", "cp1251 koi8-r", "cp866 iso8859-5 mac-cyrillic", "cp855"),
    "Ukrainian": ("іїєґ", "cp1251", "koi8-u iso8859-5", "cp1125"),
    "Serbian": ("ђјљњћџ", "cp1251", "iso8859-5", ""),
    "Kazakh": ("әғқңөұү", "", "kz1048", "ptcp154"),
    "Greek": ("α-ω", "cp1253", "iso8859-7 cp737", "cp869"),
    "Hebrew": ("א-ת", "cp1255", "cp862", ""),
    "Arabic": ("ء-ي", "cp1256", "iso8859-6 cp720", ""),
    "Persian": ("پچژگک", "cp1256", "", ""),
    "Thai": ("ก-ฮ", "", "cp874", ""),
    "Japanese": ("ぁ-ヺ", "cp932", "euc-jp iso2022-jp", ""),
    "Han": ("一-鿿", "gb18030 cp932", "cp950 euc-jp", ""),
    "Korean": ("가-힣", "cp949", "", "johab"),
}
KINDS = ("usual", "other", "unlisted")
NOTES = ("«{}»", "{} – 2019", "€{}", "№ {}", "“{}”", "{}\u00a0000", "£{}", "{}°", "", "", "", "")


class Sample(NamedTuple):
    group: str
    language: str
    codec: str
    text: str


def as_saved(name: str, codec: str) -> str | None:
    name = name.translate(STAND_INS)
    if codec == "cp1258":  # It writes most tones as marks of their own.
        parts = re.split("([\u0300\u0301\u0303\u0309\u0323])", unicodedata.normalize("NFD", name))
        name = "".join(unicodedata.normalize("NFC", part) for part in parts)
    return name if name.encode(codec, "replace").decode(codec) == name else None


def in_capitals(text: str, language: str) -> str:
    if language == "Greek":
        return unicodedata.normalize("NFC", unicodedata.normalize("NFD", text.upper()).replace("\u0301", ""))
    return (text.replace("i", "İ") if language == "Turkish" else text).upper()


def with_notes(rows: list[str], codec: str, chance: random.Random) -> list[str]:
    notes = [note for note in NOTES if as_saved(note, codec) is not None]
    return [f"{row};{chance.choice(notes).format(chance.choice([*row.split(), 7, 42]))}" for row in rows]


def gibberish(rows: list[str], chance: random.Random) -> list[str]:
    letters = [letter for letter in "".join(rows).lower() if letter.isalpha() and letter != "ς"]
    return ["".join(chance.choices(letters, k=chance.randint(3, 9))).title() for _ in rows]


def samples(names: list[str], repeats: int) -> Iterator[Sample]:
    chance = random.Random(0)
    plain = [name for name in names if name.isascii()]
    names = [name for name in names if not name.isascii()]
    for language, (letters, *codecs_by_kind) in LANGUAGES.items():
        own = list(filter(re.compile(f"[{letters}]").search, names))
        own = chance.sample(own, min(len(own), 4 * SIZES[-1]))
        for kind, codecs in zip(KINDS, codecs_by_kind, strict=True):
            for codec in codecs.split():
                pool = [saved for name in own if (saved := as_saved(name, codec))]
                for size in (size for size in SIZES if size <= len(pool)):
                    for _ in range(repeats if size < 100 else 1):
                        rows = chance.sample(pool, size)
                        group = f"{kind}, {size if size < 30 else '30 or more'}"
                        lists = [(group, rows), (group, with_notes(rows, codec, chance))]
                        lists.append(("gibberish", gibberish(rows, chance)))
                        if size == 1:
                            lists.append((f"{kind}, 1 among 100 ASCII", chance.sample(plain, 100) + rows))
                        for group, rows in lists:
                            text = "\r\n".join(["name", *rows, ""])
                            for form in sorted({text, "name" + in_capitals(text[4:], language)}):
                                saved = form.encode(codec, "replace").decode(codec)
                                if not saved.isascii():
                                    yield Sample(group, language, codec, saved)


def by_translit_er(content: bytes) -> str | None:
    with suppress(InputError):
        return decode(content, "names.csv").utf8.decode()
    return None


def by_chardet(content: bytes) -> str | None:
    with suppress(UnicodeError, LookupError):
        return content.decode(chardet.detect(content)["encoding"] or "ascii")
    return None


def by_charset_normalizer(content: bytes) -> str | None:
    best = charset_normalizer.from_bytes(content).best()
    return None if best is None else str(best)


READERS: dict[str, Callable[[bytes], str | None]] = {
    "translit_er": by_translit_er,
    "chardet": by_chardet,
    "charset-normalizer": by_charset_normalizer,
}


@click.command(help=__doc__)
@data_argument
@click.option("--repeats", default=2, help="Files of each kind under 100 rows.")
def main(data: Path, repeats: int) -> None:
    files = sorted(path for path in (data / "dev").glob("*/*.csv") if not path.name.startswith("truth"))
    names = sorted({name for path in files for name in read_names(path).to_pylist()})
    counts: defaultdict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    for sample in samples(names, repeats):
        texts = {reader: read(sample.text.encode(sample.codec)) for reader, read in READERS.items()}
        texts["both agree"] = texts["chardet"] if texts["chardet"] == texts["charset-normalizer"] else None
        for reader, text in texts.items():
            outcome = "refused" if text is None else "right" if text == sample.text else "misread"
            counts[sample.group][reader, outcome] += 1
    readers = [*READERS, "both agree"]
    print("right / refused / misread", *readers, sep=" | ")
    for group, count in sorted(counts.items()):
        cells = (
            [count[reader, outcome] for outcome in ("right", "refused", "misread")] for reader in readers
        )
        print(group, *(" / ".join(map(str, cell)) for cell in cells), sep=" | ")


if __name__ == "__main__":
    main()
