#include "cluster/values.h"

#include <stdlib.h>
#include <string.h>

/* One node's in one column. Without alternatives it allows anything. */
typedef struct {
    const ter_alternative *alternatives;
    uint32_t count;
    bool is_allocated;
    bool is_divided; /* it took in values that disagree, and each of them stays allowed */
} pool;

struct ter_pools {
    size_t count, columns;
    pool pools[];
};

static pool pool_of(const ter_values *values, size_t cell) {
    if (values->codes[cell] < 0) return (pool){.count = 0};
    const uint32_t *start = &values->starts[values->codes[cell]];
    return (pool){.alternatives = values->alternatives + *start, .count = start[1] - *start};
}

ter_pools *ter_pools_new(const ter_values *values) {
    size_t count = (size_t)values->count * values->columns;
    ter_pools *pools = calloc(1, sizeof *pools + count * sizeof(pool));
    if (!pools) return NULL;
    pools->count = count;
    pools->columns = values->columns;
    for (size_t at = 0; at < count; at++) pools->pools[at] = pool_of(values, at);
    return pools;
}

static void release(pool *old) {
    if (old->is_allocated) free((void *)old->alternatives);
}

void ter_pools_free(ter_pools *pools) {
    for (size_t at = 0; pools && at < pools->count; at++) release(&pools->pools[at]);
    free(pools);
}

static bool alternatives_agree(const ter_alternative *a, const ter_alternative *b) {
    for (int part = 0; part < TER_VALUE_PARTS; part++)
        if (a->parts[part] >= 0 && b->parts[part] >= 0 && a->parts[part] != b->parts[part]) return false;
    return true;
}

static size_t agreeing_with(const pool *others, const ter_alternative *one) {
    size_t count = 0;
    for (uint32_t at = 0; at < others->count; at++)
        count += alternatives_agree(one, &others->alternatives[at]);
    return count;
}

static size_t agreeing_pairs(const pool *a, const pool *b) {
    size_t count = 0;
    for (uint32_t at = 0; at < a->count; at++) count += agreeing_with(b, &a->alternatives[at]);
    return count;
}

static bool pools_agree(pool a, pool b) { return !a.count || !b.count || agreeing_pairs(&a, &b); }

bool ter_values_agree(const ter_values *left, uint32_t a, const ter_values *right, uint32_t b) {
    for (size_t column = 0, columns = left->columns; column < columns; column++)
        if (!pools_agree(pool_of(left, a * columns + column), pool_of(right, b * columns + column)))
            return false;
    return true;
}

bool ter_pools_agree(const ter_pools *pools, uint32_t a, uint32_t b) {
    const pool *x = pools->pools + a * pools->columns, *y = pools->pools + b * pools->columns;
    for (size_t column = 0; column < pools->columns; column++)
        if (!pools_agree(x[column], y[column])) return false;
    return true;
}

void ter_pools_agree_pairs(const ter_pools *pools, const uint32_t *pairs, int64_t count, bool *agree) {
    for (int64_t at = 0; at < count; at++)
        agree[at] = ter_pools_agree(pools, pairs[2 * at], pairs[2 * at + 1]);
}

static ter_alternative with_parts_of_both(ter_alternative one, const ter_alternative *other) {
    for (int part = 0; part < TER_VALUE_PARTS; part++)
        if (one.parts[part] < 0) one.parts[part] = other->parts[part];
    return one;
}

static void add_once(ter_alternative *list, uint32_t *count, ter_alternative one) {
    for (uint32_t at = 0; at < *count; at++)
        if (memcmp(&list[at], &one, sizeof one) == 0) return;
    list[(*count)++] = one;
}

static ter_status add_pool(pool *into, const pool *from) {
    if (!from->count || into->alternatives == from->alternatives) return TER_OK;
    size_t pairs = agreeing_pairs(into, from);
    ter_alternative *list = malloc((pairs + into->count + from->count) * sizeof *list);
    if (!list) return TER_NO_MEMORY;
    uint32_t count = 0;
    for (const ter_alternative *b = from->alternatives; b < from->alternatives + from->count; b++) {
        for (uint32_t at = 0; at < into->count; at++)
            if (alternatives_agree(&into->alternatives[at], b))
                add_once(list, &count, with_parts_of_both(into->alternatives[at], b));
    }
    const pool *sides[2] = {into, from};
    for (int side = 0; side < 2; side++) {
        for (uint32_t at = 0; (!pairs || sides[side]->is_divided) && at < sides[side]->count; at++)
            if (!agreeing_with(sides[!side], &sides[side]->alternatives[at]))
                add_once(list, &count, sides[side]->alternatives[at]);
    }
    bool is_divided = into->is_divided || from->is_divided || (into->count && !pairs);
    release(into);
    *into = (pool){list, count, true, is_divided};
    return TER_OK;
}

ter_status ter_pools_add(ter_pools *pools, uint32_t into, uint32_t from) {
    ter_status status = TER_OK;
    for (size_t column = 0; column < pools->columns && status == TER_OK; column++)
        status = add_pool(&pools->pools[into * pools->columns + column],
                          &pools->pools[from * pools->columns + column]);
    return status;
}
