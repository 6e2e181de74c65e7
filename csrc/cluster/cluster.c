/* Joins clusters along strong edges, but only where the clusters agree as a whole. One good pair
 * is not enough, because an Arabic or Chinese spelling can fit two different Latin names. */
#include "cluster/cluster.h"

#include <stdlib.h>

#include "api/compare.h"
#include "columns/rows.h"

#define JURY 6 /* members that speak for a cluster */

/* As shares of the threshold: the mean score that two juries must reach, and the same where they
 * conflict, which is where two of their names in one script are clearly different. */
#define LEAST_MEAN 0.5
#define LEAST_MEAN_IN_CONFLICT 0.8
#define CLEARLY_DIFFERENT 0.4

typedef struct {
    ter_scratch *scratch;
    ter_reader juries[2][JURY], fullest[2];
    int sizes[2];
} court;

static uint32_t root_of(const ter_nodes *nodes, uint32_t node) {
    while (nodes->parent[node] != node) node = nodes->parent[node] = nodes->parent[nodes->parent[node]];
    return node;
}

static int32_t *values_of(const ter_nodes *nodes, uint32_t node) {
    return nodes->values + (size_t)node * nodes->value_columns;
}

static bool values_agree(const ter_nodes *nodes, const uint32_t roots[2]) {
    const int32_t *a = values_of(nodes, roots[0]), *b = values_of(nodes, roots[1]);
    for (uint32_t column = 0; column < nodes->value_columns; column++)
        if (a[column] >= 0 && b[column] >= 0 && a[column] != b[column]) return false;
    return true;
}

static bool must_stay_apart(const ter_nodes *nodes, const uint32_t roots[2]) {
    if (!nodes->apart) return false;
    int smaller = nodes->size[roots[1]] < nodes->size[roots[0]];
    uint32_t member = roots[smaller];
    do {
        for (uint32_t at = nodes->apart_starts[member]; at < nodes->apart_starts[member + 1]; at++)
            if (root_of(nodes, nodes->apart[at]) == roots[!smaller]) return true;
        member = nodes->next[member];
    } while (member != roots[smaller]);
    return false;
}

/* The edge's own end, and the members that joined the cluster first, which are its surest.
 * The spellings of another alias have no say. */
static int call_jury(const ter_model *model, const ter_nodes *nodes, uint32_t end, uint32_t root,
                     ter_reader *jury) {
    int size = 0;
    uint32_t member = root;
    ter_reader_move(model, &jury[size++], nodes->name_of[end]);
    do {
        member = nodes->next[member];
        bool has_a_say = !nodes->alias[end] || nodes->alias[member] == nodes->alias[end];
        if (member != end && has_a_say) ter_reader_move(model, &jury[size++], nodes->name_of[member]);
    } while (member != root && size < JURY);
    return size;
}

static bool names_agree(const ter_model *model, court *room, double threshold) {
    double total = 0, worst_in_script = 1;
    for (int a = 0; a < room->sizes[0]; a++) {
        for (int b = 0; b < room->sizes[1]; b++) {
            const ter_name *x = &room->juries[0][a].name, *y = &room->juries[1][b].name;
            ter_comparison found = ter_compare(model, x, y, false, room->scratch);
            if (ter_keeps_apart(&found)) return false;
            double score = ter_likeness_of(&found);
            total += score;
            if (x->script == y->script && score < worst_in_script) worst_in_script = score;
        }
    }
    double mean = total / (room->sizes[0] * room->sizes[1]);
    bool conflict = worst_in_script < CLEARLY_DIFFERENT * threshold;
    return mean >= (conflict ? LEAST_MEAN_IN_CONFLICT : LEAST_MEAN) * threshold;
}

static int full_words(const ter_name *name) {
    int count = name->cut_count > 0;
    for (int at = 0; at < name->word_count; at++) count += !ter_word_is_initial(&name->words[at]);
    return count;
}

static const ter_name *fullest_juror(const court *room, int side) {
    const ter_name *fullest = &room->juries[side][0].name;
    for (const ter_reader *juror = room->juries[side]; juror < room->juries[side] + room->sizes[side];
         juror++)
        if (full_words(&juror->name) > full_words(fullest)) fullest = &juror->name;
    return fullest;
}

/* A shortened name fits many persons, however many spellings of it agree. So an edge from one is
 * only as good as the clusters' fullest names. */
static bool fullest_names_clash(const ter_model *model, court *room, const bool by_alias[2],
                                double threshold) {
    const ter_name *a = by_alias[0] ? fullest_juror(room, 0) : &room->fullest[0].name;
    const ter_name *b = by_alias[1] ? fullest_juror(room, 1) : &room->fullest[1].name;
    bool is_shortened = full_words(&room->juries[0][0].name) < full_words(a) ||
                        full_words(&room->juries[1][0].name) < full_words(b);
    if (!is_shortened) return false;
    ter_comparison found = ter_compare(model, a, b, false, room->scratch);
    return ter_likeness_of(&found) < CLEARLY_DIFFERENT * threshold;
}

/* Two large clusters have many edges between them, and one refusal answers them all. */
static bool wins_trial(const ter_model *model, const ter_nodes *nodes, court *room, const uint32_t ends[2],
                       const uint32_t roots[2], double threshold) {
    if (nodes->refused[roots[0]] == roots[1] && nodes->refused[roots[1]] == roots[0]) return false;
    for (int side = 0; side < 2; side++)
        room->sizes[side] = call_jury(model, nodes, ends[side], roots[side], room->juries[side]);
    bool by_alias[2] = {nodes->alias[ends[0]] != 0, nodes->alias[ends[1]] != 0};
    if (!fullest_names_clash(model, room, by_alias, threshold) && names_agree(model, room, threshold))
        return true;
    for (int side = 0; side < 2; side++) nodes->refused[roots[side]] = roots[!side];
    return false;
}

/* A cluster's ring is entered at its last member, the root, so the larger cluster's members lead. */
static void join(const ter_nodes *nodes, const court *room, const uint32_t roots[2]) {
    bool first_leads = nodes->size[roots[0]] >= nodes->size[roots[1]];
    uint32_t leader = roots[!first_leads], last = roots[first_leads], head = nodes->next[leader];
    nodes->next[leader] = nodes->next[last];
    nodes->next[last] = head;
    nodes->parent[leader] = nodes->refused[last] = last;
    int surplus = full_words(&room->fullest[0].name) - full_words(&room->fullest[1].name);
    nodes->fullest[last] = nodes->fullest[surplus ? roots[surplus < 0] : leader];
    nodes->size[last] += nodes->size[leader];
    int32_t *pooled = values_of(nodes, last);
    for (uint32_t column = 0; column < nodes->value_columns; column++)
        if (pooled[column] < 0) pooled[column] = values_of(nodes, leader)[column];
}

static ter_edge_outcome try_edge(const ter_model *model, const ter_nodes *nodes, court *room,
                                 const uint32_t ends[2], ter_edge_use use, double threshold) {
    uint32_t roots[2] = {root_of(nodes, ends[0]), root_of(nodes, ends[1])};
    if (roots[0] == roots[1]) return TER_TOGETHER_ALREADY;
    if (use != TER_FORCE && (!values_agree(nodes, roots) || must_stay_apart(nodes, roots)))
        return TER_KEPT_APART;
    for (int side = 0; side < 2; side++)
        ter_reader_move(model, &room->fullest[side], nodes->name_of[nodes->fullest[roots[side]]]);
    bool needs_no_jury = use == TER_FORCE || nodes->name_of[ends[0]] == nodes->name_of[ends[1]] ||
                         nodes->size[roots[0]] + nodes->size[roots[1]] == 2;
    if (!needs_no_jury && !wins_trial(model, nodes, room, ends, roots, threshold)) return TER_NAMES_DISAGREE;
    if (use == TER_ASK) return TER_AGREED;
    join(nodes, room, roots);
    for (int side = 0; side < 2; side++)
        if (!nodes->alias[ends[side]]) nodes->alias[ends[side]] = nodes->alias[ends[!side]];
    return TER_AGREED;
}

ter_status ter_cluster(const ter_model *model, const ter_column *names, const ter_nodes *nodes,
                       const uint32_t *edges, int64_t edge_count, ter_edge_use use, double threshold,
                       ter_scratch *scratch, uint8_t *outcomes) {
    court *room = malloc(sizeof *room);
    if (!room) return TER_NO_MEMORY;
    room->scratch = scratch;
    for (int seat = 0; seat < 2 * JURY; seat++)
        ter_reader_start(&room->juries[seat / JURY][seat % JURY], names);
    for (int side = 0; side < 2; side++) ter_reader_start(&room->fullest[side], names);
    for (int64_t at = 0; at < edge_count; at++)
        outcomes[at] = (uint8_t)try_edge(model, nodes, room, &edges[2 * at], use, threshold);
    free(room);
    return TER_OK;
}
