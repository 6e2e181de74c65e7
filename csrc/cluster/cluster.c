/* Joins clusters along edges, but only where the clusters agree as a whole. */
#include "cluster/cluster.h"

#include <stdlib.h>

#include "cluster/names.h"
#include "decide/policy.h"

static uint32_t full_words(const ter_name *name) {
    uint32_t count = name->cut_count > 0;
    for (int at = 0; at < name->word_count; at++) count += !ter_word_is_initial(&name->words[at]);
    return count;
}

ter_forest *ter_forest_new(const ter_model *model, const ter_nodes *nodes, double threshold) {
    ter_forest *forest = malloc(sizeof *forest + nodes->values.count * sizeof(ter_node));
    if (!forest) return NULL;
    *forest = (ter_forest){model, *nodes, threshold, ter_pools_new(&nodes->values)};
    if (!forest->pools) {
        free(forest);
        return NULL;
    }
    ter_reader reader;
    ter_reader_start(&reader, nodes->names);
    for (uint32_t node = 0; node < nodes->values.count; node++) {
        ter_reader_move(model, &reader, nodes->name_of[node]);
        uint64_t veto_key = ter_veto_key(&reader.name);
        forest->nodes[node] = (ter_node){.parent = node,
                                         .next = node,
                                         .alias = nodes->alias ? nodes->alias[node] : 0,
                                         .full_words = full_words(&reader.name),
                                         .veto_key = veto_key,
                                         .next_carrier = TER_NO_NODE,
                                         .size = 1,
                                         .fullest = node,
                                         .first_carrier = veto_key ? node : TER_NO_NODE,
                                         .refused = TER_NO_NODE};
    }
    return forest;
}

void ter_forest_free(ter_forest *forest) {
    if (forest) ter_pools_free(forest->pools);
    free(forest);
}

static uint32_t root_of(ter_forest *forest, uint32_t node) {
    ter_node *nodes = forest->nodes;
    while (nodes[node].parent != node) node = nodes[node].parent = nodes[nodes[node].parent].parent;
    return node;
}

static bool must_stay_apart(ter_forest *forest, const uint32_t roots[2]) {
    const uint32_t *starts = forest->given.apart_starts;
    if (starts[forest->given.values.count] == 0) return false;
    int smaller = forest->nodes[roots[1]].size < forest->nodes[roots[0]].size;
    uint32_t member = roots[smaller];
    do {
        for (uint32_t at = starts[member]; at < starts[member + 1]; at++)
            if (root_of(forest, forest->given.apart[at]) == roots[!smaller]) return true;
        member = forest->nodes[member].next;
    } while (member != roots[smaller]);
    return false;
}

/* Two large clusters have many edges between them, and one refusal answers them all. */
static bool names_agree(ter_forest *forest, ter_node_comparer *comparer, const uint32_t ends[2],
                        const uint32_t roots[2]) {
    ter_node *a = &forest->nodes[roots[0]], *b = &forest->nodes[roots[1]];
    bool needs_samples =
        forest->given.name_of[ends[0]] != forest->given.name_of[ends[1]] && a->size + b->size > 2;
    if (needs_samples && a->refused == roots[1] && b->refused == roots[0]) return false;
    if ((!needs_samples || ter_samples_agree(comparer, ends, roots)) && !ter_any_veto(comparer, ends, roots))
        return true;
    a->refused = roots[1];
    b->refused = roots[0];
    return false;
}

static ter_edge_outcome outcome_of(ter_forest *forest, ter_node_comparer *comparer, const uint32_t ends[2],
                                   const uint32_t roots[2], ter_edge_use use) {
    if (roots[0] == roots[1]) return TER_TOGETHER_ALREADY;
    if (use == TER_FORCE) return TER_AGREED;
    if (!ter_pools_agree(forest->pools, roots[0], roots[1])) return TER_VALUES_DISAGREE;
    if (must_stay_apart(forest, roots)) return TER_KEPT_APART;
    if (use == TER_MERGE_BY_EVIDENCE)
        return ter_any_veto(comparer, ends, roots) ? TER_NAMES_DISAGREE : TER_AGREED;
    return names_agree(forest, comparer, ends, roots) ? TER_AGREED : TER_NAMES_DISAGREE;
}

/* A cluster's ring is entered at its last member, the root, so the larger cluster's members lead. */
static ter_status join(ter_forest *forest, const uint32_t ends[2], const uint32_t roots[2]) {
    ter_node *nodes = forest->nodes;
    bool first_leads = nodes[roots[0]].size >= nodes[roots[1]].size;
    ter_node *leader = &nodes[roots[!first_leads]], *root = &nodes[roots[first_leads]];
    uint32_t head = leader->next;
    leader->next = root->next;
    root->next = head;
    leader->parent = roots[first_leads];
    root->refused = TER_NO_NODE;
    root->size += leader->size;
    if (nodes[leader->fullest].full_words >= nodes[root->fullest].full_words) root->fullest = leader->fullest;
    for (int side = 0; side < 2; side++)
        if (!nodes[ends[side]].alias) nodes[ends[side]].alias = nodes[ends[!side]].alias;
    root->first_carrier = ter_join_carriers(forest, leader->first_carrier, root->first_carrier);
    return ter_pools_add(forest->pools, roots[first_leads], roots[!first_leads]);
}

ter_status ter_forest_offer(ter_forest *forest, const uint32_t *edges, int64_t count, ter_edge_use use,
                            ter_scratch *scratch, uint8_t *outcomes) {
    ter_node_comparer *comparer = malloc(sizeof *comparer);
    if (!comparer) return TER_NO_MEMORY;
    comparer->forest = forest;
    comparer->scratch = scratch;
    for (int side = 0; side < 2; side++) ter_reader_start(&comparer->readers[side], forest->given.names);
    ter_status status = TER_OK;
    for (int64_t at = 0; at < count && status == TER_OK; at++) {
        const uint32_t *ends = &edges[2 * at],
                       roots[2] = {root_of(forest, ends[0]), root_of(forest, ends[1])};
        outcomes[at] = (uint8_t)outcome_of(forest, comparer, ends, roots, use);
        if (outcomes[at] == TER_AGREED && use != TER_ASK) status = join(forest, ends, roots);
    }
    free(comparer);
    return status;
}

void ter_forest_values_agree(ter_forest *forest, const uint32_t *pairs, int64_t count, bool *agree) {
    for (int64_t at = 0; at < count; at++)
        agree[at] = ter_pools_agree(forest->pools, root_of(forest, pairs[2 * at]),
                                    root_of(forest, pairs[2 * at + 1]));
}

void ter_forest_labels(ter_forest *forest, uint32_t *labels) {
    uint32_t count = forest->given.values.count;
    for (uint32_t node = count; node-- > 0;) labels[root_of(forest, node)] = node;
    for (uint32_t node = 0; node < count; node++) labels[node] = labels[root_of(forest, node)];
}
