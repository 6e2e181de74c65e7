#include "linkage/clustering.h"

#include "cluster/forest.h"
#include "job/sort.h"
#include "job/texts.h"

#define EDGES_AT_ONCE 1024

typedef struct {
    ter_forest *forest;
    const ter_pair *pairs;
    const int32_t *part_of_pair;
    ter_groups by_part;
    ter_edge_use use;
    uint8_t *outcomes;
} offering;

/* The first place from here on at which a part begins. */
static size_t next_part(const offering *all, size_t place) {
    return place ? all->by_part.starts[all->part_of_pair[all->by_part.items[place - 1]] + 1] : 0;
}

/* In pieces, since one part may hold most of the edges. */
static void offer_parts(ter_worker *worker, void *context, size_t first, size_t stop) {
    const offering *all = context;
    ter_scratch *scratch = ter_scratch_of(worker);
    stop = next_part(all, stop);
    for (first = next_part(all, first); first < stop && ter_worker_goes_on(worker); first += EDGES_AT_ONCE) {
        uint32_t ends[EDGES_AT_ONCE][2];
        uint8_t outcomes[EDGES_AT_ONCE] = {0};
        const uint32_t *places = all->by_part.items + first;
        size_t count = stop - first < EDGES_AT_ONCE ? stop - first : EDGES_AT_ONCE;
        for (size_t at = 0; at < count; at++) {
            ends[at][0] = all->pairs[places[at]].left;
            ends[at][1] = all->pairs[places[at]].right;
        }
        ter_fail(worker->job, ter_forest_offer(all->forest, (uint32_t *)ends, (int64_t)count, all->use,
                                               scratch, outcomes));
        for (size_t at = 0; all->outcomes && at < count; at++) all->outcomes[places[at]] = outcomes[at];
    }
}

void ter_offer_by_part(ter_job *job, ter_forest *forest, ter_pairs pairs, const bool *offered,
                       const int32_t *part_of, size_t node_count, ter_edge_use use, uint8_t *outcomes) {
    int32_t *part_of_pair = pairs.count ? TER_NEW(job, int32_t, pairs.count) : NULL;
    if (!part_of_pair) return;
    for (size_t at = 0; at < pairs.count; at++)
        part_of_pair[at] = !offered || offered[at] ? part_of[pairs.items[at].left] : TER_NONE;
    offering all = {forest, pairs.items, part_of_pair, ter_group(job, part_of_pair, pairs.count, node_count),
                    use,    outcomes};
    if (ter_has_failed(job)) return;
    ter_in_parallel(job, 0, all.by_part.starts[node_count], EDGES_AT_ONCE, offer_parts, &all);
    ter_groups_release(job, all.by_part);
    ter_release(job, part_of_pair);
}

static void offer_in(ter_job *job, const ter_clustering *clustering, ter_pairs pairs, const bool *offered,
                     ter_edge_use use, uint8_t *outcomes) {
    const ter_graph *graph = clustering->graph;
    ter_offer_by_part(job, clustering->forest, pairs, offered, graph->part_of, graph->nodes.values.count, use,
                      outcomes);
}

void ter_offer(ter_job *job, ter_clustering *clustering, const bool *offered, ter_edge_use use) {
    offer_in(job, clustering, clustering->graph->edges, offered, use, clustering->outcomes);
}

/* For each node, those that it must never join. */
static ter_groups kept_apart(ter_job *job, ter_pairs apart, size_t count) {
    int32_t *ends = TER_NEW(job, int32_t, 2 * apart.count);
    for (size_t at = 0; ends && at < apart.count; at++) {
        ends[2 * at] = (int32_t)apart.items[at].left;
        ends[2 * at + 1] = (int32_t)apart.items[at].right;
    }
    ter_groups others = ter_group(job, ends, 2 * apart.count, count);
    for (size_t at = 0; !ter_has_failed(job) && at < 2 * apart.count; at++)
        others.items[at] = (uint32_t)ends[others.items[at] ^ 1];
    ter_release(job, ends);
    return others;
}

static void free_forest(void *forest) { ter_forest_free(forest); }

/* Of the known persons. */
static ter_clustering begin(ter_job *job, const ter_graph *graph) {
    const ter_job_settings *settings = ter_settings_of(job);
    const ter_values *values = &graph->nodes.values;
    ter_clustering clustering = {.graph = graph, .outcomes = TER_NEW(job, uint8_t, graph->edges.count)};
    ter_groups apart = kept_apart(job, graph->known.apart, values->count);
    if (ter_has_failed(job)) return clustering;
    ter_nodes nodes = {&graph->names,      graph->nodes.name_of, *values,
                       graph->known.alias, apart.items,          apart.starts};
    clustering.forest = ter_forest_new(settings->model, &nodes, settings->threshold);
    size_t size = values->count * (sizeof(ter_node) + values->columns * 2 * sizeof(ter_alternative));
    clustering.deed = ter_adopt(job, clustering.forest, size, free_forest);
    offer_in(job, &clustering, graph->known.together, NULL, TER_FORCE, NULL);
    return clustering;
}

ter_clustering ter_cluster(ter_job *job, const ter_graph *graph) {
    ter_clustering clustering = begin(job, graph);
    ter_offer(job, &clustering, NULL, TER_MERGE);
    return clustering;
}

ter_clustering ter_cluster_again(ter_job *job, const ter_clustering *old, const bool *dropped,
                                 const bool *offered) {
    ter_pairs edges = old->graph->edges;
    ter_clustering clustering = begin(job, old->graph);
    bool *is_kept = TER_NEW(job, bool, edges.count);
    if (ter_has_failed(job)) return clustering;
    for (size_t at = 0; at < edges.count; at++) {
        clustering.outcomes[at] = old->outcomes[at];
        is_kept[at] = old->outcomes[at] == TER_AGREED && !dropped[at];
    }
    offer_in(job, &clustering, edges, is_kept, TER_FORCE, NULL);
    ter_offer(job, &clustering, offered, TER_MERGE);
    ter_release(job, is_kept);
    return clustering;
}

uint32_t *ter_labels_of(ter_job *job, const ter_clustering *clustering) {
    uint32_t *labels = TER_NEW(job, uint32_t, clustering->graph->nodes.values.count);
    if (labels) ter_forest_labels(clustering->forest, labels);
    return labels;
}

void ter_clustering_release(ter_job *job, const ter_clustering *clustering) {
    TER_RELEASE(job, clustering->deed, clustering->outcomes);
}
