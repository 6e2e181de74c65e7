/* One name against many. */
#include "api/compare.h"
#include "columns/rows.h"

void ter_sim_many(const ter_model *model, const ter_name *name, const ter_column *others,
                  const uint32_t *rows, int64_t count, double threshold, ter_scratch *scratch,
                  double *scores) {
    ter_reader other;
    ter_reader_start(&other, others);
    for (int64_t at = 0; at < count; at++) {
        ter_column_foresee(others, rows + at, count - at);
        ter_reader_move(model, &other, rows[at]);
        scores[at] = ter_sim_from(model, name, &other.name, threshold, scratch);
    }
}

void ter_sim_pairs(const ter_model *model, const ter_column *left, const ter_column *right,
                   const uint32_t *left_rows, const uint32_t *right_rows, int64_t count, double threshold,
                   ter_scratch *scratch, double *scores) {
    ter_reader one;
    ter_reader_start(&one, left);
    for (int64_t first = 0, stop = 0; first < count; first = stop) {
        while (stop < count && left_rows[stop] == left_rows[first]) stop++;
        ter_reader_move(model, &one, left_rows[first]);
        ter_sim_many(model, &one.name, right, right_rows + first, stop - first, threshold, scratch,
                     scores + first);
    }
}
