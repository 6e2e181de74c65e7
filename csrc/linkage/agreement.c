/* cluster/values.c says whether values agree. The join here only spares it the pairs that cannot. */
#include "linkage/agreement.h"

#include "job/sort.h"
#include "job/texts.h"
#include "model/map.h"

/* One thing that a node's values may mean: an alternative in each column. */
typedef struct {
    uint64_t pattern; /* a hash of which parts it has */
    uint64_t key;     /* a hash of the parts that it shares with another pattern */
    uint32_t node, rows;
    size_t first_alternative;
} reading;

/* The left or the right nodes, with the readings of one name. */
typedef struct {
    const ter_node_set *nodes;
    bool largest_first;
    uint32_t first, stop; /* the name's nodes */
    bool has_readings;
    ter_list readings, alternatives;
} side;

static uint32_t first_node_from(const ter_node_set *nodes, uint32_t name) {
    uint32_t low = 0, high = nodes->values.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (nodes->name_of[middle] < name)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void turn_to(side *own, uint32_t name) {
    if (own->first < own->stop && own->nodes->name_of[own->first] == name) return;
    own->first = first_node_from(own->nodes, name);
    own->stop = first_node_from(own->nodes, name + 1);
    own->has_readings = false;
}

static const int32_t *parts_of(const side *own, const reading *each, uint32_t column) {
    return ((const ter_alternative *)own->alternatives.items)[each->first_alternative + column].parts;
}

/* The node's reading of this number. False if it has no more. */
static bool add_reading(ter_job *job, side *own, uint32_t node, size_t number) {
    const ter_values *values = &own->nodes->values;
    reading each = {TER_HASH_SEED, 0, node, own->largest_first ? own->nodes->row_counts[node] : 0,
                    own->alternatives.count};
    ter_alternative *chosen = ter_append(job, &own->alternatives, NULL, values->columns, sizeof *chosen);
    if (!chosen || !ter_goes_on_at(job, own->readings.count)) return false;
    for (uint32_t column = 0; column < values->columns; column++, chosen++) {
        int32_t code = values->codes[(size_t)node * values->columns + column];
        memset(chosen, TER_NONE, sizeof *chosen);
        if (code != TER_NONE) {
            size_t count = values->starts[code + 1] - values->starts[code];
            *chosen = values->alternatives[values->starts[code] + number % count];
            number /= count;
        }
        for (int part = 0; part < TER_VALUE_PARTS; part++)
            each.pattern = ter_hash_add(each.pattern, chosen->parts[part] != TER_NONE);
    }
    return number == 0 && ter_append(job, &own->readings, &each, 1, sizeof each);
}

static inline bool reading_precedes(const void *first, const void *second, const void *unused) {
    const reading *a = first, *b = second;
    (void)unused;
    TER_DECIDE_BY(a->pattern, b->pattern);
    TER_DECIDE_BY(a->key, b->key);
    TER_DECIDE_BY(b->rows, a->rows);
    return a->node < b->node;
}

static void sort_readings(ter_job *job, reading *first, size_t count) {
    ter_sort(job, first, count, sizeof *first, reading_precedes, NULL);
}

static void find_readings(ter_job *job, side *own) {
    if (own->has_readings) return;
    own->readings.count = own->alternatives.count = 0;
    for (uint32_t node = own->first; node < own->stop; node++)
        for (size_t number = 0; add_reading(job, own, node, number);) number++;
    sort_readings(job, own->readings.items, own->readings.count);
    own->has_readings = true;
}

/* The readings of one pattern. */
typedef struct {
    const side *own;
    reading *first, *stop;
} run;

static run run_from(const side *own, reading *first) {
    run found = {own, first, first};
    const reading *end = (reading *)own->readings.items + own->readings.count;
    while (found.stop < end && found.stop->pattern == first->pattern) found.stop++;
    return found;
}

static uint64_t key_of(const side *own, const reading *each, run other) {
    uint64_t key = TER_HASH_SEED;
    for (uint32_t column = 0; column < own->nodes->values.columns; column++)
        for (int part = 0; part < TER_VALUE_PARTS; part++) {
            int32_t ours = parts_of(own, each, column)[part];
            if (ours != TER_NONE && parts_of(other.own, other.first, column)[part] != TER_NONE)
                key = ter_hash_add(key, (uint32_t)ours);
        }
    return key;
}

/* A join of two patterns, on the parts that both have. */
static void join(ter_job *job, run ours, run theirs, size_t most, double score, ter_list *pairs) {
    bool is_sorted = true;
    for (reading *each = theirs.first; each < theirs.stop; each++) {
        each->key = key_of(theirs.own, each, ours);
        is_sorted &= each == theirs.first || !reading_precedes(each, each - 1, NULL);
    }
    if (!is_sorted) sort_readings(job, theirs.first, (size_t)(theirs.stop - theirs.first));
    for (const reading *each = ours.first; each < ours.stop; each++) {
        uint64_t key = key_of(ours.own, each, theirs);
        const reading *partner = theirs.first;
        for (const reading *high = theirs.stop; partner < high;) {
            const reading *middle = partner + (high - partner) / 2;
            if (middle->key < key)
                partner = middle + 1;
            else
                high = middle;
        }
        for (size_t found = 0; found < most && partner < theirs.stop && partner->key == key; partner++)
            if (!found || partner->node != partner[-1].node)
                found++, TER_PUSH(job, pairs, ter_pair, each->node, partner->node, score);
    }
}

static void add_joined(ter_job *job, side *left, side *right, size_t most, double score, ter_list *pairs) {
    find_readings(job, left);
    find_readings(job, right);
    if (!ter_goes_on(job) || !left->readings.count) return;
    size_t before = pairs->count;
    for (run ours = run_from(left, left->readings.items); ours.first < ours.stop;
         ours = run_from(left, ours.stop))
        for (run theirs = run_from(right, right->readings.items); theirs.first < theirs.stop;
             theirs = run_from(right, theirs.stop))
            join(job, ours, theirs, most, score, pairs);
    if (pairs->count == before) return;
    ter_pairs added = {(ter_pair *)pairs->items + before, pairs->count - before};
    ter_sort_pairs(job, added);
    size_t kept = 1;
    for (const ter_pair *each = added.items + 1; each < added.items + added.count; each++)
        if (each->left != added.items[kept - 1].left || each->right != added.items[kept - 1].right)
            added.items[kept++] = *each;
    pairs->count = before + kept;
}

ter_pairs ter_agreeing(ter_job *job, ter_pairs of_names, const ter_node_set *left, const ter_node_set *right,
                       size_t most, bool largest_first) {
    side ours = {.nodes = left}, theirs = {.nodes = right, .largest_first = largest_first};
    ter_list pairs = {0};
    if (ter_has_failed(job)) return (ter_pairs){NULL, 0};
    for (size_t at = 0; at < of_names.count && ter_goes_on_at(job, at); at++) {
        ter_pair match = of_names.items[at];
        size_t kept = pairs.count;
        turn_to(&ours, match.left);
        turn_to(&theirs, match.right);
        if (theirs.stop - theirs.first > (most < TER_EQUAL_PARTNERS ? most : TER_EQUAL_PARTNERS)) {
            add_joined(job, &ours, &theirs, most, match.score, &pairs);
        } else {
            for (uint32_t a = ours.first; a < ours.stop; a++)
                for (uint32_t b = theirs.first; b < theirs.stop; b++)
                    TER_PUSH(job, &pairs, ter_pair, a, b, match.score);
        }
        ter_pair *items = pairs.items;
        for (size_t each = kept; each < pairs.count; each++)
            if (ter_values_agree(&left->values, items[each].left, &right->values, items[each].right))
                items[kept++] = items[each];
        pairs.count = kept;
    }
    return (ter_pairs){pairs.items, pairs.count};
}
