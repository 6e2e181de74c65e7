"""Tables between groups of scripts, composed through the hub. A group's scripts share the bytes of each."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from translit_er.kernel import container, editing, layout
from translit_er.kernel.container import SectionKey, Sections
from translit_er.kernel.layout import CostTable
from translit_er.training.composition import JointComposer, compose_distances, flipped, likeliest, translated
from translit_er.training.joint import mixed_tables

# Names seldom meet in two of these scripts, so their tables are kept small.
_JOINT_UNITS = 2500
_UNITS_PER_LETTER = 1
_LIKELIEST_OF_A_SPOKE = 12_000
_DISTANCE_UNITS = 1200
_LONGEST_DISTANCE_GRAM = 3
_DEAREST_DISTANCE_UNIT = 0.4
_PER_LETTER = 0.1  # a longer unit is needed less often


def _pooled_joint(tables: Sequence[CostTable]) -> CostTable:
    return mixed_tables([(table, 1 / len(tables)) for table in tables])


def _pooled_distances(tables: Sequence[CostTable]) -> CostTable:
    """The mean among the scripts that have a unit's n-gram. One that lacks the unit pays for an edit."""
    users = Counter(gram for table in tables for gram in {gram for _, gram in table.units})
    savings = defaultdict[tuple[str, str], float](float)
    for table in tables:
        for unit, cost in table.units.items():
            savings[unit] += (1 - cost) / users[unit[1]]
    return CostTable({unit: 1 - saving for unit, saving in savings.items()})


def _commonest(table: CostTable) -> CostTable:
    ranked = sorted(table.units.items(), key=lambda each: (each[1], each[0]))
    return replace(table, units=dict(ranked[:_LIKELIEST_OF_A_SPOKE]))


def _short_and_cheap(table: CostTable) -> CostTable:
    return CostTable(
        {
            unit: cost
            for unit, cost in table.units.items()
            if max(map(len, unit)) <= _LONGEST_DISTANCE_GRAM and cost <= _DEAREST_DISTANCE_UNIT
        }
    )


def _distances_between(first: CostTable, second: CostTable) -> CostTable:
    costs = _short_and_cheap(compose_distances(first, second)).units
    worth = {unit: -cost - _PER_LETTER * len("".join(unit)) for unit, cost in costs.items()}
    kept = {unit: costs[unit] for unit in likeliest(worth, _DISTANCE_UNITS, _UNITS_PER_LETTER)}
    # The kernel frees only equal letters of their cost, not two that have one stand-in.
    ours, theirs = ({*"".join(gram for _, gram in each.units)} for each in (first, second))
    return CostTable(kept | {(letter, letter): 0 for letter in sorted(ours & theirs)})


def _joint_composer(table: CostTable) -> JointComposer:
    return JointComposer(table, _JOINT_UNITS, _UNITS_PER_LETTER)


@dataclass(frozen=True)
class _Kind:
    key: Callable[[int, int], SectionKey]
    trimmed: Callable[[CostTable], CostTable]
    pooled: Callable[[Sequence[CostTable]], CostTable]
    composer: Callable[[CostTable], Callable[[CostTable], CostTable]]


_KINDS = (
    _Kind(container.joint_table, _commonest, _pooled_joint, _joint_composer),
    _Kind(
        container.distance_table,
        _short_and_cheap,
        _pooled_distances,
        lambda table: partial(_distances_between, table),
    ),
)


def shared(
    key: Callable[[int, int], SectionKey], table: CostTable, lefts: Sequence[int], rights: Sequence[int]
) -> Sections:
    """A model has the lower script on the left. Within one group, one way round is enough."""
    pairs = [(a, b) for a, b in product(lefts, rights) if a < b or (a > b and lefts != rights)]
    laid_out = {
        is_turned: layout.cost_table(flipped(table) if is_turned else table)
        for is_turned in {a > b for a, b in pairs}
    }
    return {key(min(a, b), max(a, b)): laid_out[a > b] for a, b in pairs}


def composed_sections(
    sections: Sections,
    hub: int,
    known: Sequence[int],
    groups: Sequence[Sequence[int]],
    stand_ins: Mapping[str, str],
) -> Sections:
    """The tables of each new group against the known scripts, the other groups and itself.

    The sections have each script's tables against the hub. Within one script nothing is shared.
    """
    composed: Sections = {}
    for kind in _KINDS:
        spokes = {
            script: kind.trimmed(editing.read_cost_table(sections[kind.key(hub, script)]))
            for script in [*known, *(script for group in groups for script in group)]
            if script != hub and kind.key(hub, script) in sections
        }
        others = [([script], spokes[script]) for script in known if script in spokes]
        for group in groups:
            for script in group:
                composed[kind.key(script, script)] = layout.cost_table(
                    kind.composer(spokes[script])(spokes[script])
                )
            pooled = kind.pooled([translated(spokes[script], 1, stand_ins) for script in group])
            compose = kind.composer(pooled)
            others.append((list(group), pooled))
            for scripts, table in others:
                if len({*group, *scripts}) > 1:
                    composed |= shared(kind.key, compose(table), list(group), scripts)
    return composed
