#include "linkage/matching.h"

#include "api/compare.h"
#include "job/workers.h"
#include "linkage/blocking.h"
#include "linkage/names.h"
#include "model/inline.h"

#define NAMES_AT_ONCE 256
#define PAIRS_AT_ONCE 100000

/* The rows of the directory that one name is scored against. */
typedef struct {
    uint32_t *rows;
    uint32_t count;
} shortlist;

typedef struct {
    const ter_column *queries;
    ter_column directory;
    ter_blocking blocking;
    ter_index index;
    bool widen;
    bool *is_cut;
    shortlist *shortlists; /* by name, only within one table */
    ter_list pairs;
} search;

static search search_of(ter_job *job, const ter_column *directory, size_t size, int candidates,
                        size_t queries) {
    search all = {.directory = ter_parsed_names(job, directory, size),
                  .blocking = ter_blocking_of(size, candidates),
                  .is_cut = TER_NEW(job, bool, queries)};
    if (!all.blocking.takes_all) all.index = ter_index_names(job, &all.directory, size);
    ter_expect_names(job, queries);
    return all;
}

static size_t span_size(const ter_blocking *blocking) {
    return (size_t)ter_lesser(NAMES_AT_ONCE, PAIRS_AT_ONCE / blocking->reach);
}

/* Fills in the shortlists of the names from `first` on. They share one piece of memory, the first's. */
static void find(ter_worker *worker, const search *all, const ter_blocking *blocking, size_t first,
                 size_t stop, shortlist *lists) {
    ter_job *job = worker->job;
    const ter_model *model = ter_settings_of(job)->model;
    size_t count = blocking->size;
    worker->output.size = 0;
    memset(all->is_cut + first, 0, stop - first);
    if (!blocking->takes_all) {
        ter_fail(job,
                 ter_index_search(model, &all->index, all->queries, (int64_t)first, (int64_t)stop,
                                  blocking->reach, blocking->is_wide, all->is_cut + first, &worker->output));
        count = worker->output.size / sizeof(ter_candidate);
    }
    ter_candidate *found = (ter_candidate *)worker->output.data;
    ter_fail(job, ter_narrow(model, blocking, all->queries, &all->directory, found, &count, 0, all->is_cut));
    uint32_t *rows = TER_NEW(job, uint32_t, count);
    for (size_t at = 0; rows && at < count; at++)
        rows[at] = blocking->takes_all ? (uint32_t)at : found[at].right;
    for (size_t name = first, at = 0; name < stop; name++) {
        size_t start = at;
        while (!blocking->takes_all && at < count && found[at].left == name) at++;
        lists[name - first] =
            rows ? (shortlist){rows + start, (uint32_t)(blocking->takes_all ? count : at - start)}
                 : (shortlist){0};
    }
}

/* Appends the pairs that reach the threshold. */
static void score(ter_worker *worker, const search *all, size_t name, shortlist list, ter_list *pairs) {
    const ter_job_settings *settings = ter_settings_of(worker->job);
    ter_scratch *scratch = ter_scratch_of(worker);
    double scores[TER_INDEX_BUDGET];
    ter_reader reader;
    if (!scratch || !list.count) return;
    ter_reader_start(&reader, all->queries);
    ter_reader_move(settings->model, &reader, (int64_t)name);
    ter_sim_many(settings->model, &reader.name, &all->directory, list.rows, list.count, settings->threshold,
                 scratch, scores);
    for (uint32_t at = 0; at < list.count; at++)
        if (scores[at] >= settings->threshold)
            TER_PUSH(worker->job, pairs, ter_pair, (uint32_t)name, list.rows[at], scores[at]);
}

static void hand_in(ter_worker *worker, search *all, ter_list pairs, size_t names) {
    ter_append_shared(worker, &all->pairs, pairs.items, pairs.count, sizeof(ter_pair));
    ter_release(worker->job, pairs.items);
    ter_count_names(worker->job, names);
}

static void match_span(ter_worker *worker, void *context, size_t first, size_t stop) {
    search *all = context;
    const ter_blocking wide = ter_blocking_of(all->blocking.size, TER_INDEX_BUDGET);
    shortlist lists[NAMES_AT_ONCE], wider;
    ter_list pairs = {0};
    find(worker, all, &all->blocking, first, stop, lists);
    for (size_t name = first; name < stop; name++) {
        size_t before = pairs.count;
        score(worker, all, name, lists[name - first], &pairs);
        bool is_crowded = all->is_cut[name] || pairs.count - before > (size_t)all->blocking.crowded;
        if (!all->widen || all->blocking.takes_all || !is_crowded) continue;
        if (!ter_worker_goes_on(worker)) break;
        pairs.count = before;
        find(worker, all, &wide, name, name + 1, &wider);
        score(worker, all, name, wider, &pairs);
        ter_release(worker->job, wider.rows);
    }
    ter_release(worker->job, lists[0].rows);
    hand_in(worker, all, pairs, stop - first);
}

ter_matches ter_match_between(ter_job *job, const ter_column *queries, size_t query_count,
                              const ter_column *directory, size_t size, int candidates, bool widen) {
    search all = search_of(job, directory, size, candidates, query_count);
    all.queries = queries;
    all.widen = widen;
    ter_in_parallel(job, 0, query_count, span_size(&all.blocking), match_span, &all);
    ter_index_release(job, &all.index);
    ter_pairs pairs = {all.pairs.items, all.pairs.count};
    ter_sort_pairs(job, pairs);
    return (ter_matches){pairs, all.is_cut};
}

static void find_span(ter_worker *worker, void *context, size_t first, size_t stop) {
    search *all = context;
    find(worker, all, &all->blocking, first, stop, all->shortlists + first);
}

static bool is_listed(shortlist list, size_t name) {
    bool found = false;
    for (uint32_t at = 0; at < list.count; at++) found |= list.rows[at] == name;
    return found;
}

/* Many candidates are mutual, and the earlier name scores those. */
static void score_span(ter_worker *worker, void *context, size_t first, size_t stop) {
    search *all = context;
    uint32_t rows[TER_INDEX_BUDGET];
    ter_list pairs = {0};
    for (size_t name = first; name < stop; name++) {
        shortlist list = all->shortlists[name], unscored = {rows, 0};
        for (const uint32_t *row = list.rows; row < list.rows + list.count; row++)
            if (*row > name || (*row < name && !is_listed(all->shortlists[*row], name)))
                rows[unscored.count++] = *row;
        score(worker, all, name, unscored, &pairs);
    }
    hand_in(worker, all, pairs, stop - first);
}

/* Later waves ask a shortlist only for their own names. Returns the memory of what is left. */
static uint32_t *shorten(ter_job *job, shortlist *lists, size_t first, size_t stop, size_t span) {
    size_t count = 0;
    if (ter_has_failed(job)) return NULL;
    for (size_t name = first; name < stop; name++)
        for (uint32_t at = 0; at < lists[name].count; at++) count += lists[name].rows[at] >= stop;
    uint32_t *kept = TER_NEW(job, uint32_t, count), *next = kept;
    for (size_t start = first; kept && start < stop; start += span) {
        uint32_t *old = lists[start].rows;
        for (size_t name = start; name < stop && name < start + span; name++) {
            shortlist later = {next, 0};
            for (uint32_t at = 0; at < lists[name].count; at++)
                if (lists[name].rows[at] >= stop) later.rows[later.count++] = lists[name].rows[at];
            next += (lists[name] = later).count;
        }
        ter_release(job, old);
    }
    return kept;
}

ter_matches ter_match_within(ter_job *job, const ter_column *names, size_t count, int candidates,
                             size_t names_per_wave) {
    search all = search_of(job, names, count, candidates, count);
    size_t span = span_size(&all.blocking), waves = count / names_per_wave + 1;
    uint32_t **shortened = TER_NEW(job, uint32_t *, waves);
    all.queries = &all.directory;
    all.shortlists = TER_NEW(job, shortlist, count);
    for (size_t first = 0; first < count && !ter_has_failed(job); first += names_per_wave) {
        size_t stop = count - first < names_per_wave ? count : first + names_per_wave;
        ter_in_parallel(job, first, stop, span, find_span, &all);
        ter_in_parallel(job, first, stop, span, score_span, &all);
        shortened[first / names_per_wave] = shorten(job, all.shortlists, first, stop, span);
    }
    while (shortened && waves) ter_release(job, shortened[--waves]);
    ter_release(job, all.shortlists);
    ter_index_release(job, &all.index);

    all.pairs.count = ter_unordered(job, (ter_pairs){all.pairs.items, all.pairs.count}).count;
    ter_pair *itself = ter_append(job, &all.pairs, NULL, count, sizeof *itself);
    for (uint32_t name = 0; itself && name < count; name++) itself[name] = (ter_pair){name, name, 1};
    return (ter_matches){{all.pairs.items, all.pairs.count}, all.is_cut};
}
