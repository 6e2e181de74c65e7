"""From examples to a model: which learner runs when, and on what."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations_with_replacement
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from translit_er.errors import InputError
from translit_er.graph import ranks_in_runs
from translit_er.kernel import batch, container, layout
from translit_er.kernel.columns import in_parallel
from translit_er.kernel.container import Sections
from translit_er.kernel.layout import COST_SCALE, CostTable
from translit_er.kernel.model import Model, about, model_from_sections, sections_of, with_sections
from translit_er.training import joint, pouliquen
from translit_er.training.examples import Examples, Names, Origin
from translit_er.training.lexicon import learn_lexicon
from translit_er.training.signatures import learn_signatures
from translit_er.training.sketches import learn_sketches
from translit_er.training.weighing import learn_weighing
from translit_er.training.words import ScriptPair, WeightedPairs, WordCounts, heaviest

# Told what the training turns to next.
Report: TypeAlias = Callable[[str], None]
# Learns the joint model of two scripts, or returns None if the pairs have nothing to teach.
Method: TypeAlias = Callable[[WeightedPairs], CostTable | None]

FEWEST_PAIRS = 10
# Two scripts with fewer word pairs get their costs through the hub script, if that is possible.
_FEWEST_DIRECT_PAIRS = 2000
_ROUGH_PAIRS_PER_LETTER = 15
_FEWEST_ROUGH_PAIRS = 6000
_MOST_NAME_PAIRS = {True: 30_000, False: 6000}  # by whether one script is the hub
_SOUND_EVIDENCE = 3 * COST_SCALE
_ORIGIN_WEIGHT = 0.3  # in signatures, which have to serve every origin
_HELD_OUT = 0.25
_FEWEST_HELD_OUT = 5000


def _about_section(script_names: Sequence[str], learned: Iterable[int]) -> bytes:
    scripts = [script_names[number] for number in sorted(learned)]
    return json.dumps({"scripts": scripts, "script_names": script_names}).encode()


def blank_model(parsing: Sections, script_names: Sequence[str], combiner_section: bytes) -> Model:
    """A model that has learned no script: each one matches only itself, letter by letter."""
    return model_from_sections(
        {
            container.ABOUT: _about_section(script_names, []),
            **parsing,
            container.joint_table(0, 0): layout.cost_table(joint.UNLEARNED_TABLE),
            container.distance_table(0, 0): layout.cost_table(CostTable()),
            container.WORDS: layout.hash_map(),
            container.WORD_PAIRS: layout.hash_map(),
            container.SOUNDS: layout.sounds({}),
            container.COMBINER: combiner_section,
        }
    )


def blank_like(model: Model) -> Model:
    """Keeps how the model reads names and weighs findings, which hold for any script."""
    sections = sections_of(model)
    parsing = {key: sections[key] for key in container.PARSING}
    blank = blank_model(parsing, about(model, "script_names"), sections[container.COMBINER])
    return with_sections(blank, {key: sections[key] for key in container.WEIGHING if key in sections})


def _joint_sections(pairs: Mapping[ScriptPair, WeightedPairs], hub: int, method: Method) -> Sections:
    spokes = [
        right for (left, right), each in pairs.items() if left == hub != right and len(each) >= FEWEST_PAIRS
    ]
    composable = set(combinations_with_replacement(spokes, 2))
    direct = [
        scripts
        for scripts in sorted(pairs, key=lambda scripts: -len(pairs[scripts]))
        if len(pairs[scripts]) >= (_FEWEST_DIRECT_PAIRS if scripts in composable else FEWEST_PAIRS)
    ]
    learned = in_parallel(lambda scripts: method(pairs[scripts]), direct, None)
    tables = {scripts: table for scripts, table in zip(direct, learned, strict=True) if table}
    for left, right in sorted(composable - tables.keys()):
        if (hub, left) in tables and (hub, right) in tables:
            tables[left, right] = joint.compose_tables(tables[hub, left], tables[hub, right])
    return {container.joint_table(*scripts): layout.cost_table(table) for scripts, table in tables.items()}


def _origin_sections(origins: Sequence[Origin], pairs: Sequence[WeightedPairs]) -> Sections:
    tables = in_parallel(joint.learn_joint_table, pairs, None)
    return {
        container.origin_table(number, *origin.scripts): layout.origin_table(origin.label, table)
        for number, (origin, table) in enumerate(zip(origins, tables, strict=True))
        if table
    }


def rough_model(examples: Examples, blank: Model, hub: int, method: Method) -> Model:
    """Just enough to pair words. A script with thousands of letters needs more examples for that."""
    pairs = WordCounts(examples, blank, by_costs=False).training_pairs(hub)
    for scripts, weights in pairs.items():
        letters = len(set("".join(word for _, word in weights))) if scripts[0] == hub else 0
        pairs[scripts] = heaviest(weights, max(_FEWEST_ROUGH_PAIRS, _ROUGH_PAIRS_PER_LETTER * letters))
    return with_sections(blank, _joint_sections(pairs, hub, method))


def well_spelled(model: Model, pairs: WeightedPairs) -> WeightedPairs:
    paired = batch.word_pairs(
        model, *(pa.array([pair[side] for pair in pairs], pa.string()) for side in (0, 1))
    )
    evidence = paired.values["evidence"][paired.offsets[:-1]]
    return {
        pair: weight
        for (pair, weight), each in zip(pairs.items(), evidence, strict=True)
        if each > _SOUND_EVIDENCE
    }


def _learn_words(
    examples: Examples, model: Model, hub: int, method: Method, report: Report
) -> tuple[Model, dict[ScriptPair, WeightedPairs], list[WeightedPairs]]:
    """Pairs words by the model, and replaces what it knows of their spelling and usage.

    Also returns the word pairs, by scripts and by origin.
    """
    report("pairing words")
    counts = WordCounts(examples, model, by_costs=True)
    pairs = counts.training_pairs(hub)
    report("learning joint n-gram models")
    by_origin = [counts.origin_pairs(number, each.scripts) for number, each in enumerate(examples.origins, 1)]
    costs = _joint_sections(pairs, hub, method) | _origin_sections(examples.origins, by_origin)
    return with_sections(model, costs | learn_lexicon(counts)), pairs, by_origin


def name_pairs(
    names: Names, hub: int, random: np.random.Generator
) -> Iterator[tuple[ScriptPair, pouliquen.FoldedPairs]]:
    """A sample of each two scripts' pairs that takes every person's first pair before anyone's second."""
    first, second = names.variant_pairs()
    kinds = names.script[first].astype(np.int64) << 8 | names.script[second]
    order = np.lexsort((random.random(len(first)), names.group[first], kinds))
    turns = ranks_in_runs(names.group[first[order]] << 16 | kinds[order])
    order = order[np.lexsort((random.random(len(order)), turns, kinds[order]))]
    spaced = pc.replace_substring_regex(names.folded, "[,-]", " ")
    for kind, start, count in zip(
        *np.unique(kinds[order], return_index=True, return_counts=True), strict=True
    ):
        scripts = divmod(int(kind), 256)
        rows = order[start : start + min(count, _MOST_NAME_PAIRS[scripts[0] == hub])]
        if len(rows) >= FEWEST_PAIRS and scripts[0] > 0:
            sides = spaced.take(first[rows]).to_pylist(), spaced.take(second[rows]).to_pylist()
            yield scripts, pouliquen.FoldedPairs(sides, names.group[first[rows]].tolist())


def _distance_sections(names: Names, blank: Model, hub: int, random: np.random.Generator) -> Sections:
    def learn(job: tuple[ScriptPair, pouliquen.FoldedPairs]) -> tuple[container.SectionKey, bytes]:
        scripts, pairs = job
        return container.distance_table(*scripts), layout.cost_table(
            pouliquen.Learner(pairs, scripts, blank).learn()
        )

    return dict(in_parallel(learn, list(name_pairs(names, hub, random)), None))


def described(model: Model) -> Model:
    joint_tag, _ = container.joint_table(0, 0)
    learned = {script for tag, pair in sections_of(model) if tag == joint_tag for script in divmod(pair, 256)}
    return with_sections(
        model, {container.ABOUT: _about_section(about(model, "script_names"), learned - {0})}
    )


def check_for_pairs(names: Names) -> None:
    if not len(names.variant_pairs()[0]):
        raise InputError("there is nothing to learn from: no person has two different names")


def learn_model(
    examples: Examples, blank: Model, seed: int, report: Report, method: Method = joint.learn_joint_table
) -> Model:
    """With too few persons to hold some out, the blank model's combiner stays."""
    random, names = np.random.default_rng(seed), examples.names
    check_for_pairs(names)
    hub = int(names.script[names.script > 0].min(initial=255))
    is_held_out = (random.random(names.group.max() + 1) < _HELD_OUT)[names.group]
    judges = names.where(is_held_out & names.has_sure_id)
    refits_combiner = len(np.unique(judges.person)) >= _FEWEST_HELD_OUT
    seen = examples.with_names(~is_held_out) if refits_combiner else examples

    report("learning rough costs")
    model, pairs, by_origin = _learn_words(seen, rough_model(seen, blank, hub, method), hub, method, report)
    report("learning signatures")
    spokes = {scripts: well_spelled(model, each) for scripts, each in pairs.items() if scripts[0] == hub}
    for origin, each in zip(examples.origins, by_origin, strict=True):
        if origin.scripts[0] != origin.scripts[1]:
            lighter = {pair: _ORIGIN_WEIGHT * weight for pair, weight in each.items()}
            spokes[origin.scripts] = lighter | spokes.get(origin.scripts, {})
    model = with_sections(model, {container.SOUNDS: learn_signatures(spokes, hub, blank)})
    if refits_combiner:
        model = learn_weighing(model, seen, judges, names.where(names.has_sure_id), random, report)
        model, *_ = _learn_words(examples, model, hub, method, report)
        report("learning sketches")
        model = with_sections(model, learn_sketches(model, names, random))
    report("learning distance costs")
    model = described(with_sections(model, _distance_sections(names, blank, hub, random)))
    if not model.scripts:
        raise InputError(
            f"there is too little to learn from: no two scripts have {FEWEST_PAIRS} pairs of words"
        )
    return model
