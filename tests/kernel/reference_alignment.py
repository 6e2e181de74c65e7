"""The n-gram distance and the evidence that two words are one, over dicts of costs."""

import math
from functools import cache
from itertools import accumulate, pairwise, product
from typing import NamedTuple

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


def ticks(cost: float) -> float:
    return cost if cost == math.inf else (cost + constants.TICK // 2) // constants.TICK


def step_ticks(table: CostTable, left: str, right: str) -> float:
    """As `step_cost`, with each stored cost rounded. Right letters against nothing may be divided."""
    options = [ticks(fixed(table.units[left, right])) if (left, right) in table.units else math.inf]
    if max(len(left), len(right)) == 1:
        letters = [ticks(letter_cost(table, side, each)) for side, each in enumerate((left, right)) if each]
        edit = table.indel if len(letters) == 1 else table.same if left == right else table.substitution
        options.append((max if left == right else sum)(letters) + ticks(fixed(edit)))
    for cut in range(1, len(right)) if not left else []:
        options.append(step_ticks(table, "", right[:cut]) + step_ticks(table, "", right[cut:]))
    return min(options)


Cell = tuple[int, int]


class Beam(NamedTuple):
    evidence: dict[Cell, int]  # how much cheaper two prefixes are together than apart
    before: dict[Cell, Cell]
    live: set[Cell]

    def path_to(self, end: Cell) -> list[Cell]:
        return [] if end == (0, 0) else [*self.path_to(self.before[end]), end]


def beam(table: CostTable, left: str, right: str) -> Beam:
    """Row by row. Of equally cheap steps, the one with more left and then more right letters wins."""
    alone = [list(map(ticks, backgrounds(table, side, text))) for side, text in enumerate((left, right))]
    cells, found, best = {(0, 0): (0, 0, 0)}, Beam({}, {}, set()), 0
    descents = [shape for shape in step_shapes(table) if shape[LEFT]]

    def candidate(row: int, column: int, cost: int, down: int, across: int) -> None:
        if row + down <= len(left) and column + across <= len(right):
            cost += step_ticks(table, left[row : row + down], right[column : column + across])
            end = row + down, column + across
            cells[end] = min(cells.get(end, (math.inf,)), (cost, -down, -across))

    for row in range(len(left) + 1):
        starts = [(column, cell[0]) for (at, column), cell in cells.items() if at == row]
        for (column, cost), size in product(starts, range(1, constants.LONGEST_GAP + 1)):
            candidate(row, column, cost, 0, size)
        floor = max(-constants.UNDER_CHANCE, best - constants.UNDER_BEST)
        for column in range(len(right) + 1):
            cost, *step = cells.get((row, column), (math.inf,))
            if cost == math.inf:
                continue
            gain = alone[LEFT][row] + alone[RIGHT][column] - cost
            found.evidence[row, column] = gain
            found.before[row, column] = row + step[LEFT], column + step[RIGHT]
            if gain >= floor:
                best = max(best, gain)
                found.live.add((row, column))
                for shape in descents:
                    candidate(row, column, cost, *shape)
    return found


def exact_cost(table: CostTable, left: str, right: str) -> float:
    cuts = range(1, len(right)) if not left else []
    divided = (exact_cost(table, "", right[:cut]) + exact_cost(table, "", right[cut:]) for cut in cuts)
    return min([step_cost(table, left, right), *divided])


def exact_evidence(table: CostTable, left: str, right: str, path: list[Cell]) -> dict[Cell, int]:
    """Ticks serve only to find the path."""
    alone = backgrounds(table, LEFT, left), backgrounds(table, RIGHT, right)
    steps = (
        exact_cost(table, left[a[LEFT] : b[LEFT]], right[a[RIGHT] : b[RIGHT]])
        for a, b in pairwise([(0, 0), *path])
    )
    return {
        cell: alone[LEFT][cell[LEFT]] + alone[RIGHT][cell[RIGHT]] - cost
        for cell, cost in zip(path, accumulate(steps), strict=True)
    }


def longest_gram(table: CostTable, side: int) -> int:
    return max(map(len, [" ", *table.backgrounds[side], *(unit[side] for unit in table.units)]))


class Spelling(NamedTuple):
    evidence: int
    backgrounds: tuple[int, int]
    could_go_on: tuple[bool, bool] = (False, False)
    opening: int = 0
    closing: int = 0
    flaw: int = 0


def shape_of(path: list[tuple[int, int]], evidence: dict) -> tuple[int, int, int]:
    gains, end = [evidence[cell] for cell in path], path[-1]
    opening = next((evidence[cell] for cell in path if max(cell) >= constants.OPENING), gains[-1])
    early = [
        0,
        *(evidence[cell] for cell in path if min(end[0] - cell[0], end[1] - cell[1]) >= constants.CLOSING),
    ]
    return (
        opening,
        gains[-1] - early[-1],
        max(peak - gain for peak, gain in zip(accumulate([0, *gains], max), [0, *gains], strict=True)),
    )


@cache
def spelling(
    model: PlainModel, a: Word, b: Word, joined: bool, origin: int | None, swapped: bool
) -> Spelling:
    """What the general costs, or an origin's, say of two words. If `swapped`, b is on the left."""
    if swapped:
        found = spelling(model, b, a, joined, origin, False)
        return found._replace(backgrounds=found.backgrounds[::-1], could_go_on=found.could_go_on[::-1])
    if max(len(a.text), len(b.text)) > constants.LONGEST_SPAN:
        return Spelling(
            constants.LONGEST_SPAN * constants.SCALE if a.text == b.text else constants.NO_EVIDENCE, (0, 0)
        )

    table = table_for(model.joint, a.script, b.script) if origin is None else model.origins[origin][1]
    left, right = f" {a.text} ", f" {b.text} "
    alone = backgrounds(table, LEFT, left)[-1], backgrounds(table, RIGHT, right)[-1]
    if max(alone) > constants.MOST_LOPSIDED * min(alone) and not (a.is_initial or b.is_initial):
        return Spelling(constants.NO_EVIDENCE, alone, (alone[0] < alone[1], alone[1] < alone[0]))

    # An initial has to fit only the start of the other word.
    ends = [(len(left), len(right))]
    for size in range(1, constants.LONGEST_INITIAL + 1) if not joined else []:
        ends += [(2, 1 + size)] * (a.is_initial and size <= len(b.text))
        ends += [(1 + size, 2)] * (b.is_initial and size <= len(a.text))
    found = beam(table, left, right)
    could_go_on = tuple(
        max(cell[side] for cell in found.live) + longest_gram(table, side) >= ends[0][side]
        for side in (LEFT, RIGHT)
    )
    end = max(filter(found.live.__contains__, ends), key=found.evidence.get, default=None)
    if end is None:
        return Spelling(constants.NO_EVIDENCE, alone, could_go_on)
    evidence = exact_evidence(table, left, right, found.path_to(end))
    return Spelling(evidence[end], alone, could_go_on, *shape_of(list(evidence), evidence))


def slip(model: PlainModel, a: Word, b: Word) -> str | None:
    """Tries every slip on the longer word."""
    longer, other = sorted((a.text, b.text), key=len, reverse=True)
    if a.script != b.script or a.script == 0 or a.syllabic or a.text == b.text:
        return None
    if (
        not constants.SHORTEST_SLIPPED <= len(longer) <= constants.LONGEST_SPAN
        or {a.text, b.text} <= model.words.keys()
    ):
        return None
    swapped = {longer[:at] + longer[at : at + 2][::-1] + longer[at + 2 :] for at in range(len(longer) - 1)}
    undoubled = {
        longer[:at] + longer[at + 1 :] for at in range(1, len(longer)) if longer[at] == longer[at - 1]
    }
    keyed = {
        longer[:at] + key + longer[at + 1 :]
        for at in range(1, len(longer) - constants.SUFFIX)
        for key in ("", other[at : at + 1])
    }
    return "order" if other in swapped | undoubled else "key" if other in keyed else None
