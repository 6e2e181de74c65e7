"""What the kernel's tests share: seeded settings, names to try, and short ways to call the kernel."""

from collections.abc import Iterable

import pyarrow as pa
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from translit_er.kernel import _native, batch
from translit_er.kernel.model import Model, shipped_model

ffi, lib = _native.ffi, _native.lib

NAMES = [
    "Mikhail Gorbachev",
    "Gorbatschow, Michail S.",
    "Михаил Сергеевич Горбачёв",
    "М. Горбачёв",
    "ميخائيل غورباتشوف",
    "מיכאיל גורבצ'וב",
    "Μιχαήλ Γκορμπατσόφ",
    "मिखाइल गोर्बाचेव",
    "米哈伊尔·戈尔巴乔夫",
    "ミハイル・ゴルバチョフ",
    "Abd al-Karim Qasim",
    "Abdulkarim Kassem",
    "عبد الكريم قاسم",
    "Kim Dae-jung",
    "김대중",
    "金大中",
    "Mao Zedong",
    "毛澤東",
    "John O'Neill 3rd",
    'Dwayne "The\\Rock" Johnson',
]
NO_LETTERS = ["", " ", "\0", "1984", "-,.'", "😀", "\u0301\u200d", "٣, ٤", "™"]
LONGEST = {
    "one word": "a" * 512,
    "Hangul": "".join(chr(0xAC01 + 28 * (at % 399)) for at in range(512)),
    "256 words": "".join(f"{chr(ord('a') + at % 26)} " for at in range(256)),
    "a word for each character": "a中" * 256,
    "long expansions": "ⅷ" * 512,
    "expansions into words": "⒜ⅷ⑽ﷲ" * 128,
    "four-byte letters": "𠀀" * 512,
    "32 words that all pair": "Alexanderovitch " * 32,
    "words at the longest span": ("ab" * 31 + " ") * 8 + "a," * 4,
}


def seeded(examples: int) -> settings:
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
    )


_words = st.sampled_from(sorted({word for name in NAMES for word in name.split()}))
# Not `st.text()` as it comes: that first builds a table of all Unicode, which takes seconds.
_characters = st.one_of(st.integers(0, 0xD7FF), st.integers(0xE000, 0x10FFFF)).map(chr)
_junk = st.lists(_characters, max_size=8).map("".join)
any_name = st.one_of(
    st.sampled_from(NAMES),
    st.lists(st.one_of(_words, _words, _junk), max_size=5).map(" ".join),
)


def column(texts: Iterable[str | None]) -> pa.Array:
    return pa.array(list(texts), pa.string())


def folded_all(texts: Iterable[str]) -> list[str]:
    return batch.fold(shipped_model(), column(texts), threads=1).as_texts().to_pylist()


def folded(text: str) -> str:
    return folded_all([text])[0]


def keys(text: str, model: Model | None = None) -> list[int]:
    return batch.keys(model or shipped_model(), text).values.tolist()


def spelled_by(steps: Iterable) -> tuple[str, str]:
    steps = list(steps)
    return "".join(step.a for step in steps), "".join(step.b for step in steps)
