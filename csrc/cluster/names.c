#include "cluster/names.h"

#include "api/compare.h"

/* Beyond so many carriers of vetoes, a cluster keeps one for each key. That bounds the work of a join by the
 * number of different middle names, however many spellings the cluster has. */
#define ALL_CARRIERS_UP_TO 32

typedef struct {
    uint32_t members[TER_SAMPLE_SIZE]; /* the first is the edge's end */
    int size;
} sample;

static ter_comparison compare(ter_node_comparer *comparer, uint32_t a, uint32_t b) {
    const ter_forest *forest = comparer->forest;
    ter_reader *readers = comparer->readers;
    ter_reader_move(forest->model, &readers[0], forest->given.name_of[a]);
    ter_reader_move(forest->model, &readers[1], forest->given.name_of[b]);
    return ter_compare(forest->model, &readers[0].name, &readers[1].name, false, comparer->scratch);
}

/* The spellings of another alias have no say on an edge. */
static bool has_a_say(const ter_node *nodes, uint32_t member, uint32_t end) {
    return !nodes[end].alias || nodes[member].alias == nodes[end].alias;
}

/* The edge's own end, and the members that joined the cluster first, which are its surest. */
static sample sample_of(const ter_node *nodes, uint32_t end, uint32_t root) {
    sample drawn = {{end}, 1};
    uint32_t member = root;
    do {
        member = nodes[member].next;
        if (member != end && has_a_say(nodes, member, end)) drawn.members[drawn.size++] = member;
    } while (member != root && drawn.size < TER_SAMPLE_SIZE);
    return drawn;
}

static uint32_t fullest_of(const ter_node *nodes, const sample *drawn, uint32_t root) {
    uint32_t fullest = drawn->members[0];
    if (!nodes[fullest].alias) return nodes[root].fullest;
    for (int at = 1; at < drawn->size; at++)
        if (nodes[drawn->members[at]].full_words > nodes[fullest].full_words) fullest = drawn->members[at];
    return fullest;
}

/* A shortened name fits many persons, however many spellings of it agree. So an edge from one is
 * only as good as the clusters' fullest names. */
static bool fullest_names_clash(ter_node_comparer *comparer, const sample samples[2],
                                const uint32_t roots[2]) {
    const ter_node *nodes = comparer->forest->nodes;
    uint32_t fullest[2];
    bool is_shortened = false;
    for (int side = 0; side < 2; side++) {
        fullest[side] = fullest_of(nodes, &samples[side], roots[side]);
        is_shortened |= nodes[samples[side].members[0]].full_words < nodes[fullest[side]].full_words;
    }
    if (!is_shortened) return false;
    ter_comparison found = compare(comparer, fullest[0], fullest[1]);
    return ter_clearly_differ(&found, comparer->forest->threshold);
}

bool ter_samples_agree(ter_node_comparer *comparer, const uint32_t ends[2], const uint32_t roots[2]) {
    const ter_forest *forest = comparer->forest;
    sample samples[2];
    for (int side = 0; side < 2; side++) samples[side] = sample_of(forest->nodes, ends[side], roots[side]);
    if (fullest_names_clash(comparer, samples, roots)) return false;
    double total = 0;
    bool in_conflict = false;
    for (int a = 0; a < samples[0].size; a++) {
        for (int b = 0; b < samples[1].size; b++) {
            ter_comparison found = compare(comparer, samples[0].members[a], samples[1].members[b]);
            if (ter_keeps_apart(&found)) return false;
            total += ter_likeness_of(&found);
            in_conflict |= found.same_script && ter_clearly_differ(&found, forest->threshold);
        }
    }
    return total / (samples[0].size * samples[1].size) >= ter_least_mean(in_conflict, forest->threshold);
}

static bool can_veto(const ter_node *nodes, uint32_t carrier, uint32_t end) {
    return !nodes[carrier].alias || has_a_say(nodes, carrier, end);
}

bool ter_any_veto(ter_node_comparer *comparer, const uint32_t ends[2], const uint32_t roots[2]) {
    const ter_node *nodes = comparer->forest->nodes;
    for (uint32_t a = nodes[roots[0]].first_carrier; a != TER_NO_NODE; a = nodes[a].next_carrier) {
        for (uint32_t b = nodes[roots[1]].first_carrier; b != TER_NO_NODE; b = nodes[b].next_carrier) {
            if (!can_veto(nodes, a, ends[0]) || !can_veto(nodes, b, ends[1])) continue;
            ter_comparison found = compare(comparer, a, b);
            if (ter_keeps_apart(&found)) return true;
        }
    }
    return false;
}

static bool is_needed(const ter_forest *forest, uint32_t first, uint32_t carrier) {
    const ter_node *nodes = forest->nodes;
    bool has_its_key = false;
    int count = 0;
    for (uint32_t each = first; each != TER_NO_NODE; each = nodes[each].next_carrier, count++) {
        if (nodes[each].alias != nodes[carrier].alias) continue;
        if (forest->given.name_of[each] == forest->given.name_of[carrier]) return false;
        has_its_key |= nodes[each].veto_key == nodes[carrier].veto_key;
    }
    return !has_its_key || count < ALL_CARRIERS_UP_TO;
}

uint32_t ter_join_carriers(ter_forest *forest, uint32_t first, uint32_t others) {
    while (others != TER_NO_NODE) {
        uint32_t carrier = others;
        others = forest->nodes[carrier].next_carrier;
        if (!is_needed(forest, first, carrier)) continue;
        forest->nodes[carrier].next_carrier = first;
        first = carrier;
    }
    return first;
}
