#include "linkage/pairs.h"

#include "job/sort.h"

static inline bool pair_precedes(const void *first, const void *second, const void *unused) {
    const ter_pair *a = first, *b = second;
    (void)unused;
    return ((uint64_t)a->left << 32 | a->right) < ((uint64_t)b->left << 32 | b->right);
}

void ter_sort_pairs(ter_job *job, ter_pairs pairs) {
    ter_sort(job, pairs.items, pairs.count, sizeof(ter_pair), pair_precedes, NULL);
}

ter_pairs ter_unordered(ter_job *job, ter_pairs pairs) {
    ter_pairs kept = {pairs.items, 0};
    for (size_t at = 0; at < pairs.count; at++) {
        ter_pair each = pairs.items[at];
        if (each.left > each.right) pairs.items[at] = (ter_pair){each.right, each.left, each.score};
    }
    ter_sort_pairs(job, pairs);
    for (size_t at = 0; at < pairs.count; at++) {
        ter_pair each = pairs.items[at];
        if (each.left < each.right &&
            (!kept.count || pair_precedes(&kept.items[kept.count - 1], &each, NULL)))
            kept.items[kept.count++] = each;
    }
    return kept;
}
