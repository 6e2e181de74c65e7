#include "linkage/blocking.h"

#include <stdlib.h>

#include "block/shortlist.h"
#include "job/sort.h"

#define MOST_FOR_LINK (4 * TER_CANDIDATES)
#define MOSTLY 0.75
#define POSTINGS_PER_START 16
#define NAMES_AT_ONCE 1024

int ter_candidates_for_link(size_t size) {
    size_t candidates = TER_CANDIDATES;
    while (candidates < MOST_FOR_LINK && 36 * (candidates + 1) * (candidates + 1) <= size) candidates++;
    return (int)candidates;
}

ter_blocking ter_blocking_of(size_t size, int candidates) {
    int reach =
        ter_lesser(TER_LOOKED_AT_FOR_EACH * ter_lesser(candidates, TER_INDEX_BUDGET), TER_INDEX_BUDGET);
    return (ter_blocking){
        size, candidates, reach, size <= (size_t)reach, candidates > TER_CANDIDATES, candidates / 2};
}

ter_index ter_index_of(ter_job *job, uint64_t *postings, size_t count, const uint64_t *outlines) {
    int top_bits = 1;
    while (count / POSTINGS_PER_START >> top_bits) top_bits++;
    int64_t *starts = TER_NEW(job, int64_t, ((size_t)1 << top_bits) + 1);
    ter_sort_numbers(job, postings, count);
    for (size_t top = 0, at = 0; starts && top <= (size_t)1 << top_bits; starts[top++] = (int64_t)at)
        while (at < count && postings[at] >> (64 - top_bits) < top) at++;
    return (ter_index){postings, starts, top_bits, outlines};
}

typedef struct {
    const ter_column *names;
    ter_list postings;
    uint64_t *outlines;
} indexing;

static void index_span(ter_worker *worker, void *context, size_t first, size_t stop) {
    indexing *all = context;
    const ter_model *model = ter_settings_of(worker->job)->model;
    ter_output *found = &worker->output;
    ter_fail(worker->job, ter_index_postings(model, all->names, (int64_t)first, (int64_t)stop, found));
    ter_append_shared(worker, &all->postings, found->data, found->size / sizeof(uint64_t), sizeof(uint64_t));
    ter_index_outlines(model, all->names, (int64_t)first, (int64_t)stop, all->outlines);
}

ter_index ter_index_names(ter_job *job, const ter_column *names, size_t count) {
    indexing all = {.names = names, .outlines = TER_NEW(job, uint64_t, count)};
    ter_in_parallel(job, 0, count, NAMES_AT_ONCE, index_span, &all);
    return ter_index_of(job, all.postings.items, all.postings.count, all.outlines);
}

void ter_index_release(ter_job *job, const ter_index *index) {
    TER_RELEASE(job, index->postings, index->starts, index->outlines);
}

ter_status ter_narrow(const ter_model *model, const ter_blocking *blocking, const ter_column *queries,
                      const ter_column *directory, ter_candidate *candidates, size_t *count, size_t first,
                      bool *is_cut) {
    if (blocking->takes_all || blocking->candidates >= blocking->reach || !*count) return TER_OK;
    uint8_t *standings = malloc(*count);
    if (!standings) return TER_NO_MEMORY;
    ter_status status = ter_shortlist(model, queries, directory, candidates, (int64_t)*count,
                                      blocking->candidates, standings);
    size_t kept = 0, close = 0;
    for (size_t at = 0; status == TER_OK && at < *count; at++) {
        ter_candidate each = candidates[at];
        if (standings[at] == TER_PASSED_OVER) continue;
        if (kept && candidates[kept - 1].left != each.left) close = 0;
        close += standings[at] == TER_CLOSE;
        is_cut[each.left - first] |= (double)close > MOSTLY * blocking->reach;
        candidates[kept++] = each;
    }
    free(standings);
    *count = kept;
    return status;
}
