#include "linkage/ties.h"

#include <float.h>

#include "decide/policy.h"
#include "job/sort.h"
#include "job/texts.h"
#include "linkage/contests.h"

/* The persons of the contested groups, formed again without the `loose` edges that leave those groups. Their
 * outcomes there say which of them could join. */
typedef struct {
    ter_clustering without;
    bool *loose;
    double *shares;       /* by node: its best choice's share of the rows of the namesakes whom values part */
    bool *has_other_ties; /* by node: between persons whom names or a verdict part */
} ties;

/* A person whom a group could join. */
typedef struct {
    int32_t group;
    uint32_t person, rows;
    size_t edge;
    bool is_namesake;
} choice;

static bool tells_more(const ter_node_set *nodes, uint32_t a, uint32_t b) {
    for (uint32_t column = 0; column < nodes->values.columns; column++)
        if (ter_bits_in(nodes, a, column) > ter_bits_in(nodes, b, column)) return true;
    return false;
}

static ter_list choices_of(ter_job *job, const ter_clustering *first, const uint32_t *labels,
                           const ties *found, const int32_t *group_of) {
    const ter_node_set *nodes = &first->graph->nodes;
    uint32_t *parts = ter_labels_of(job, &found->without),
             *rows = TER_NEW(job, uint32_t, nodes->values.count);
    ter_list choices = {0};
    if (ter_has_failed(job)) return choices;
    for (size_t node = 0; node < nodes->values.count; node++) rows[parts[node]] += nodes->row_counts[node];
    for (size_t at = 0; at < first->graph->edges.count; at++) {
        const uint32_t ends[] = {first->graph->edges.items[at].left, first->graph->edges.items[at].right};
        for (int side = 0; side < 2 && found->loose[at] && found->without.outcomes[at] == TER_AGREED;
             side++) {
            uint32_t near = ends[side], far = ends[!side];
            /* A row whose values tell no more than the group's own may be with that person by chance. */
            bool is_telling = tells_more(nodes, far, near);
            if (group_of[near] != TER_NONE)
                TER_PUSH(job, &choices, choice, group_of[near], labels[far],
                         is_telling && rows[parts[far]] ? rows[parts[far]] : 1, at,
                         is_telling && first->outcomes[at] == TER_VALUES_DISAGREE);
        }
    }
    TER_RELEASE(job, parts, rows);
    return choices;
}

static inline bool group_precedes(const void *a, const void *b, const void *unused) {
    (void)unused;
    return ((const choice *)a)->group < ((const choice *)b)->group;
}

/* Compares a group's best choice, its first, with those tied to it. `rows_of` is zeroed, and is left so. */
static void weigh(const ter_clustering *first, const choice *best, const choice *stop, uint32_t *rows_of,
                  ties *found) {
    double total = 0;
    for (const choice *each = best; each < stop; each++) {
        if (first->graph->weights[best->edge] > ter_limit_of(first, each->edge)) continue;
        if (each->person != best->person && !each->is_namesake) {
            found->has_other_ties[best->group] = true;
        } else if (each->rows > rows_of[each->person]) {
            total += each->rows - rows_of[each->person];
            rows_of[each->person] = each->rows;
        }
    }
    found->shares[best->group] = rows_of[best->person] / total;
    for (const choice *each = best; each < stop; each++) rows_of[each->person] = 0;
}

static void weigh_all(ter_job *job, const ter_clustering *first, const uint32_t *labels,
                      const int32_t *group_of, ties *found) {
    size_t count = first->graph->nodes.values.count;
    ter_list list = choices_of(job, first, labels, found, group_of);
    const choice *choices = list.items;
    ter_sort(job, list.items, list.count, sizeof(choice), group_precedes, NULL);
    uint32_t *rows_of = TER_NEW(job, uint32_t, count);
    found->shares = TER_NEW(job, double, count);
    found->has_other_ties = TER_NEW(job, bool, count);
    if (ter_has_failed(job)) return;
    for (size_t node = 0; node < count; node++) found->shares[node] = 1;
    for (size_t best = 0, stop = 0; best < list.count; best = stop) {
        while (stop < list.count && choices[stop].group == choices[best].group) stop++;
        weigh(first, choices + best, choices + stop, rows_of, found);
    }
    for (size_t node = 0; node < count; node++) {
        if (group_of[node] == TER_NONE) continue;
        found->shares[node] = found->shares[group_of[node]];
        found->has_other_ties[node] = found->has_other_ties[group_of[node]];
    }
    TER_RELEASE(job, choices, rows_of);
}

/* False if there are none among the `offered` edges. NULL stands for all. */
static bool find_ties(ter_job *job, const ter_clustering *first, const bool *offered, const bool *rivals,
                      ties *found) {
    ter_pairs edges = first->graph->edges;
    size_t count = first->graph->nodes.values.count;
    uint32_t *labels = ter_labels_of(job, first);
    int32_t *group_of = ter_contested_groups(job, first, labels, rivals);
    bool *is_contested = TER_NEW(job, bool, count), *again = TER_NEW(job, bool, edges.count),
         *firm = TER_NEW(job, bool, edges.count), has_any = false;
    found->loose = TER_NEW(job, bool, edges.count);
    if (ter_has_failed(job)) return false;
    for (size_t node = 0; node < count; node++) is_contested[labels[node]] |= group_of[node] != TER_NONE;
    for (size_t at = 0; at < edges.count; at++) {
        ter_pair each = edges.items[at];
        if (offered && !offered[at]) continue;
        has_any |= found->loose[at] = group_of[each.left] != group_of[each.right];
        again[at] = is_contested[labels[each.left]] || is_contested[labels[each.right]];
        firm[at] = again[at] && !found->loose[at];
    }
    if (has_any) {
        found->without = ter_cluster_again(job, first, again, firm);
        ter_offer(job, &found->without, found->loose, TER_ASK);
        weigh_all(job, first, labels, group_of, found);
    }
    TER_RELEASE(job, labels, group_of, is_contested, again, firm);
    return has_any && !ter_has_failed(job);
}

const double *ter_namesake_shares(ter_job *job, const ter_clustering *clustering) {
    bool *rivals = TER_NEW(job, bool, clustering->graph->edges.count), has_any = false;
    ties found;
    for (size_t at = 0; rivals && at < clustering->graph->edges.count; at++)
        has_any |= rivals[at] = clustering->outcomes[at] == TER_VALUES_DISAGREE;
    if (!has_any || !find_ties(job, clustering, NULL, rivals, &found)) return NULL;
    ter_clustering_release(job, &found.without);
    return found.shares;
}

static bool is_ambiguous(const ties *found, uint32_t node) {
    return found->has_other_ties[node] || found->shares[node] < TER_CLEAR_SHARE;
}

/* Where both ends are ambiguous, the question is about the one whose values tell less. */
static double surety_of(const ties *found, uint32_t node) {
    const ter_node_set *nodes = &found->without.graph->nodes;
    return is_ambiguous(found, node) ? ter_confirmation(nodes, node, nodes, node) : DBL_MAX;
}

/* Merges along the loose edges, but for those of ambiguous nodes. Only those stay loose. */
static void withhold(ter_job *job, ties *found, ter_list *choices) {
    ter_pairs edges = found->without.graph->edges;
    bool *is_clear = TER_NEW(job, bool, edges.count);
    for (size_t at = 0; is_clear && at < edges.count; at++) {
        ter_pair each = edges.items[at];
        is_clear[at] =
            found->loose[at] && !is_ambiguous(found, each.left) && !is_ambiguous(found, each.right);
        found->loose[at] &= !is_clear[at];
        if (!found->loose[at] || found->without.outcomes[at] != TER_AGREED) continue;
        found->without.outcomes[at] = TER_KEPT_APART;
        bool is_turned = surety_of(found, each.left) > surety_of(found, each.right);
        TER_PUSH(job, choices, ter_pair, is_turned ? each.right : each.left,
                 is_turned ? each.left : each.right, each.score);
    }
    ter_offer(job, &found->without, is_clear, TER_MERGE);
    ter_release(job, is_clear);
}

/* A node that leaned on a withheld edge may be ambiguous itself, so its person is formed again without that.
 * Returns whether any edge is offered for it. */
static bool offer_anew(ter_job *job, const ties *found, bool *is_withheld, bool *offered) {
    ter_pairs edges = found->without.graph->edges;
    uint32_t *labels = ter_labels_of(job, &found->without);
    bool *is_touched = TER_NEW(job, bool, found->without.graph->nodes.values.count), has_any = false;
    if (ter_has_failed(job)) return false;
    for (size_t at = 0; at < edges.count; at++)
        if (found->loose[at])
            is_withheld[at] = is_touched[labels[edges.items[at].left]] =
                is_touched[labels[edges.items[at].right]] = true;
    for (size_t at = 0; at < edges.count; at++)
        has_any |= offered[at] = !is_withheld[at] && (is_touched[labels[edges.items[at].left]] ||
                                                      is_touched[labels[edges.items[at].right]]);
    TER_RELEASE(job, labels, is_touched);
    return has_any;
}

ter_clustering ter_cluster_unless_ambiguous(ter_job *job, const ter_graph *graph, ter_pairs *choices) {
    ter_clustering clustering = ter_cluster(job, graph);
    bool *offered = TER_NEW(job, bool, graph->edges.count),
         *is_withheld = TER_NEW(job, bool, graph->edges.count);
    ter_list list = {0};
    if (offered) memset(offered, true, graph->edges.count);
    for (ties found; find_ties(job, &clustering, offered, offered, &found);) {
        ter_clustering_release(job, &clustering);
        withhold(job, &found, &list);
        clustering = found.without;
        if (!offer_anew(job, &found, is_withheld, offered)) break;
        clustering = ter_cluster_again(job, &found.without, offered, offered);
        ter_clustering_release(job, &found.without);
        TER_RELEASE(job, found.loose, found.shares, found.has_other_ties);
    }
    *choices = (ter_pairs){list.items, list.count};
    return clustering;
}
