"""Takes a script out of the shipped model, so that adding it again can be measured.

Words and sounds are stored as hashes, which do not tell their script. So the maps are made anew from the
training names of the other scripts, and nothing else can get in. Known and listed pairs go altogether.
"""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from benchmarks.data import read_names
from translit_er.kernel import batch, container, editing, layout
from translit_er.kernel.model import Model, about, model_from_sections, sections_of, shipped_model
from translit_er.training.pipeline import described
from translit_er.training.signatures import context_hashes

_TABLE_TAGS = (b"JOIN", b"ORIG", b"DIST")
_ENDING_SIZES = (2, 3, 4)


def training_words(data: Path) -> pa.Array:
    """Distinct and folded."""
    sources = [(data / "train" / f"{file}.csv.gz", "name") for file in ("names", "aliases", "pairs")]
    sources += [(data / "train" / "pairs.csv.gz", "latin")]
    sources += [(path, side) for path in data.glob("words/*.train.csv.gz") for side in ("latin", "word")]
    names = pc.unique(pa.concat_arrays([read_names(*source) for source in sources]))
    folded = batch.fold(shipped_model(), names).as_texts()
    return pc.unique(pc.split_pattern_regex(folded, "[ ,-]").flatten())


def _only(section: bytes, hashes: NDArray[np.uint64]) -> bytes:
    hashes = np.unique(hashes[editing.look_up(section, hashes) > 0])
    return layout.hash_map(hashes, editing.look_up(section, hashes))


def without_script(script: str, words: pa.Array) -> Model:
    model = shipped_model()
    number = about(model, "script_names").index(script)
    sections = {
        (tag, key): section
        for (tag, key), section in sections_of(model).items()
        if tag not in _TABLE_TAGS or number not in (key >> 8 & 255, key & 255)
    }
    characters = sorted(set().union(*words.to_pylist()))
    scripts = batch.script(model, pa.array(characters)).values
    own = "".join(each for each, its in zip(characters, scripts, strict=True) if its == number)
    others = words.filter(pc.invert(pc.match_substring_regex(words, f"[{own}]"))).to_pylist()

    letters, _ = layout.code_points([f" {word} " for word in others])
    places = np.flatnonzero(letters != ord(" "))
    contexts = [context_hashes(letters, places, kind) for kind in range(len(layout.SOUND_CONTEXTS))]
    lists, places_of_contexts = editing.split_sounds(sections[container.SOUNDS])
    sections[container.SOUNDS] = lists + _only(places_of_contexts, np.concatenate(contexts))
    sections[container.WORDS] = _only(sections[container.WORDS], layout.word_hashes(others))
    # The census also counts the sex of words' endings.
    endings = sorted({f"-{word[-size:]}" for word in others for size in _ENDING_SIZES})
    sections[container.CENSUS] = _only(sections[container.CENSUS], layout.word_hashes(others + endings))
    sections[container.WORD_PAIRS] = sections[container.LISTED_PAIRS] = layout.hash_map()
    return described(model_from_sections(sections))
