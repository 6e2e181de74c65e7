/* A posting is a key (32 bits), how faint the key is for
 * the row (4 bits, in halvings of its chance), and the row. */
#include "block/index.h"

#include <stdlib.h>
#include <string.h>

#include "block/keys.h"
#include "columns/rows.h"

#define FAINTEST 15
#define BUDGET TER_INDEX_BUDGET
#define SLOTS (8 * BUDGET)
#define ROW_MASK ((UINT32_C(1) << TER_INDEX_ROW_BITS) - 1)

static uint64_t faintness(uint32_t chance) {
    uint64_t halvings = 0;
    for (; halvings < FAINTEST && 3 * chance < 2 * TER_CERTAIN; chance *= 2) halvings++;
    return halvings;
}

ter_status ter_index_postings(const ter_model *model, const ter_column *names, int64_t first, int64_t stop,
                              ter_output *output) {
    ter_reader reader;
    ter_status status = TER_OK;
    ter_reader_start(&reader, names);
    for (int64_t row = first; status == TER_OK && row < stop; row++) {
        ter_signature signatures[TER_MAX_KEYS];
        uint64_t postings[TER_MAX_KEYS];
        ter_reader_move(model, &reader, row);
        int count = ter_signatures(model, &reader.name, signatures);
        for (int at = 0; at < count; at++)
            postings[at] = (uint64_t)signatures[at].key << 32 |
                           faintness(signatures[at].chance) << TER_INDEX_ROW_BITS | (uint64_t)row;
        status = ter_output_add(output, postings, (size_t)count * sizeof *postings);
    }
    return status;
}

/* The rows that have one signature. It tells more the surer and the rarer it is. */
typedef struct {
    const uint64_t *postings;
    int64_t count;
    float weight;
} block;

typedef struct {
    uint32_t row, slot;
    float weight;
} candidate;

typedef struct {
    int count;
    candidate items[BUDGET + 1];
    uint64_t ranks[BUDGET];
    uint16_t slots[SLOTS]; /* a row's place among the items plus one */
} tally;

static const uint64_t *first_from(const uint64_t *low, const uint64_t *high, uint64_t key) {
    while (low < high) {
        const uint64_t *middle = low + (high - low) / 2;
        if (*middle >> 32 < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static block block_of(const uint64_t *postings, int64_t count, ter_signature signature) {
    count = count < BUDGET ? count : BUDGET;
    return (block){postings, count, (float)signature.chance / (float)(count + 1)};
}

static block find_block(const ter_index *index, ter_signature signature) {
    const int64_t *starts = &index->starts[(uint64_t)signature.key >> (32 - index->top_bits)];
    const uint64_t *end = index->postings + starts[1];
    const uint64_t *start = first_from(index->postings + starts[0], end, signature.key);
    return block_of(start, first_from(start, end, (uint64_t)signature.key + 1) - start, signature);
}

static int by_weight(const void *a, const void *b) {
    const block *x = a, *y = b;
    if (x->weight != y->weight) return x->weight < y->weight ? 1 : -1;
    return (x->postings > y->postings) - (x->postings < y->postings);
}

/* Puts the most telling blocks first, and cuts them off where the budget ends. Returns how many are left. */
static int choose_blocks(block *blocks, int count) {
    int chosen = 0;
    qsort(blocks, (size_t)count, sizeof *blocks, by_weight);
    for (int64_t budget = BUDGET; chosen < count && budget > 0; budget -= blocks[chosen++].count)
        if (blocks[chosen].count > budget) blocks[chosen].count = budget;
    return chosen;
}

/* Only a clash of two rows takes a branch. */
static inline void credit(tally *found, uint32_t row, float weight) {
    uint32_t slot = ter_hash_slot(row * 0x9e3779b1u, SLOTS), place;
    found->items[found->count] = (candidate){row, 0, 0};
    for (;; slot = (slot + 1) % SLOTS) {
        place = found->slots[slot] - 1u;
        place = place < (uint32_t)found->count ? place : (uint32_t)found->count;
        if (found->items[place].row == row) break;
    }
    found->count += place == (uint32_t)found->count;
    found->slots[slot] = (uint16_t)(place + 1);
    found->items[place].slot = slot;
    found->items[place].weight += weight;
}

static void gather(const ter_index *index, const ter_signature *signatures, int count, tally *found) {
    block blocks[TER_MAX_KEYS];
    for (int at = 0; at < count; at++) blocks[at] = find_block(index, signatures[at]);
    count = choose_blocks(blocks, count);
    found->count = 0;
    for (const block *each = blocks; each < blocks + count; each++) {
        for (int64_t at = 0; at < each->count; at++) {
            uint32_t posting = (uint32_t)each->postings[at];
            credit(found, posting & ROW_MASK, each->weight / (float)(1 << (posting >> TER_INDEX_ROW_BITS)));
        }
    }
    for (int at = 0; at < found->count; at++) found->slots[found->items[at].slot] = 0;
}

/* Marks the blocks that gather would read. */
static void plan(const ter_index *sizes, const ter_signature *signatures, int count, bool *is_read) {
    block blocks[TER_MAX_KEYS];
    int known = 0;
    for (int at = 0; at < count; at++) {
        block entry = find_block(sizes, signatures[at]);
        if (entry.count)
            blocks[known++] = block_of(entry.postings, (uint32_t)*entry.postings, signatures[at]);
    }
    known = choose_blocks(blocks, known);
    for (int at = 0; at < known; at++) is_read[blocks[at].postings - sizes->postings] = true;
}

void ter_index_plan(const ter_model *model, const ter_index *sizes, const ter_column *names, int64_t count,
                    bool *is_read) {
    ter_reader reader;
    ter_reader_start(&reader, names);
    for (int64_t row = 0; row < count; row++) {
        ter_signature signatures[TER_MAX_KEYS];
        ter_reader_move(model, &reader, row);
        plan(sizes, signatures, ter_signatures(model, &reader.name, signatures), is_read);
    }
}

/* Heavier candidates rank higher, and then earlier rows. Positive floats order as their bits do. */
static uint64_t rank_of(candidate each) {
    uint32_t bits;
    memcpy(&bits, &each.weight, sizeof bits);
    return (uint64_t)bits << 32 | ~each.row;
}

/* Moves the `wanted` highest of some distinct ranks to the front. Parting them takes no branch. */
static void select_best(uint64_t *ranks, int count, int wanted) {
    for (int low = 0, high = count; low < wanted && wanted < high;) {
        uint64_t *middle = &ranks[low + (high - low) / 2], pivot = *middle;
        *middle = ranks[high - 1];
        int above = low;
        for (int at = low; at < high - 1; at++) {
            uint64_t rank = ranks[at];
            ranks[at] = ranks[above];
            ranks[above] = rank;
            above += rank > pivot;
        }
        ranks[high - 1] = ranks[above];
        ranks[above] = pivot;
        if (above < wanted)
            low = above + 1;
        else
            high = above;
    }
}

static ter_status put_best(tally *found, uint32_t row, int limit, ter_output *output) {
    int count = found->count < limit ? found->count : limit;
    uint32_t *pairs = (uint32_t *)ter_output_room(output, (size_t)count * 2 * sizeof *pairs);
    if (!pairs) return TER_NO_MEMORY;
    for (int at = 0; at < found->count; at++) found->ranks[at] = rank_of(found->items[at]);
    select_best(found->ranks, found->count, count);
    for (int at = 0; at < count; at++) {
        pairs[2 * at] = row;
        pairs[2 * at + 1] = ~(uint32_t)found->ranks[at];
    }
    output->size += (size_t)count * 2 * sizeof *pairs;
    return TER_OK;
}

ter_status ter_index_search(const ter_model *model, const ter_index *index, const ter_column *names,
                            int64_t first, int64_t stop, int limit, ter_output *output) {
    ter_reader reader;
    tally *found = calloc(1, sizeof *found);
    ter_status status = found ? TER_OK : TER_NO_MEMORY;
    ter_reader_start(&reader, names);
    for (int64_t row = first; status == TER_OK && row < stop; row++) {
        ter_signature signatures[TER_MAX_KEYS];
        ter_reader_move(model, &reader, row);
        gather(index, signatures, ter_signatures(model, &reader.name, signatures), found);
        status = put_best(found, (uint32_t)row, limit, output);
    }
    free(found);
    return status;
}
