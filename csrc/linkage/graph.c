#include "linkage/graph.h"

#include "decide/policy.h"
#include "job/sort.h"
#include "model/logistic.h"

#define SUREST (1 - 1e-9)

double ter_bits_of_score(double score) {
    double chance = score > SUREST ? SUREST : score > 1 - SUREST ? score : 1 - SUREST;
    return ter_log2(chance / (1 - chance));
}

static int32_t lowest_of(int32_t *lower, int32_t node) {
    while (lower[node] != node) node = lower[node] = lower[lower[node]];
    return node;
}

int32_t *ter_components(ter_job *job, size_t count, const ter_pairs *lists, size_t list_count) {
    int32_t *lower = TER_NEW(job, int32_t, count);
    if (!lower) return NULL;
    for (size_t node = 0; node < count; node++) lower[node] = (int32_t)node;
    for (const ter_pairs *list = lists; list < lists + list_count; list++)
        for (size_t at = 0; at < list->count; at++) {
            int32_t a = lowest_of(lower, (int32_t)list->items[at].left);
            int32_t b = lowest_of(lower, (int32_t)list->items[at].right);
            lower[ter_greater(a, b)] = ter_lesser(a, b);
        }
    for (size_t node = 0; node < count; node++) lower[node] = lower[lower[node]];
    return lower;
}

static bool have_equal_values(const ter_values *values, ter_pair pair) {
    size_t columns = values->columns;
    return !columns || memcmp(values->codes + pair.left * columns, values->codes + pair.right * columns,
                              columns * sizeof *values->codes) == 0;
}

/* For each node, the rows of all that are known to be one with it, or match it and have its values. */
static uint32_t *rows_behind(ter_job *job, const ter_node_set *nodes, ter_pairs matches, ter_pairs together) {
    size_t count = nodes->values.count;
    ter_pairs lists[] = {{TER_NEW(job, ter_pair, matches.count), 0}, together};
    for (size_t at = 0; lists->items && at < matches.count; at++)
        if (have_equal_values(&nodes->values, matches.items[at]))
            lists->items[lists->count++] = matches.items[at];
    int32_t *group = ter_components(job, count, lists, 2);
    uint32_t *rows = TER_NEW(job, uint32_t, count);
    if (ter_has_failed(job)) return NULL;
    for (size_t node = 0; node < count; node++) rows[group[node]] += nodes->row_counts[node];
    for (size_t node = 0; node < count; node++) rows[node] = rows[group[node]];
    TER_RELEASE(job, lists->items, group);
    return rows;
}

typedef struct {
    double weight;
    uint64_t size;
    ter_pair pair;
} edge;

static inline bool is_heavier(const void *first, const void *second, const void *unused) {
    const edge *a = first, *b = second;
    (void)unused;
    TER_DECIDE_BY(b->weight, a->weight);
    TER_DECIDE_BY(b->pair.score, a->pair.score);
    TER_DECIDE_BY(b->size, a->size);
    TER_DECIDE_BY(a->pair.left, b->pair.left);
    return a->pair.right < b->pair.right;
}

ter_graph ter_graph_of(ter_job *job, const ter_column *names, const ter_node_set *nodes, ter_pairs matches,
                       const ter_known *known) {
    ter_graph graph = {.names = *names, .nodes = *nodes, .known = *known};
    uint32_t *rows = rows_behind(job, nodes, matches, known->together);
    edge *edges = TER_NEW(job, edge, matches.count);
    if (ter_has_failed(job)) return graph;
    for (size_t at = 0; at < matches.count; at++) {
        ter_pair each = matches.items[at];
        double confirmation = TER_CONFIRMATION * ter_confirmation(nodes, each.left, nodes, each.right);
        edges[at] = (edge){ter_bits_of_score(each.score) + confirmation,
                           (uint64_t)rows[each.left] * rows[each.right], each};
    }
    ter_sort(job, edges, matches.count, sizeof *edges, is_heavier, NULL);
    graph.edges.items = TER_NEW(job, ter_pair, matches.count);
    graph.weights = TER_NEW(job, double, matches.count);
    if (ter_has_failed(job)) return graph;
    for (; graph.edges.count < matches.count; graph.edges.count++) {
        graph.edges.items[graph.edges.count] = edges[graph.edges.count].pair;
        graph.weights[graph.edges.count] = edges[graph.edges.count].weight;
    }
    TER_RELEASE(job, rows, edges);
    graph.part_of =
        ter_components(job, nodes->values.count, (ter_pairs[]){matches, known->together, known->apart}, 3);
    return graph;
}
