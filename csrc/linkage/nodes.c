#include "linkage/nodes.h"

#include "job/sort.h"
#include "job/texts.h"

typedef struct {
    uint32_t name, row;
} named_row;

static inline bool row_precedes(const void *first, const void *second, const void *context) {
    const named_row *a = first, *b = second;
    const ter_values *values = context;
    TER_DECIDE_BY(a->name, b->name);
    for (size_t column = 0, columns = values->columns; column < columns; column++)
        TER_DECIDE_BY(values->codes[a->row * columns + column], values->codes[b->row * columns + column]);
    return false;
}

ter_node_set ter_nodes_of(ter_job *job, const int32_t *name_of_row, const ter_values *values) {
    size_t rows = values->count, columns = values->columns, named = 0;
    named_row *order = TER_NEW(job, named_row, rows);
    uint32_t *name_of = TER_NEW(job, uint32_t, rows), *row_counts = TER_NEW(job, uint32_t, rows), count = 0;
    int32_t *of_row = TER_NEW(job, int32_t, rows), *codes = TER_NEW(job, int32_t, rows *columns);
    if (ter_has_failed(job)) return (ter_node_set){.row_count = 0};
    for (uint32_t row = 0; row < rows; row++) {
        of_row[row] = TER_NONE;
        if (name_of_row[row] != TER_NONE) order[named++] = (named_row){(uint32_t)name_of_row[row], row};
    }
    ter_sort(job, order, named, sizeof *order, row_precedes, values);
    for (const named_row *each = order; each < order + named; each++) {
        count += each == order || row_precedes(each - 1, each, values);
        name_of[count - 1] = each->name;
        row_counts[count - 1]++;
        of_row[each->row] = (int32_t)count - 1;
        for (size_t at = 0; at < columns; at++)
            codes[(count - 1) * columns + at] = values->codes[each->row * columns + at];
    }
    ter_release(job, order);
    ter_node_set nodes = {*values, name_of, row_counts, rows, of_row};
    nodes.values.count = count;
    nodes.values.codes = codes;
    return nodes;
}

double ter_bits_in(const ter_node_set *nodes, uint32_t node, uint32_t column) {
    int32_t code = nodes->values.codes[(size_t)node * nodes->values.columns + column];
    return code == TER_NONE ? 0 : nodes->values.bits[code];
}

double ter_confirmation(const ter_node_set *left, uint32_t a, const ter_node_set *right, uint32_t b) {
    double bits = 0;
    for (uint32_t column = 0; column < left->values.columns; column++) {
        double ours = ter_bits_in(left, a, column), theirs = ter_bits_in(right, b, column);
        bits += ours < theirs ? ours : theirs;
    }
    return bits;
}
