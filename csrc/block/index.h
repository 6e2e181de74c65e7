/* An inverted index from signatures to rows. */
#ifndef TER_INDEX_H
#define TER_INDEX_H

#include "columns/column.h"

/* Appends a posting for each signature of each row. Sorted, the postings are an index. */
ter_status ter_index_postings(const ter_model *model, const ter_column *names, int64_t first, int64_t stop,
                              ter_output *output);

/* Writes each row's outline, from `outlines[first]` on. */
void ter_index_outlines(const ter_model *model, const ter_column *names, int64_t first, int64_t stop,
                        uint64_t *outlines);

#define TER_INDEX_ROW_BITS 28
#define TER_INDEX_BUDGET 8192 /* postings read for one name; a key's further ones never count */

/* The postings of keys whose top bits are i lie from starts[i] to starts[i + 1]. */
typedef struct {
    const uint64_t *postings;
    const int64_t *starts;
    int top_bits;
    const uint64_t *outlines; /* by row */
} ter_index;

typedef struct {
    uint32_t left, right;
    uint32_t weight; /* grows with the logarithm of what their shared signatures tell */
} ter_candidate;

/* Appends up to `limit` ter_candidates for each row: the most promising, by the signatures that they share
 * and by their outlines. Only a wide search takes those of little promise. Its work for a row is bounded,
 * whatever the index holds. is_cut[row - first] tells that the budget left most of the row's telling keys
 * unread. */
ter_status ter_index_search(const ter_model *model, const ter_index *index, const ter_column *names,
                            int64_t first, int64_t stop, int limit, bool is_wide, bool *is_cut,
                            ter_output *output);

/* Tells which blocks a search for these names would read, from their sizes alone. In place of a key's
 * postings, `sizes` has one entry: the key and their number, 32 bits each. Sets is_read[entry]. */
void ter_index_plan(const ter_model *model, const ter_index *sizes, const ter_column *names, int64_t count,
                    bool *is_read);

#endif
