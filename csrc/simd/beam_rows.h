/* ter_beam with a whole row in vectors of narrow cells. They are inverted, so a cell that is out of
 * reach is 0, and stays so when a cost is taken from it.
 *
 * The file that includes this gives `row` with its operations, LANES, TARGET and BEAM. */

#define STEP_MASK ((1 << TER_NARROW_STEP_BITS) - 1)
#define LEAD 2    /* rows between asking for a unit and using it */
#define BIAS 4096 /* keeps a shortfall of evidence positive */

_Static_assert(TER_TICK_BITS == TER_NARROW_STEP_BITS + 1, "half a stored cost is in the units of a cell");
_Static_assert(TER_LONGEST_GAP == 3, "gaps are unrolled");

/* What to take from a cell whose step bits are all set, to leave it with this step. */
TARGET TER_INLINE row priced(row ticks, int down, int across) {
    row capped = row_min(ticks, row_all(TER_NARROW_TICKS));
    return row_or(ROW_BITS_UP(capped, TER_NARROW_STEP_BITS), row_all(STEP_MASK - (down << 2 | across)));
}

TARGET TER_INLINE row ticks_of(row costs) {
    return ROW_BITS_DOWN(row_mean(costs, row_all(TER_TICK / 2 - 1)), TER_TICK_BITS - 1);
}

/* By the column where a gap ends. */
TARGET TER_INLINE void price_gaps(const ter_table *table, const ter_prepared *right, row *gaps) {
    row edit = row_add(ticks_of(row_load(right->letter_costs)), row_all(ter_ticks(table->indel)));
    row one = row_min(ticks_of(row_of_gap_costs(right->gaps[0])), edit);
    one = ROW_SHIFTED(one, 1);
    row two = ticks_of(row_of_gap_costs(right->gaps[1]));
    two = row_min(ROW_SHIFTED(two, 2), row_add(ROW_SHIFTED(one, 1), one));
    row three = ticks_of(row_of_gap_costs(right->gaps[2]));
    three = row_min(ROW_SHIFTED(three, 3), row_add(ROW_SHIFTED(one, 2), two));
    three = row_min(three, row_add(ROW_SHIFTED(two, 1), one));
    gaps[1] = priced(one, 0, 1);
    gaps[2] = priced(two, 0, 2);
    gaps[3] = priced(three, 0, 3);
}

TARGET TER_INLINE __m256i unit_everywhere(const ter_unit *unit) {
    int32_t bits;
    memcpy(&bits, unit, sizeof bits);
    return _mm256_set1_epi32(bits);
}

/* The cells that one left n-gram leads to from a cell, with 0 to 3 right letters. They are in the
 * upper halves of four 32-bit values. */
TARGET TER_INLINE __m256i reached(const ter_unit *units, __m256i node, const size_t *rights, __m256i from,
                                  int down) {
    __m256i found = _mm256_blend_epi32(unit_everywhere(units), unit_everywhere(units + rights[1]), 0x22);
    found = _mm256_blend_epi32(found, unit_everywhere(units + rights[2]), 0x44);
    found = _mm256_blend_epi32(found, unit_everywhere(units + rights[3]), 0x88);
    __m256i kept = _mm256_slli_epi32(_mm256_cmpeq_epi16(found, node), 16 + TER_NARROW_STEP_BITS);
    __m256i cells = _mm256_and_si256(_mm256_subs_epu16(from, _mm256_srli_epi16(found, 1)), kept);
#define STEP(across) (down << 2 | (across)) << 16
    return _mm256_or_si256(
        cells, _mm256_setr_epi32(STEP(0), STEP(1), STEP(2), STEP(3), STEP(0), STEP(1), STEP(2), STEP(3)));
}

/* Asks for the units that a cell and the one before it would need, and that are least likely cached. */
TARGET TER_INLINE void foresee(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                               int at, int column) {
    column = column < right->length ? column : right->length;
    for (int down = 2; down <= 3; down++) {
        const ter_unit *units = &table->units[table->rows[left->nodes[at][down]]];
        __builtin_prefetch(units);
        for (int across = 2; across <= 3; across++) {
            __builtin_prefetch(units + right->nodes[column - 1][across]);
            __builtin_prefetch(units + right->nodes[column][across]);
        }
    }
}

TARGET TER_INLINE void beam(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                            ter_grid *grid, int tallest) {
    row gaps[TER_LONGEST_GAP + 1], ahead[TER_MAX_JOINT_GRAM + 1];
    price_gaps(table, right, gaps);
    row letters = row_load(right->short_letters), letter_ticks = ticks_of(row_load(right->letter_costs));
    row unlike = row_add(letter_ticks, row_all(ter_ticks(table->substitution)));
    row same = row_all(ter_ticks(table->same)), indel = row_all(ter_ticks(table->indel));
    row unreached = row_less(row_all(BIAS + TER_NARROW_TICKS), row_load(right->alone));
    unreached = row_or(unreached, row_load(TER_FROM_LANE + 32 - (right->length + 1)));
    ahead[0] = row_less(row_all(UINT16_MAX), row_load(TER_FROM_LANE + 32 - 1));
    for (int down = 1; down <= tallest; down++) ahead[down] = row_all(0);
    int best = 0, last_live = 0, length = left->length, longest = table->grams[TER_LEFT].longest;
    uint32_t ever_live = 1;

    for (int at = 0; at - last_live <= longest; at++) {
        row cells = row_or(ahead[0], row_all(STEP_MASK));
        row closed = row_max(ahead[0], row_less(ROW_SHIFTED(cells, 1), gaps[1]));
        cells = row_max(closed, row_max(row_less(ROW_SHIFTED(cells, 2), gaps[2]),
                                        row_less(ROW_SHIFTED(cells, 3), gaps[3])));
        uint16_t *stored = &grid->narrow[at * LANES];
        row_store(stored, cells);

        row shortfall = row_less(unreached, ROW_BITS_DOWN(cells, TER_NARROW_STEP_BITS));
        int even = BIAS + left->alone[at], floor = grid->floors[at] = ter_floor_under(best);
        row most = row_all(even - floor);
        uint32_t live = row_lanes_up_to(shortfall, most);
        last_live = live ? at : last_live;
        ever_live |= live;
        if (at == length) break;
        for (int down = 0; down < tallest; down++) ahead[down] = ahead[down + 1];
        ahead[tallest] = row_all(0);
        if (!live) continue;

        int row_best = even - row_least(shortfall);
        best = row_best > best ? row_best : best;
        cells = row_where_up_to(shortfall, most, row_or(cells, row_all(STEP_MASK)));
        row ticks = row_all(ter_ticks(left->letter_costs[at]));
        row replaced = row_where_equal(letters, row_all(left->short_letters[at]),
                                       row_add(row_max(ticks, letter_ticks), same), row_add(ticks, unlike));
        replaced = row_less(cells, priced(replaced, 1, 1));
        ahead[0] = row_max(row_max(ahead[0], row_less(cells, priced(row_add(ticks, indel), 1, 0))),
                           ROW_SHIFTED(replaced, 1));

        int rightmost = (31 - __builtin_clz(live)) / BITS_PER_LANE;
        if (at + LEAD < length) foresee(table, left, right, at + LEAD, rightmost + LEAD);
        const ter_unit *units[TER_MAX_JOINT_GRAM + 1];
        __m256i nodes[TER_MAX_JOINT_GRAM + 1];
        for (int down = 1; down <= tallest; down++) {
            units[down] = &table->units[table->rows[left->nodes[at][down]]];
            nodes[down] = _mm256_set1_epi16((short)left->nodes[at][down]);
        }
        do {
            size_t column = (size_t)__builtin_ctz(live) / BITS_PER_LANE;
            const uint16_t *right_nodes = right->nodes[column];
            size_t rights[] = {0, right_nodes[1], right_nodes[2], right_nodes[3]};
            /* With the step bits at just under half, cutting them off after a subtraction rounds. */
            __m256i from = _mm256_set1_epi16((short)((stored[column] & ~STEP_MASK) | STEP_MASK / 2));
            row placing = row_load(TER_PLACING + 2 * (32 - column));
#pragma GCC unroll 7
            for (int down = 1; down <= tallest; down++)
                ahead[down - 1] =
                    row_max(ahead[down - 1],
                            row_placed(reached(units[down], nodes[down], rights, from, down), placing));
        } while (live &= live - 1);
    }
    grid->width = LANES;
    grid->is_narrow = true;
    grid->reach[TER_LEFT] = last_live;
    grid->reach[TER_RIGHT] = (31 - __builtin_clz(ever_live)) / BITS_PER_LANE;
}

TARGET void BEAM(const ter_table *table, const ter_prepared *left, const ter_prepared *right,
                 ter_grid *grid) {
    int tallest = table->grams[TER_LEFT].longest;
    if (tallest <= 3)
        beam(table, left, right, grid, 3);
    else if (tallest <= 5)
        beam(table, left, right, grid, 5);
    else
        beam(table, left, right, grid, TER_MAX_JOINT_GRAM);
}
