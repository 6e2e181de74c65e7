#include "align/align.h"

#include "model/grams.h"

void ter_encode(const ter_table *table, ter_side side, const ter_letter *letters, int length,
                ter_encoded *out) {
    const ter_grams *grams = &table->grams[side];
    int stride = out->stride = grams->longest + 1;
    out->length = length;
    out->places[length] = (ter_place){0};
    out->nodes[length * stride] = 0;
    for (int at = length - 1; at >= 0; at--) {
        uint16_t *nodes = &out->nodes[at * stride];
        uint32_t node = ter_letter_node(grams, letters[at]);
        ter_cost cost = grams->nodes[node].background;
        int size = 0;
        nodes[0] = 0;
        nodes[1] = (uint16_t)node;
        while (node != grams->vacant) {
            nodes[++size] = (uint16_t)node;
            if (size == grams->longest || at + size == length) break;
            node = ter_child_node(grams, node, nodes[size * stride + 1]);
        }
        out->places[at] = (ter_place){cost == TER_NO_COST ? table->unknown_letter : cost, letters[at], size};
    }
}

static inline ter_cost replacement_cost(const ter_table *table, const ter_place *a, const ter_place *b) {
    if (a->letter != b->letter) return a->letter_cost + b->letter_cost + table->substitution;
    return (a->letter_cost > b->letter_cost ? a->letter_cost : b->letter_cost) + table->same;
}

static inline void relax(ter_cost *cell, ter_cost cost) { *cell = ter_lesser(*cell, cost); }

/* Offers every step that leaves a cell to the cell where it ends. */
static inline void expand(const ter_table *table, const ter_encoded *left, const ter_encoded *right, int row,
                          int column, ter_cost *cell) {
    const ter_place *a = &left->places[row], *b = &right->places[column];
    const uint16_t *lefts = &left->nodes[row * left->stride];
    const uint16_t *rights = &right->nodes[column * right->stride];
    int width = right->length + 1, heights = a->longest, widths = b->longest;
    ter_cost cost = *cell;
    for (int down = 0; down <= heights; down++) {
        const ter_unit *units = &table->units[table->rows[lefts[down]]];
        for (int across = 0; across <= widths; across++)
            relax(&cell[down * width + across],
                  cost + ter_slot_cost(units[rights[across]], lefts[down], TER_UNREACHED));
    }
    bool can_descend = row < left->length, can_advance = column < right->length;
    if (can_descend) relax(&cell[width], cost + a->letter_cost + table->indel);
    if (can_advance) relax(&cell[1], cost + b->letter_cost + table->indel);
    if (can_descend && can_advance) relax(&cell[width + 1], cost + replacement_cost(table, a, b));
}

ter_cost ter_align(const ter_table *table, const ter_encoded *left, const ter_encoded *right,
                   ter_cost *cells) {
    int width = right->length + 1, cell_count = (left->length + 1) * width;
    for (int at = 0; at < cell_count; at++) cells[at] = TER_UNREACHED;
    cells[0] = 0;
    for (int row = 0; row <= left->length; row++)
        for (int column = 0; column < width; column++)
            expand(table, left, right, row, column, &cells[row * width + column]);
    return cells[cell_count - 1];
}

/* The cost of aligning `down` left letters from `row` with `across` right letters from `column`. */
static ter_cost step_cost(const ter_table *table, const ter_encoded *left, const ter_encoded *right, int row,
                          int column, int down, int across) {
    const ter_place *a = &left->places[row], *b = &right->places[column];
    ter_cost cost = TER_UNREACHED;
    if (down <= a->longest && across <= b->longest) {
        uint16_t node = left->nodes[row * left->stride + down];
        const ter_unit *units = &table->units[table->rows[node]];
        cost = ter_slot_cost(units[right->nodes[column * right->stride + across]], node, TER_UNREACHED);
    }
    if (down == 1 && across == 1) return ter_lesser(cost, replacement_cost(table, a, b));
    if (down + across == 1) return ter_lesser(cost, (down ? a : b)->letter_cost + table->indel);
    return cost;
}

static ter_step last_step(const ter_table *table, const ter_encoded *left, const ter_encoded *right,
                          const ter_cost *cells, int row, int column) {
    int width = right->length + 1;
    for (int size = 1; size < left->stride + right->stride; size++) {
        for (int down = 0; down <= size && down <= row; down++) {
            int across = size - down;
            if (across > column) continue;
            ter_cost before = cells[(row - down) * width + column - across];
            ter_cost cost = step_cost(table, left, right, row - down, column - across, down, across);
            if (before + cost == cells[row * width + column])
                return (ter_step){{(uint8_t)down, (uint8_t)across}, cost};
        }
    }
    /* Only an unreached cell has no step into it. */
    return (ter_step){{row > 0, column > 0}, 0};
}

int ter_trace(const ter_table *table, const ter_encoded *left, const ter_encoded *right,
              const ter_cost *cells, int row, int column, ter_step *steps) {
    int count = 0;
    for (; row > 0 || column > 0; count++) {
        steps[count] = last_step(table, left, right, cells, row, column);
        row -= steps[count].letters[TER_LEFT];
        column -= steps[count].letters[TER_RIGHT];
    }
    ter_reverse_steps(steps, count);
    return count;
}
