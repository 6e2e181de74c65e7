#include "values/rarity.h"

#include "job/texts.h"
#include "model/logistic.h"

#define ROWS_OF_THE_PRIOR 10 /* a table's own counts outweigh a value's form once it has more rows */

bool ter_needs_rarity(uint32_t columns) { return columns > 1; }

static double bits_by_rarity(const ter_values *values, int32_t code, int64_t rows, int64_t total) {
    double by_form = 1.0 / (1 << (int)values->bits[code]);
    /* The two rows of a pair do not show that their value is common. */
    double others = rows > 2 ? (double)(rows - 2) : 0;
    double chance = (others + ROWS_OF_THE_PRIOR * by_form) / (double)(total + ROWS_OF_THE_PRIOR);
    /* A year that few rows have alone is still that of many full dates. */
    bool is_date = false;
    for (int part = 1; part < TER_VALUE_PARTS; part++)
        is_date |= values->alternatives[values->starts[code]].parts[part] != TER_NONE;
    return ter_rounded(-ter_log2(is_date && by_form > chance ? by_form : chance));
}

const double *ter_bits_by_rarity(ter_job *job, const ter_values *values, const int64_t *row_counts,
                                 const int64_t *totals) {
    double *bits = TER_NEW(job, double, values->value_count);
    for (size_t at = 0; bits && at < (size_t)values->count * values->columns; at++) {
        int32_t code = values->codes[at];
        if (code != TER_NONE && bits[code] == 0)
            bits[code] = bits_by_rarity(values, code, row_counts[code], totals[at % values->columns]);
    }
    return bits;
}

const double *ter_bits_by_own_rarity(ter_job *job, const ter_values *values, const int32_t *name_of_row) {
    if (!ter_needs_rarity(values->columns)) return values->bits;
    int64_t *row_counts = TER_NEW(job, int64_t, values->value_count),
            *totals = TER_NEW(job, int64_t, values->columns);
    if (ter_has_failed(job)) return NULL;
    for (size_t at = 0; at < (size_t)values->count * values->columns; at++) {
        if (values->codes[at] == TER_NONE || name_of_row[at / values->columns] == TER_NONE) continue;
        row_counts[values->codes[at]]++;
        totals[at % values->columns]++;
    }
    return ter_bits_by_rarity(job, values, row_counts, totals);
}
