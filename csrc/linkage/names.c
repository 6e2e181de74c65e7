#include "linkage/names.h"

#include "block/index.h"

static void leave_out_placeholders(const ter_column *identities, size_t count, ter_ranks *names,
                                   uint8_t *statuses) {
    size_t rank = 0;
    while (rank < names->count &&
           ter_order_of_texts(ter_column_text(identities, names->examples[rank]), (ter_text){"?", 1}) != 0)
        rank++;
    if (rank == names->count) return;
    memmove(names->examples + rank, names->examples + rank + 1,
            (--names->count - rank) * sizeof *names->examples);
    for (size_t row = 0; row < count; row++) {
        if (names->of_row[row] == (int32_t)rank) {
            statuses[row] = TER_PLACEHOLDER_ROW;
            names->of_row[row] = TER_NONE;
        }
        names->of_row[row] -= names->of_row[row] > (int32_t)rank;
    }
}

ter_ranks ter_distinct_names(ter_job *job, const ter_column *column, size_t count, uint8_t *statuses) {
    if (count > (size_t)1 << TER_INDEX_ROW_BITS) ter_fail(job, TER_TOO_MANY_ROWS);
    ter_texts texts = ter_texts_of_names(job, column, count, ter_put_identity, statuses);
    ter_column identities = ter_texts_column(&texts);
    ter_ranks names = ter_rank_texts(job, &identities, count);
    if (!ter_has_failed(job)) leave_out_placeholders(&identities, count, &names, statuses);
    ter_texts_release(job, &texts);
    return names;
}

ter_column ter_parsed_names(ter_job *job, const ter_column *column, size_t count) {
    if (column->packed) return *column;
    ter_texts texts = ter_texts_of_names(job, column, count, ter_put_packed, NULL);
    ter_column parsed = ter_texts_column(&texts);
    parsed.packed = true;
    return parsed;
}
