/* An inverted index from signatures to rows. */
#ifndef TER_INDEX_H
#define TER_INDEX_H

#include "columns/column.h"

/* Appends a posting for each signature of each row. Sorted, the postings are an index. */
ter_status ter_index_postings(const ter_model *model, const ter_column *names, int64_t first, int64_t stop,
                              ter_output *output);

#define TER_INDEX_ROW_BITS 28
#define TER_INDEX_BUDGET 4096 /* postings read for one name; a key's further ones never count */

/* The postings of keys whose top bits are i lie from starts[i] to starts[i + 1]. */
typedef struct {
    const uint64_t *postings;
    const int64_t *starts;
    int top_bits;
} ter_index;

/* Appends, for each row, up to `limit` uint32_t pairs (row, indexed row): those whose shared
 * signatures are the most telling. Its work for a row is bounded, whatever the index holds. */
ter_status ter_index_search(const ter_model *model, const ter_index *index, const ter_column *names,
                            int64_t first, int64_t stop, int limit, ter_output *output);

/* Tells which blocks a search for these names would read, from their sizes alone. In place of a key's
 * postings, `sizes` has one entry: the key and their number, 32 bits each. Sets is_read[entry]. */
void ter_index_plan(const ter_model *model, const ter_index *sizes, const ter_column *names, int64_t count,
                    bool *is_read);

#endif
