#include "linkage/contests.h"

#include "decide/policy.h"
#include "job/sort.h"
#include "job/texts.h"

#define ROUNDING 1e-9

double ter_limit_of(const ter_clustering *clustering, size_t edge) {
    uint8_t outcome = clustering->outcomes[edge];
    double score = clustering->graph->edges.items[edge].score, slack = ROUNDING;
    if (outcome == TER_VALUES_DISAGREE || outcome == TER_KEPT_APART)
        slack += ter_bits_of_score(score + TER_NAMESAKE_TIE) - ter_bits_of_score(score);
    return clustering->graph->weights[edge] + (slack > TER_TIE ? slack : TER_TIE);
}

/* A refused edge. */
typedef struct {
    double weight, limit;
} rival;

/* A known person stays whole, so all of these go by its lowest node. */
typedef struct {
    const double *weights;
    int32_t *ends;    /* two for each edge that is a link */
    ter_groups links; /* places among the ends */
    int32_t *group_of;
    int32_t *members; /* of the group that is being gathered */
    bool *is_member;
    rival *last_tried;
} contests;

/* The group is all that clearer links than the rival join to `start`. */
static void contest(contests *all, int32_t start, rival other) {
    rival *last = &all->last_tried[start];
    if (all->group_of[start] != TER_NONE || (last->weight == other.weight && last->limit == other.limit))
        return;
    *last = other;
    size_t size = 1;
    bool is_tied = false, is_free = true;
    all->is_member[all->members[0] = start] = true;
    for (size_t visited = 0; visited < size && is_free; visited++) {
        int32_t member = all->members[visited];
        is_free = all->group_of[member] == TER_NONE;
        for (uint32_t at = all->links.starts[member]; at < all->links.starts[member + 1]; at++) {
            int32_t neighbour = all->ends[all->links.items[at] ^ 1];
            double weight = all->weights[all->links.items[at] / 2];
            is_tied |= other.weight - TER_TIE <= weight && weight <= other.limit;
            if (weight > other.limit && !all->is_member[neighbour])
                all->is_member[all->members[size++] = neighbour] = true;
        }
    }
    while (size--) {
        all->is_member[all->members[size]] = false;
        if (is_tied && is_free) all->group_of[all->members[size]] = start;
    }
}

int32_t *ter_contested_groups(ter_job *job, const ter_clustering *clustering, const uint32_t *labels,
                              const bool *rivals) {
    const ter_graph *graph = clustering->graph;
    const ter_pair *edges = graph->edges.items;
    size_t count = graph->nodes.values.count, edge_count = graph->edges.count;
    int32_t *known_as = ter_components(job, count, &graph->known.together, 1);
    contests all = {.weights = graph->weights,
                    .ends = TER_NEW(job, int32_t, 2 * edge_count),
                    .group_of = TER_NEW(job, int32_t, count),
                    .members = TER_NEW(job, int32_t, count),
                    .is_member = TER_NEW(job, bool, count),
                    .last_tried = TER_NEW(job, rival, count)};
    for (size_t at = 0; !ter_has_failed(job) && at < edge_count; at++) {
        bool is_link = clustering->outcomes[at] == TER_AGREED;
        all.ends[2 * at] = is_link ? known_as[edges[at].left] : TER_NONE;
        all.ends[2 * at + 1] = is_link ? known_as[edges[at].right] : TER_NONE;
    }
    all.links = ter_group(job, all.ends, 2 * edge_count, count);
    if (ter_has_failed(job)) return NULL;
    for (size_t node = 0; node < count; node++) all.group_of[node] = TER_NONE;
    for (size_t at = 0; at < edge_count && ter_goes_on_at(job, at); at++) {
        if (!rivals[at] || labels[edges[at].left] == labels[edges[at].right]) continue;
        rival refused = {graph->weights[at], ter_limit_of(clustering, at)};
        contest(&all, known_as[edges[at].left], refused);
        contest(&all, known_as[edges[at].right], refused);
    }
    for (size_t node = 0; node < count; node++) all.group_of[node] = all.group_of[known_as[node]];
    TER_RELEASE(job, known_as, all.ends, all.members, all.is_member, all.last_tried);
    ter_groups_release(job, all.links);
    return all.group_of;
}
