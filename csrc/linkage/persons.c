#include "linkage/persons.h"

#include "decide/policy.h"
#include "job/sort.h"
#include "job/texts.h"
#include "linkage/agreement.h"
#include "linkage/blemishes.h"
#include "linkage/ties.h"
#include "model/logistic.h"
#include "unicode/unicode.h"

int32_t *ter_person_ids(ter_job *job, const ter_node_set *nodes, const uint32_t *labels) {
    int32_t *ids = TER_NEW(job, int32_t, nodes->row_count),
            *of_node = TER_NEW(job, int32_t, nodes->values.count);
    int32_t last = 0;
    if (ter_has_failed(job)) return NULL;
    for (size_t node = 0; node < nodes->values.count; node++) of_node[labels[node]] = true;
    for (size_t node = 0; node < nodes->values.count; node++)
        if (of_node[node]) of_node[node] = ++last;
    for (size_t row = 0; row < nodes->row_count; row++)
        ids[row] = nodes->of_row[row] == TER_NONE ? ++last : of_node[labels[nodes->of_row[row]]];
    ter_release(job, of_node);
    return ids;
}

static inline bool spelling_precedes(const void *first, const void *second, const void *column) {
    ter_text a = ter_column_text(column, *(const uint32_t *)first),
             b = ter_column_text(column, *(const uint32_t *)second);
    return a.bytes && (!b.bytes || ter_order_of_texts(a, b) < 0);
}

typedef struct {
    int blemishes;
    size_t uses;
    double centrality;
    bool is_ascii;
} merit;

static bool is_fitter(merit a, merit b) {
    TER_DECIDE_BY(a.blemishes, b.blemishes);
    TER_DECIDE_BY(b.uses, a.uses);
    TER_DECIDE_BY(b.centrality, a.centrality);
    return a.is_ascii < b.is_ascii;
}

uint32_t *ter_canonical_rows(ter_job *job, const ter_column *column, const ter_node_set *nodes,
                             const int32_t *ids, const double *centrality, const bool *has_name) {
    uint32_t *canonical = TER_NEW(job, uint32_t, nodes->row_count);
    ter_groups persons = ter_group(job, ids, nodes->row_count, nodes->row_count + 1);
    if (ter_has_failed(job)) return NULL;
    for (size_t id = 1; id <= nodes->row_count && ter_goes_on_at(job, id); id++) {
        uint32_t *rows = persons.items + persons.starts[id],
                 count = persons.starts[id + 1] - persons.starts[id];
        uint32_t chosen = 0;
        merit best = {.blemishes = TER_WORST_BLEMISHES + 1};
        ter_sort(job, rows, count, sizeof *rows, spelling_precedes, column);
        for (uint32_t at = 0, stop = 0; count > 1 && at < count;) {
            while (stop < count && !spelling_precedes(rows + at, rows + stop, column)) stop++;
            ter_text text = ter_column_text(column, rows[at]);
            merit of_spelling = {ter_blemishes(text), stop - at, 0, ter_count_characters(text) == text.size};
            for (; at < stop; at++) {
                merit each = of_spelling;
                int32_t node = nodes->of_row[rows[at]];
                if (has_name && !has_name[rows[at]]) each.blemishes = TER_WORST_BLEMISHES;
                if (centrality && node != TER_NONE) each.centrality = ter_rounded(centrality[node]);
                if (is_fitter(each, best)) best = each, chosen = at;
            }
        }
        for (uint32_t at = 0; at < count; at++) canonical[rows[at]] = rows[chosen];
    }
    ter_groups_release(job, persons);
    return canonical;
}

/* For each node, the sum and the best of its matches within its person. */
typedef struct {
    double *sum, *best;
} inner_scores;

static inner_scores inner_scores_of(ter_job *job, const ter_node_set *nodes, const uint32_t *labels,
                                    ter_pairs matches) {
    size_t count = nodes->values.count;
    inner_scores inner = {TER_NEW(job, double, count), TER_NEW(job, double, count)};
    bool *has_others = TER_NEW(job, bool, count);
    if (ter_has_failed(job)) return inner;
    for (size_t node = 0; node < count; node++) has_others[labels[node]] |= labels[node] != node;
    for (size_t node = 0; node < count; node++)
        inner.best[node] = nodes->row_counts[node] > 1 || !has_others[labels[node]];
    for (size_t at = 0; at < 2 * matches.count; at++) {
        ter_pair each = matches.items[at / 2];
        uint32_t node = at % 2 ? each.right : each.left;
        if (labels[each.left] != labels[each.right]) continue;
        inner.sum[node] += each.score;
        if (each.score > inner.best[node]) inner.best[node] = each.score;
    }
    ter_release(job, has_others);
    return inner;
}

ter_persons ter_find_persons(ter_job *job, const ter_column *column, const ter_column *names,
                             const ter_node_set *nodes, ter_pairs of_names) {
    ter_pairs matches =
        ter_unordered(job, ter_agreeing(job, of_names, nodes, nodes, TER_EQUAL_PARTNERS, true));
    ter_graph *graph = TER_NEW(job, ter_graph, 1);
    if (!graph) return (ter_persons){.ids = NULL};
    *graph = ter_graph_of(job, names, nodes, matches, &(ter_known){.alias = NULL});
    ter_release(job, matches.items);

    ter_persons persons = {.clustering = ter_cluster(job, graph)};
    persons.labels = ter_labels_of(job, &persons.clustering);
    persons.ids = ter_person_ids(job, nodes, persons.labels);
    inner_scores inner = inner_scores_of(job, nodes, persons.labels, graph->edges);
    persons.canonical_rows = ter_canonical_rows(job, column, nodes, persons.ids, inner.sum, NULL);
    const double *shares = ter_namesake_shares(job, &persons.clustering);
    double *scores = TER_NEW(job, double, nodes->row_count);
    for (size_t row = 0; scores && row < nodes->row_count; row++) {
        int32_t node = nodes->of_row[row];
        scores[row] = node == TER_NONE ? -1
                      : shares && shares[node] < TER_CLEAR_SHARE
                          ? shares[node] * ter_settings_of(job)->threshold
                          : inner.best[node];
    }
    persons.scores = scores;
    return persons;
}
