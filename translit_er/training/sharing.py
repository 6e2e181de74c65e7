"""Tables between groups of scripts, composed through the hub. A group's scripts share the bytes of each."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

from translit_er.kernel import container, editing, layout
from translit_er.kernel.container import Sections
from translit_er.kernel.layout import CostTable
from translit_er.training.composition import JointComposer, flipped, likeliest, translated
from translit_er.training.joint import mixed_tables
from translit_er.training.pouliquen import costs_from_counts

# Names seldom meet in two of these scripts, so their tables are kept small.
_JOINT_UNITS = 2500
_DISTANCE_UNITS = 900
_MOST_UNITS_PER_LETTER = 4
_UNITS_OF_A_SPOKE = 12_000


def _letters(table: CostTable, side: int) -> set[str]:
    return {*"".join(unit[side] for unit in table.units)}


def _units_per_letter(table: CostTable) -> int:
    """A script with thousands of letters can afford only one for each."""
    return min(max(_JOINT_UNITS // len(_letters(table, 1)), 1), _MOST_UNITS_PER_LETTER)


def _as_distances(table: CostTable) -> CostTable:
    """A joint table's probabilities serve as the counts that Pouliquen's costs are made from."""
    shares = defaultdict[tuple[str, str], float](float)
    for (a, b), cost in table.units.items():
        unit = a.strip(), b.strip()
        if all(unit) or len("".join(unit)) == 1:
            shares[unit] += math.exp(-cost)
    costs = costs_from_counts(likeliest(shares, _DISTANCE_UNITS, _units_per_letter(table)), {})
    # The kernel frees only equal letters of their cost, not two that have one stand-in.
    return CostTable(costs | {(each, each): 0 for each in sorted(_letters(table, 0) & _letters(table, 1))})


def shared(joint: CostTable, lefts: Sequence[int], rights: Sequence[int]) -> Sections:
    """The joint and the distance table for each script of one group with each of another, or of itself."""
    pairs = [(a, b) for a, b in product(lefts, rights) if lefts != rights or a < b or len(lefts) == 1]
    sections: Sections = {}
    for key, table in (container.joint_table, joint), (container.distance_table, _as_distances(joint)):
        # A model has the lower script on the left.
        laid_out = {
            is_turned: layout.cost_table(flipped(table) if is_turned else table)
            for is_turned in {a > b for a, b in pairs}
        }
        sections |= {key(min(a, b), max(a, b)): laid_out[a > b] for a, b in pairs}
    return sections


def _spoke(section: bytes) -> CostTable:
    table = editing.read_cost_table(section)
    ranked = sorted(table.units.items(), key=lambda each: (each[1], each[0]))
    return replace(table, units=dict(ranked[:_UNITS_OF_A_SPOKE]))


def composed_sections(
    sections: Sections,
    hub: int,
    known: Sequence[int],
    groups: Sequence[Sequence[int]],
    stand_ins: Mapping[str, str],
) -> Sections:
    """The tables of each new group against the known scripts and the other groups.

    The sections have each script's joint table against the hub. Each new script also gets tables of its own
    against itself.
    """
    spokes = {
        script: _spoke(sections[container.joint_table(hub, script)])
        for script in [*known, *(script for group in groups for script in group)]
        if script != hub
    }
    others = [([script], spokes[script]) for script in known if script != hub]
    composed: Sections = {}
    for group in groups:
        for script in group:
            itself = JointComposer(spokes[script])(spokes[script], _JOINT_UNITS)
            composed |= shared(itself, [script], [script])
        pooled = mixed_tables([(translated(spokes[each], 1, stand_ins), 1 / len(group)) for each in group])
        compose = JointComposer(pooled)
        for scripts, table in others:
            composed |= shared(compose(table, _JOINT_UNITS, _units_per_letter(table)), list(group), scripts)
        others.append((list(group), pooled))
    return composed
