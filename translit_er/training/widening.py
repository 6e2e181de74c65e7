"""The last stage of the shipped model: scripts with few names of their own learn from other sources too.

It changes only their tables, so the networks and the costs of the other scripts stay as they were fitted.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pyarrow as pa

from translit_er.kernel import container, editing, layout
from translit_er.kernel.columns import in_parallel
from translit_er.kernel.container import Sections
from translit_er.kernel.layout import CostTable
from translit_er.kernel.model import Model, about, sections_of, with_sections
from translit_er.training import FEWEST_BEARERS, joint, pipeline, pouliquen
from translit_er.training.addition import own_contexts, usage_sections
from translit_er.training.examples import WORD_LIST, Examples, Names, read_word_list
from translit_er.training.parallels import Parallels
from translit_er.training.pipeline import Report
from translit_er.training.pivots import by_hub_words, respelled_pairs
from translit_er.training.sharing import composed_sections, shared
from translit_er.training.signatures import Contexts
from translit_er.training.words import WeightedPairs, WordCounts, heaviest

_ROUGH_WORDS = 3000
_MOST_CARRIED_OVER = 30_000
_CARRIED_OVER_WEIGHT = 0.7
_RESPELLED_WEIGHT = 0.1
# A table from few examples lacks many true units, so an unlearned edit counts less against a pair.
_SCARCE_SUBSTITUTION, _SCARCE_INDEL = 2.5, 3.5
_BLENDED_SHARE = 0.05
_MOST_SOUND_WORDS = 15_000
_DISTANCE_WORDS = 3000

_INITIALS = """
    SELECT a, b, grp FROM paired WHERE a_script = $hub AND b_script = $script AND length(a) = 1
"""


@dataclass(frozen=True)
class Plan:
    """Scripts go by their names.

    new: those that the model lacks. Of these, the parallel ones learn from all the others that are parallel,
        and the rest from the `pivots`.
    relearned: those whose costs against the hub are learned again, with their lexicons.
    blended: those whose examples are of one language, which gets a share of the script's costs.
    lexicons: words that teach n-gram costs and are not kept, with the hub's spelling first.
    """

    hub: str
    new: Sequence[str]
    relearned: Sequence[str]
    blended: Sequence[str]
    pivots: Sequence[str]
    parallels: Parallels
    lexicons: Mapping[str, WeightedPairs]

    @property
    def scripts(self) -> list[str]:
        """All that the examples need, but for the hub."""
        return sorted({*self.new, *self.relearned, *self.blended, *self.pivots, *self.parallels.scripts})


def _without_words(table: CostTable) -> CostTable:
    """A unit that reaches both edges of a word would keep that word."""
    units = {
        unit: cost
        for unit, cost in table.units.items()
        if not any(len(gram) > 2 and gram[0] == gram[-1] == " " for gram in unit)
    }
    return joint.mixed_tables([(replace(table, units=units), 1)])


def _learned(pairs: WeightedPairs) -> CostTable:
    table = joint.learn_joint_table(pairs)
    if not table:
        raise ValueError("a script of the plan has no examples")
    return _without_words(table)


class _Widening:
    def __init__(self, base: Model, plan: Plan) -> None:
        self._base, self._plan = base, plan
        self._number = {script: number for number, script in enumerate(about(base, "script_names"))}
        self._hub = self._number[plan.hub]
        self._parallel = [script for script in plan.parallels.scripts if script in plan.new]
        self._stand_ins = plan.parallels.stand_ins(self._parallel)

    def _numbers(self, scripts: Sequence[str]) -> list[int]:
        return [self._number[script] for script in scripts]

    def hub_pairs(self, counts: WordCounts) -> dict[str, WeightedPairs]:
        found = counts.training_pairs(self._hub)
        return {script: found.get((self._hub, self._number[script]), {}) for script in self._plan.scripts}

    def _lexicon(self, script: str) -> WeightedPairs:
        return self._plan.lexicons.get(script, {})

    def _with_joint(self, tables: Mapping[str, CostTable]) -> Model:
        sections = {
            container.joint_table(self._hub, self._number[script]): layout.cost_table(table)
            for script, table in tables.items()
        }
        return with_sections(self._base, sections)

    def _letter_names(self, counts: WordCounts) -> pa.Table:
        """An initial is written as its letter's name, which parallel scripts spell alike."""
        parallels, bearers = self._plan.parallels, defaultdict[tuple[str, str], set[int]](set)
        for source in parallels.scripts:
            for initial, word, person in counts.query(_INITIALS, hub=self._hub, script=self._number[source]):
                for target in self._parallel:
                    for pair in parallels.carried_over({(initial, word): 1}, source, target):
                        bearers[pair].add(person)
        rows = [
            {"a": a, "b": b, "bearers": len(persons), "weight": 1.0, "origin": 0}
            for (a, b), persons in sorted(bearers.items())
            if len(persons) >= FEWEST_BEARERS
        ]
        return read_word_list(self._base, pa.Table.from_pylist(rows, WORD_LIST))

    def paired_words(self, examples: Examples) -> tuple[Model, WordCounts]:
        """A model with rough costs for the new scripts, and the words as it pairs them."""
        by_place = WordCounts(examples, self._base, by_costs=False)
        pairs, new = self.hub_pairs(by_place), self._plan.new
        tables = in_parallel(
            _learned, [heaviest(self._lexicon(each), _ROUGH_WORDS) | pairs[each] for each in new], None
        )
        rough = self._with_joint(dict(zip(new, tables, strict=True)))
        words = pa.concat_tables([examples.word_list, self._letter_names(by_place)])
        counts = WordCounts(replace(examples, word_list=words), rough, by_costs=True)
        return rough, counts

    def _is_scarce(self, script: str) -> bool:
        return script in self._plan.new and script not in self._parallel

    def lessons(self, script: str, rough: Model, pairs: Mapping[str, WeightedPairs]) -> WeightedPairs:
        """All that a script learns from. Its own names weigh most."""
        plan, own = self._plan, self._lexicon(script) | pairs[script]
        borrowed: WeightedPairs = {}
        if self._is_scarce(script):
            sound = pipeline.well_spelled(rough, own)
            for pivot in plan.pivots:
                respelled = respelled_pairs(sound, pipeline.well_spelled(rough, pairs[pivot]))
                borrowed |= dict.fromkeys(sorted(respelled), _RESPELLED_WEIGHT)
        elif script in plan.new:
            for source in plan.parallels.scripts:
                borrowed |= plan.parallels.carried_over(pairs[source], source, script)
            borrowed = heaviest(borrowed, _MOST_CARRIED_OVER)
            borrowed = {pair: _CARRIED_OVER_WEIGHT * weight for pair, weight in borrowed.items()}
        return borrowed | own

    def with_costs(self, lessons: Mapping[str, WeightedPairs]) -> Model:
        tables = dict(zip(lessons, in_parallel(_learned, list(lessons.values()), None), strict=True))
        for script, table in tables.items():
            if self._is_scarce(script):
                tables[script] = replace(table, substitution=_SCARCE_SUBSTITUTION, indel=_SCARCE_INDEL)
            elif script in self._plan.blended:
                section = sections_of(self._base)[container.joint_table(self._hub, self._number[script])]
                shares = (editing.read_cost_table(section), 1 - _BLENDED_SHARE), (table, _BLENDED_SHARE)
                tables[script] = joint.mixed_tables(shares)
        return self._with_joint(tables)

    def sounds(self, model: Model, lessons: Mapping[str, WeightedPairs]) -> Sections:
        """A blended script gains only the contexts that it lacked."""

        def learn(script: str) -> Contexts:
            pairs = heaviest(pipeline.well_spelled(model, lessons[script]), _MOST_SOUND_WORDS)
            return own_contexts(self._base, self._number[script], pairs)

        learned = in_parallel(learn, [*self._plan.new, *self._plan.blended], None)
        contexts = {context: options for each in learned for context, options in each.items()}
        return {container.SOUNDS: editing.extended_sounds(sections_of(model)[container.SOUNDS], contexts)}

    def usage(self, counts: WordCounts) -> Sections:
        return usage_sections(self._base, counts, self._numbers(self._plan.new))

    def distances(
        self, names: Names, model: Model, lessons: Mapping[str, WeightedPairs], seed: int
    ) -> Sections:
        """Single words make up for few names. Only the parts of longer names can be kept whole."""
        blank = pipeline.blank_like(self._base)
        of_names = dict(pipeline.name_pairs(names, self._hub, np.random.default_rng(seed)))

        def learn(script: str) -> tuple[container.SectionKey, bytes]:
            scripts = self._hub, self._number[script]
            named = of_names.get(scripts, pouliquen.FoldedPairs(([], []), []))
            words = list(heaviest(pipeline.well_spelled(model, lessons[script]), _DISTANCE_WORDS))
            left, right = ([*named.sides[side], *(pair[side] for pair in words)] for side in (0, 1))
            pairs = pouliquen.FoldedPairs((left, right), [*named.persons, *[-1] * len(words)])
            table = pouliquen.Learner(pairs, scripts, blank).learn()
            return container.distance_table(*scripts), layout.cost_table(table)

        return dict(in_parallel(learn, self._plan.new, None))

    def among_parallels(self, model: Model, pairs: Mapping[str, WeightedPairs]) -> Sections:
        """Composed costs would blur what these scripts have in common, so theirs are learned."""
        scripts, rule = self._plan.parallels.scripts, str.maketrans(self._stand_ins)
        sound = {each: pipeline.well_spelled(model, self._lexicon(each) | pairs[each]) for each in scripts}

        def learn(others: Sequence[str]) -> Sections:
            pooled = {
                (a.translate(rule), b.translate(rule)): weight
                for ours, theirs in product(self._parallel, others)
                if ours != theirs
                for (a, b), weight in by_hub_words(sound[ours], sound[theirs]).items()
            }
            table = _learned(heaviest(pooled, _MOST_CARRIED_OVER))
            return shared(table, self._numbers(self._parallel), self._numbers(others))

        groups = [self._parallel, *([each] for each in scripts if each not in self._parallel)]
        return {key: section for each in in_parallel(learn, groups, None) for key, section in each.items()}

    def composed(self, model: Model) -> Sections:
        groups = [self._parallel, *([script] for script in self._plan.new if self._is_scarce(script))]
        known = self._numbers(self._base.scripts)
        sections = composed_sections(
            sections_of(model), self._hub, known, list(map(self._numbers, groups)), self._stand_ins
        )
        # One edit there is another syllable, and mostly another name. With no table, spellings must be equal.
        for script in self._numbers(list(filter(self._is_scarce, self._plan.new))):
            del sections[container.joint_table(script, script)]
        return sections | {container.STAND_INS: layout.stand_ins(self._stand_ins)}


def widen(base: Model, examples: Examples, plan: Plan, seed: int, report: Report) -> Model:
    """The examples are in the hub and in the plan's scripts."""
    work = _Widening(base, plan)
    report("pairing the words of more scripts")
    rough, counts = work.paired_words(examples)
    pairs = work.hub_pairs(counts)
    report("learning their joint n-gram models")
    lessons = {
        script: work.lessons(script, rough, pairs) for script in (*plan.new, *plan.relearned, *plan.blended)
    }
    model = work.with_costs(lessons)
    report("learning their signatures and distance costs")
    distances = work.distances(examples.names, model, lessons, seed)
    model = with_sections(model, work.sounds(model, lessons) | work.usage(counts) | distances)
    report("composing their costs with the other scripts")
    return pipeline.described(with_sections(model, work.composed(model) | work.among_parallels(model, pairs)))
