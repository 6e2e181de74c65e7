"""The field for names. Where the kernel finds no match, the words that two names share still count."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from translit_er.columns.arrow import codes
from translit_er.graph import Integers, places_in_runs
from translit_er.kernel import batch
from translit_er.kernel.columns import Picked
from translit_er.kernel.forest import MISSING
from translit_er.kernel.scalar import DEFAULT_THRESHOLD
from translit_er.linkage.matches import Matcher
from translit_er.linkage.records.fields import UNSEEN_ROWS, Field, Floats, Level, Levels, first_of
from translit_er.linkage.records.slips import Spellings

_MOST_WORDS = 4
_RAREST_WORD = 15  # bits
_INITIAL = 1 / 12  # the chance of sharing one
_SURE = 0.99
_IN_DOUBT = 0.2
_NEAR_WORDS = 0.5


class NameField(Field):
    kind = "name"
    levels = (
        Level("equal", 0.5, 1, 32, is_sampled=False),
        Level("surely one name", 0.2, 2, 24, is_sampled=False),
        Level("likely one name", 0.1, 4, 8, is_sampled=False),
        Level("every word near", 0.08, 16, 1 / 4, is_sampled=False),
        Level("one word, which the other has", 0.06, 1, 1 / 16, is_sampled=False),
        Level("a shared word", 0.04, 2, 2**-12, is_sampled=False),
        Level("different", 0.02, 1, 2**-20, is_sampled=False),
    )

    def __init__(self, names: pa.Array, name_of: Integers, matcher: Matcher) -> None:
        """`names` are the distinct ones."""
        super().__init__("name", name_of)
        self._matcher, self.texts, self.parsed = matcher, names, matcher.parsed(names)
        folded = batch.fold(matcher.model, names, threads=matcher.threads).as_texts()
        lists = pc.split_pattern_regex(folded, "[ ,-]")
        sizes, words = np.asarray(pc.list_value_length(lists), np.int64), pc.list_flatten(lists)
        _, examples, word_codes = np.unique(codes(words), return_index=True, return_inverse=True)
        texts = words.take(examples)
        self._parsed_words, self._spellings = matcher.parsed(texts), Spellings(texts.to_pylist())

        # Of a long name, the last word takes the last place.
        owner, place = np.repeat(np.arange(len(names)), sizes), places_in_runs(sizes)
        is_kept = (place < _MOST_WORDS - 1) | (place == sizes[owner] - 1)
        self._words = np.full((len(names), _MOST_WORDS), MISSING, np.int32)
        self._words[owner[is_kept], np.minimum(place, _MOST_WORDS - 1)[is_kept]] = word_codes[is_kept]
        self._sizes = np.minimum(sizes, _MOST_WORDS)
        self._is_lone = (sizes == 1) & ~np.asarray(pc.match_substring_regex(folded, r"\p{Han}|\p{Hangul}"))

        rows = np.bincount(name_of - MISSING, minlength=len(names) + 1)[1:]
        total = rows.sum() + UNSEEN_ROWS
        bits = batch.weight(matcher.model, texts, texts, threads=matcher.threads).values
        by_table = (np.bincount(word_codes, rows[owner], len(texts)) - 2) / total
        self._of_word = np.append(np.maximum(2.0 ** -np.clip(bits, 3, _RAREST_WORD), by_table), 1)
        self._of_name = np.maximum(self._of_word[self._words].prod(axis=1), (rows - 2) / total / 16)

    def tokens(self) -> Iterator[Integers]:
        last = self._words[np.arange(len(self._sizes)), self._sizes - 1]
        for words in (self._words[:, 0], last):
            yield np.append(words, MISSING)[self.codes]

    def _sim(self, parsed: pa.Array, a: Integers, b: Integers) -> Floats:
        pairs = Picked(parsed, a), Picked(parsed, b)
        return batch.sim_of_rows(self._matcher.model, *pairs, 0, threads=self._matcher.threads)

    def _word_chances(self, x: Integers, y: Integers) -> Floats:
        """For pairs of words, the chance of being as near as they are, or 1 if they are not."""
        pairs, places = np.unique(
            np.minimum(x, y).astype(np.int64) << 32 | np.maximum(x, y), return_inverse=True
        )
        x, y = pairs >> 32, pairs & 0xFFFFFFFF
        near, commoner = self._spellings.nearness(x, y), np.maximum(self._of_word[x], self._of_word[y])
        is_slip = np.where(near.shorter > 5, near.slips <= 2, (near.shorter > 2) & (near.slips == 1))
        is_start = (near.start == near.shorter) | (near.start > 3)
        is_near = is_slip | (is_start & (near.shorter > 2))
        rest = np.flatnonzero(~is_near & (x != y) & (near.shorter > 1))
        is_near[rest] = self._sim(self._parsed_words, x[rest], y[rest]) >= _NEAR_WORDS
        chances = np.select([x == y, is_near, is_start], [commoner, 4 * commoner, _INITIAL], 1)
        return np.asarray(np.minimum(chances, 1)[places])

    def _shared_words(self, a: Integers, b: Integers) -> tuple[Integers, Floats]:
        """How many words pair up, the most telling first, and the chance of that."""
        x, y = np.broadcast_arrays(self._words[a][:, :, None], self._words[b][:, None, :])
        exists = (x != MISSING) & (y != MISSING)
        table = np.ones(x.shape, np.float32)
        table[exists] = self._word_chances(x[exists], y[exists])
        count, chance, rows = np.zeros(len(a), np.int64), np.ones(len(a)), np.arange(len(a))
        for _ in range(_MOST_WORDS):
            down, across = np.divmod(table.reshape(len(a), _MOST_WORDS**2).argmin(axis=1), _MOST_WORDS)
            best = table[rows, down, across]
            count, chance = count + (best < 1), chance * best
            table[rows, down, :] = table[rows, :, across] = 1
        return count, chance

    def _compare(self, a: Integers, b: Integers) -> tuple[Levels, Floats]:
        scores, chances = self._sim(self.parsed, a, b), np.maximum(self._of_name[a], self._of_name[b])
        has_lone: NDArray[np.bool_] = self._is_lone[a] | self._is_lone[b]
        is_match = (scores >= DEFAULT_THRESHOLD) & ~has_lone
        shared, rest = np.zeros(len(a), np.int64), np.flatnonzero(~is_match)
        shared[rest], by_words = self._shared_words(a[rest], b[rest])
        is_in_doubt = scores >= _IN_DOUBT
        chances[rest] = np.where(is_in_doubt[rest] & (shared[rest] == 0), chances[rest], by_words)
        is_near = ~has_lone & ((shared >= np.minimum(self._sizes[a], self._sizes[b])) | is_in_doubt)
        # Among names of syllables, a near spelling is another name.
        asked = np.flatnonzero(is_near & (scores == 0))
        pairs = Picked(self.parsed, a[asked]), Picked(self.parsed, b[asked])
        is_near[asked] = ~batch.have_other_syllables(
            self._matcher.model, *pairs, threads=self._matcher.threads
        ).values
        tells = (chances < _INITIAL / 2) | (self._spellings.lengths[self._words[a]].min(axis=1) > 1)
        return first_of(
            is_match & (a == b),
            is_match & (scores >= _SURE),
            is_match,
            is_near,
            has_lone & ((shared > 0) | is_in_doubt),
            (shared > 0) & tells,
        ), chances
