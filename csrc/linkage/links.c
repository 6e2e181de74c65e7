#include "linkage/links.h"

#include "job/sort.h"
#include "job/texts.h"
#include "linkage/agreement.h"

typedef struct {
    const ter_node_set *left, *right;
    bool by_values;
} sides;

static inline bool is_better(const void *first, const void *second, const void *context) {
    const ter_pair *a = first, *b = second;
    const sides *nodes = context;
    TER_DECIDE_BY(a->left, b->left);
    TER_DECIDE_BY(b->score, a->score);
    if (nodes->by_values) {
        double ours = ter_confirmation(nodes->left, a->left, nodes->right, a->right);
        double theirs = ter_confirmation(nodes->left, b->left, nodes->right, b->right);
        TER_DECIDE_BY(theirs, ours);
    }
    return a->right < b->right;
}

ter_pairs ter_ranked_rows(ter_job *job, ter_pairs matches, const ter_node_set *left,
                          const ter_node_set *right, size_t limit, bool by_values) {
    ter_sort(job, matches.items, matches.count, sizeof(ter_pair), is_better,
             &(sides){left, right, by_values});
    ter_groups rows = ter_group(job, right->of_row, right->row_count, right->values.count);
    size_t *starts = TER_NEW(job, size_t, (size_t)left->values.count + 1);
    ter_list links = {0};
    if (ter_has_failed(job)) return (ter_pairs){NULL, 0};
    for (size_t node = 0, at = 0; node <= left->values.count; starts[node++] = at)
        while (at < matches.count && matches.items[at].left < node) at++;
    for (uint32_t row = 0; row < left->row_count && ter_goes_on_at(job, row); row++) {
        int32_t node = left->of_row[row];
        if (node == TER_NONE) continue;
        for (size_t at = starts[node], taken = 0; at < starts[node + 1] && taken < limit; at++) {
            ter_pair match = matches.items[at];
            for (uint32_t place = rows.starts[match.right];
                 place < rows.starts[match.right + 1] && taken < limit; place++, taken++)
                TER_PUSH(job, &links, ter_pair, row, rows.items[place], match.score);
        }
    }
    ter_groups_release(job, rows);
    ter_release(job, starts);
    return (ter_pairs){links.items, links.count};
}

ter_pairs ter_best_rows(ter_job *job, ter_pairs of_names, const ter_node_set *left, const ter_node_set *right,
                        size_t limit) {
    return ter_ranked_rows(job, ter_agreeing(job, of_names, left, right, limit, false), left, right, limit,
                           true);
}
