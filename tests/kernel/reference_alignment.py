"""The n-gram distance and the evidence that two words are one, over dicts of costs."""

import math
from functools import cache
from itertools import product

from translit_er.kernel.layout import CostTable

from . import reference_constants as constants
from .reference_model import PlainModel, table_for
from .reference_text import Name, Word

LEFT, RIGHT = 0, 1


@cache
def fixed(cost: float) -> int:
    return round(cost * constants.SCALE)


def letter_cost(table: CostTable, side: int, letter: str) -> int:
    return fixed(table.backgrounds[side].get(letter, table.unknown_letter))


def edit_cost(table: CostTable, left: str, right: str) -> float:
    if len(left) > 1 or len(right) > 1:
        return math.inf
    letters = [letter_cost(table, side, letter) for side, letter in enumerate((left, right)) if letter]
    if len(letters) == 1:
        return letters[0] + fixed(table.indel)
    return max(letters) + fixed(table.same) if left == right else sum(letters) + fixed(table.substitution)


def step_cost(table: CostTable, left: str, right: str) -> float:
    """Two n-grams align as a learned unit or as the edit of one letter, whichever is cheaper."""
    learned = fixed(table.units[left, right]) if (left, right) in table.units else math.inf
    return min(learned, edit_cost(table, left, right))


def step_shapes(table: CostTable) -> set[tuple[int, int]]:
    return {(0, 1), (1, 0), (1, 1)} | {(len(left), len(right)) for left, right in table.units}


def distance(model: PlainModel, a: Name, b: Name) -> float:
    first, second = sorted((a, b), key=lambda name: name.rank)
    table = table_for(model.distance, first.script, second.script)
    shapes = step_shapes(table)

    @cache
    def cheapest(left: str, right: str) -> float:
        costs = [
            step_cost(table, left[:down], right[:across]) + cheapest(left[down:], right[across:])
            for down, across in shapes
            if down <= len(left) and across <= len(right)
        ]
        return min(costs, default=0)

    return cheapest(first.text, second.text) / constants.SCALE


def backgrounds(table: CostTable, side: int, text: str) -> list[int]:
    """For each prefix, the cost of its cheapest division into n-grams."""
    grams, costs = table.backgrounds[side], [0]
    for stop in range(1, len(text) + 1):
        longer = (costs[at] + fixed(grams[text[at:stop]]) for at in range(stop) if text[at:stop] in grams)
        costs.append(min([costs[-1] + letter_cost(table, side, text[stop - 1]), *longer]))
    return costs


def prefix_evidence(table: CostTable, left: str, right: str) -> dict[tuple[int, int], int]:
    """How much cheaper two prefixes are together than apart, for those that stay in the beam.

    The beam narrows as better prefixes turn up, so the order of the cells is part of the result.
    """
    left_alone, right_alone = backgrounds(table, LEFT, left), backgrounds(table, RIGHT, right)
    shapes, costs, evidence = step_shapes(table), {(0, 0): 0}, {}
    floor = -constants.BEAM_OVER_CHANCE
    for row, column in product(range(len(left) + 1), range(len(right) + 1)):
        gain = left_alone[row] + right_alone[column] - costs.get((row, column), math.inf)
        if gain < floor:
            continue
        evidence[row, column] = gain
        floor = max(floor, gain - constants.BEAM_OVER_BEST)
        for down, across in shapes:
            end = row + down, column + across
            if end[LEFT] <= len(left) and end[RIGHT] <= len(right):
                cost = costs[row, column] + step_cost(
                    table, left[row : end[LEFT]], right[column : end[RIGHT]]
                )
                costs[end] = min(costs.get(end, math.inf), cost)
    return evidence


@cache
def spelling(model: PlainModel, a: Word, b: Word, joined: bool) -> tuple[int, tuple[int, int]]:
    """The evidence of two words' spelling, and the cost of each word on its own."""
    if b.script < a.script:
        evidence, alone = spelling(model, b, a, joined)
        return evidence, alone[::-1]
    if max(len(a.text), len(b.text)) > constants.LONGEST_SPAN:
        return constants.LONGEST_SPAN * constants.SCALE if a.text == b.text else constants.NO_EVIDENCE, (0, 0)

    table = table_for(model.joint, a.script, b.script)
    left, right = f" {a.text} ", f" {b.text} "
    alone = backgrounds(table, LEFT, left)[-1], backgrounds(table, RIGHT, right)[-1]
    if max(alone) > constants.MOST_LOPSIDED * min(alone) and not (a.is_initial or b.is_initial):
        return constants.NO_EVIDENCE, alone

    # An initial has to fit only the start of the other word.
    ends = [(len(left), len(right))]
    if a.is_initial and not joined:
        ends += [(2, 1 + size) for size in range(1, min(len(b.text), constants.LONGEST_INITIAL) + 1)]
    if b.is_initial and not joined:
        ends += [(1 + size, 2) for size in range(1, min(len(a.text), constants.LONGEST_INITIAL) + 1)]
    reached = prefix_evidence(table, left, right)
    return max([constants.NO_EVIDENCE, *(reached[end] for end in ends if end in reached)]), alone
