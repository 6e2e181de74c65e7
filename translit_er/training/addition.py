"""Adds scripts to a finished model, and leaves all that it says of its own scripts as it is.

A new script is learned against its bridge: the script of the model that the examples pair it with most.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from translit_er.errors import InputError
from translit_er.kernel import batch, container, editing, layout
from translit_er.kernel.container import SectionKey, Sections
from translit_er.kernel.layout import CostTable
from translit_er.kernel.model import Model, about, sections_of, with_sections
from translit_er.training import pipeline, pouliquen
from translit_er.training.composition import JointComposer, compose_distances, flipped, translated
from translit_er.training.examples import Examples, Names
from translit_er.training.lexicon import learn_lexicon
from translit_er.training.pipeline import FEWEST_PAIRS, Method, Report
from translit_er.training.signatures import Contexts, learn_contexts_like
from translit_er.training.words import WeightedPairs, WordCounts

_NEW_WORDS = """
    SELECT word FROM name_words WHERE list_contains($new, script)
    UNION SELECT b FROM word_list WHERE list_contains($new, b_script)
"""
_NEW_PAIRS = """
    SELECT a, b FROM word_pairs
    WHERE a_script <> b_script AND (list_contains($new, a_script) OR list_contains($new, b_script))
"""


def _numbers_of_scripts(model: Model) -> list[int]:
    return list(map(about(model, "script_names").index, model.scripts))


def usage_sections(base: Model, counts: WordCounts, new: Sequence[int]) -> Sections:
    """The base's lexicon with the new scripts' words, and their pairs with other scripts' words."""
    words = counts.query(_NEW_WORDS, new=new)
    pairs = counts.query(_NEW_PAIRS, new=new)
    hashes = {
        container.WORDS: layout.word_hashes([word for (word,) in words]),
        container.WORD_PAIRS: layout.word_pair_hashes([a for a, _ in pairs], [b for _, b in pairs]),
    }
    sections, learned = sections_of(base), learn_lexicon(counts)
    return {
        key: editing.extended_map(sections[key], each, editing.look_up(learned[key], each))
        for key, each in hashes.items()
    }


def _shared_letters(base: Model, new: int, letters: list[str]) -> set[str]:
    """Letters that names of the base can have too, such as the apostrophe."""
    joint_tag, _ = container.joint_table(0, 0)
    tables = (section for (tag, _), section in sections_of(base).items() if tag == joint_tag)
    known = set().union(*map(editing.letters_of, tables))
    scripts = batch.script(base, pa.array(letters, pa.string())).values.tolist()
    return {
        letter
        for letter, script in zip(letters, scripts, strict=True)
        if script != new and (script > 0 or letter.isascii() or letter in known)
    }


def own_contexts(base: Model, new: int, pairs: WeightedPairs) -> Contexts:
    """Of the pairs' second words. Shared letters are not taught, since the base's signatures would change."""
    letters = sorted({*"".join(word for _, word in pairs)})
    shared = dict.fromkeys(map(ord, _shared_letters(base, new, letters)))
    own = {(known, word.translate(shared)): weight for (known, word), weight in pairs.items()}
    return learn_contexts_like(base, own)


@dataclass(frozen=True)
class _Addition:
    base: Model
    new: int
    bridge: int

    @property
    def scripts(self) -> tuple[int, int]:
        return min(self.new, self.bridge), max(self.new, self.bridge)

    def from_bridge(self, table: CostTable, other: int) -> CostTable:
        """A model has the lower script on the left, and composition needs the bridge there."""
        return table if self.bridge <= other else flipped(table)

    def _own_letters(self) -> dict[str, str]:
        """The bridge's letters by their stand-ins, in which it may share its tables."""
        stand_ins = editing.read_stand_ins(sections_of(self.base).get(container.STAND_INS))
        scripts = batch.script(self.base, pa.array([*stand_ins], pa.string())).values.tolist()
        # A vowel sign alone is no name and has no script, so letters go by their block of Unicode.
        blocks = {
            ord(own) // 128 for own, script in zip(stand_ins, scripts, strict=True) if script == self.bridge
        }
        return {stand_in: own for own, stand_in in stand_ins.items() if ord(own) // 128 in blocks}

    def tables(
        self,
        key: Callable[[int, int], SectionKey],
        learned: CostTable,
        compose: Callable[[CostTable], CostTable],
    ) -> Sections:
        """The learned table, and those composed with the new script itself and with the base's others."""
        sections, own_letters = sections_of(self.base), self._own_letters()
        tables = {self.scripts: learned, (self.new, self.new): compose(self.from_bridge(learned, self.new))}
        for other in _numbers_of_scripts(self.base):
            if other != self.bridge and (section := sections.get(key(*sorted((self.bridge, other))))):
                known = self.from_bridge(editing.read_cost_table(section), other)
                table = compose(translated(known, 0, own_letters))
                tables[min(self.new, other), max(self.new, other)] = (
                    table if self.new < other else flipped(table)
                )
        return {key(*scripts): layout.cost_table(table) for scripts, table in tables.items()}

    def sounds(self, pairs: WeightedPairs) -> Sections:
        if self.new < self.bridge:
            pairs = {(b, a): weight for (a, b), weight in pairs.items()}
        contexts = own_contexts(self.base, self.new, pairs)
        return {container.SOUNDS: editing.extended_sounds(sections_of(self.base)[container.SOUNDS], contexts)}

    def distances(self, names: Names, blank: Model, seed: int) -> Sections:
        pairs = dict(pipeline.name_pairs(names, self.scripts[0], np.random.default_rng(seed)))
        learned = pouliquen.Learner(pairs[self.scripts], self.scripts, blank).learn()
        from_bridge = self.from_bridge(learned, self.new)
        return self.tables(
            container.distance_table, learned, lambda other: compose_distances(from_bridge, other)
        )

    def learn(self, examples: Examples, seed: int, report: Report, method: Method) -> Model | None:
        """None if the examples have too few pairs of words."""
        name, hub = about(self.base, "script_names")[self.new], self.scripts[0]
        report(f"learning the spellings of {name}")
        examples = examples.with_names(np.isin(examples.names.script, self.scripts))
        blank = pipeline.blank_like(self.base)
        counts = WordCounts(examples, pipeline.rough_model(examples, blank, hub, method), by_costs=True)
        pairs = counts.training_pairs(hub).get(self.scripts, {})
        if len(pairs) < FEWEST_PAIRS or not (table := method(pairs)):
            return None
        report(f"composing the costs of {name} with the other scripts")
        composer = JointComposer(self.from_bridge(table, self.new))
        model = with_sections(self.base, self.tables(container.joint_table, table, composer))
        report(f"learning the signatures and distance costs of {name}")
        sections = self.sounds(pipeline.well_spelled(model, pairs) or pairs) | usage_sections(
            self.base, counts, [self.new]
        )
        return pipeline.described(
            with_sections(model, sections | self.distances(examples.names, blank, seed))
        )


def add_scripts(examples: Examples, base: Model, seed: int, report: Report, method: Method) -> Model:
    """The script with the most pairs goes first, and may then be the bridge of another."""
    names, script_names = examples.names, about(base, "script_names")
    pipeline.check_for_pairs(names)
    waiting = set(names.script.tolist()) - {0, *_numbers_of_scripts(base)}
    if not waiting:
        raise InputError(
            f"the examples have no script that the base lacks. It has {', '.join(base.scripts)}."
            " To learn your own spellings of those, train without a base."
        )
    first, second = (names.script[rows].tolist() for rows in names.variant_pairs())
    sizes = Counter(zip(first + second, second + first, strict=True))
    model = base
    while options := [
        (new, bridge)
        for new in sorted(waiting)
        for bridge in _numbers_of_scripts(model)
        if sizes[new, bridge] >= FEWEST_PAIRS
    ]:
        new, bridge = max(options, key=sizes.__getitem__)
        waiting.remove(new)
        model = _Addition(model, new, bridge).learn(examples, seed, report, method) or model
    if model is base:
        lacking = sorted(
            {script_names[script] for script in names.script.tolist() if script} - {*base.scripts}
        )
        raise InputError(
            f"there is too little to learn {', '.join(lacking)} from: a new script needs {FEWEST_PAIRS} names"
            f" that are paired with one script of the base. It has {', '.join(base.scripts)}."
        )
    return model
