/* A posting is a key (32 bits), how faint the key is for the row (4 bits, in halvings of its chance), and the
 * row. */
#include "block/index.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "block/keys.h"
#include "block/outline.h"
#include "block/ranks.h"
#include "columns/rows.h"

#define FAINTEST 15
#define BUDGET TER_INDEX_BUDGET
#define SLOTS (4 * BUDGET)
#define ROW_MASK ((UINT32_C(1) << TER_INDEX_ROW_BITS) - 1)
#define CUT_SHARE 0.75 /* of the chances of a name's telling keys */

/* A candidate's promise is log2 of its weight, less a penalty for an unlike outline. */
#define PENALTY_IF_OPPOSITE (50 * TER_BIT)
#define MOST_PENALTY (18 * TER_BIT)   /* so that a rare key counts even where the sketches fail */
#define SURE_WEIGHT (TER_CERTAIN / 8) /* from here up there is no penalty: few rows can weigh so much */
#define PENALTY_IF_BLANK (8 * TER_BIT)
#define LITTLE_PROMISE (log_of(TER_CERTAIN) - 27 * TER_BIT)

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
        ter_drafts keys;
        uint64_t postings[TER_MAX_KEYS];
        ter_reader_move(model, &reader, row);
        ter_signatures(model, &reader.name, &keys);
        for (int at = 0; at < keys.count; at++)
            postings[at] = (uint64_t)keys.items[at].key << 32 |
                           faintness(keys.items[at].chance) << TER_INDEX_ROW_BITS | (uint64_t)row;
        status = ter_output_add(output, postings, (size_t)keys.count * sizeof *postings);
    }
    return status;
}

void ter_index_outlines(const ter_model *model, const ter_column *names, int64_t first, int64_t stop,
                        uint64_t *outlines) {
    ter_reader reader;
    ter_reader_start(&reader, names);
    for (int64_t row = first; row < stop; row++) {
        ter_reader_move(model, &reader, row);
        outlines[row] = ter_outline(model, &reader.name);
    }
}

/* The rows that have one signature. It tells more the surer and the rarer it is. */
typedef struct {
    const uint64_t *postings;
    int count;
    float weight;
    uint32_t stake; /* the signature's chance, if it is telling and holds in any script */
} block;

typedef struct {
    uint32_t row, slot;
    float weight;
    int penalty;
} candidate;

typedef struct {
    int count;
    ter_gauge gauge;
    uint64_t outlines[BUDGET];
    candidate passed[BUDGET + 1]; /* a row for each of its postings */
    candidate items[BUDGET + 1];  /* a row once */
    uint64_t ranks[BUDGET], spare[BUDGET];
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

/* Blocks that fill the budget are all alike, so an index may drop their further postings. */
static block block_of(const uint64_t *postings, int64_t count, ter_signature signature) {
    count = count < BUDGET ? count : BUDGET;
    return (block){postings, (int)count, (float)signature.chance / (float)(count + 1),
                   signature.is_telling && !signature.is_literal ? signature.chance : 0};
}

static const int64_t *starts_of(const ter_index *index, uint32_t key) {
    return &index->starts[(uint64_t)key >> (32 - index->top_bits)];
}

/* The keys lie far apart in memory, so all are asked for before any is waited for. */
static void find_blocks(const ter_index *index, const ter_drafts *keys, block *blocks) {
    for (int at = 0; at < keys->count; at++) __builtin_prefetch(starts_of(index, keys->items[at].key));
    for (int at = 0; at < keys->count; at++) {
        const int64_t *starts = starts_of(index, keys->items[at].key);
        __builtin_prefetch(index->postings + starts[0]);
        __builtin_prefetch(index->postings + (starts[0] + starts[1]) / 2);
        __builtin_prefetch(index->postings + starts[1]);
    }
    for (int at = 0; at < keys->count; at++) {
        uint64_t key = keys->items[at].key;
        const int64_t *starts = starts_of(index, (uint32_t)key);
        const uint64_t *start = index->postings + starts[0], *end = index->postings + starts[1];
        if (start < end && *start >> 32 < key) start = first_from(start, end, key);
        if (start < end && end[-1] >> 32 > key) end = first_from(start, end, key + 1);
        blocks[at] = block_of(start, end - start, keys->items[at]);
    }
}

/* Puts the most telling blocks first, and cuts them off where the budget ends. Returns how many are left. */
static int choose_blocks(block *blocks, int count) {
    int chosen = 0;
    for (int sorted = 1; sorted < count; sorted++) {
        block next = blocks[sorted];
        int at = sorted;
        for (; at > 0 && blocks[at - 1].weight < next.weight; at--) blocks[at] = blocks[at - 1];
        blocks[at] = next;
    }
    for (int budget = BUDGET; chosen < count && budget > 0; budget -= blocks[chosen++].count)
        if (blocks[chosen].count > budget) blocks[chosen].count = budget;
    return chosen;
}

/* Whether most matches would lie in blocks that are not read to their end. The last chosen one never is. */
static bool is_mostly_unread(const block *blocks, int count, int chosen) {
    int64_t read = 0, all = 0, unread = 0;
    for (int at = 0; at < chosen; at++) read += blocks[at].count;
    for (int at = 0; at < count; at++) {
        all += blocks[at].stake;
        if (at >= chosen - 1 && blocks[at].count) unread += blocks[at].stake;
    }
    return read == BUDGET && (double)unread > CUT_SHARE * (double)all;
}

/* Marks the blocks that a search would read. */
static void plan(const ter_index *sizes, const ter_drafts *keys, bool *is_read) {
    block blocks[TER_MAX_KEYS];
    int known = 0;
    find_blocks(sizes, keys, blocks);
    for (int at = 0; at < keys->count; at++)
        if (blocks[at].count)
            blocks[known++] = block_of(blocks[at].postings, (uint32_t)*blocks[at].postings, keys->items[at]);
    int chosen = choose_blocks(blocks, known);
    /* Without its unread blocks, a search could not tell that the name is cut. */
    if (is_mostly_unread(blocks, known, chosen)) chosen = known;
    for (int at = 0; at < chosen; at++) is_read[blocks[at].postings - sizes->postings] = true;
}

void ter_index_plan(const ter_model *model, const ter_index *sizes, const ter_column *names, int64_t count,
                    bool *is_read) {
    ter_reader reader;
    ter_reader_start(&reader, names);
    for (int64_t row = 0; row < count; row++) {
        ter_drafts keys;
        ter_reader_move(model, &reader, row);
        ter_signatures(model, &reader.name, &keys);
        plan(sizes, &keys, is_read);
    }
}

/* log2 in parts of TER_BIT, roughly and plus a constant: the exponent and the first digits. */
static inline int log_of(float weight) {
    uint32_t bits;
    memcpy(&bits, &weight, sizeof bits);
    return (int)(bits / ((1 << 23) / TER_BIT));
}

static inline int penalty_of(const ter_gauge *gauge, uint64_t outline) {
    int penalty = ter_unlikeness(gauge, outline) * PENALTY_IF_OPPOSITE / TER_ALL_UNLIKE;
    penalty = penalty < MOST_PENALTY ? penalty : MOST_PENALTY;
    return gauge->is_blank || outline == TER_NO_OUTLINE ? PENALTY_IF_BLANK : penalty;
}

/* Keeps the postings with enough promise, and returns their number. The outlines are fetched in a loop of
 * their own, in which the waits for memory overlap. */
static int sift(const ter_index *index, const block *blocks, int count, int least_promise, tally *found) {
    uint64_t *outline = found->outlines;
    int passed = 0;
    for (int at = 0; at < count; at++) __builtin_prefetch(blocks[at].postings);
    for (const block *each = blocks; each < blocks + count; each++)
        for (int at = 0; at < each->count; at++) *outline++ = index->outlines[each->postings[at] & ROW_MASK];
    outline = found->outlines;
    for (const block *each = blocks; each < blocks + count; each++) {
        int room = log_of(each->weight) - least_promise;
        for (int at = 0; at < each->count; at++) {
            uint32_t posting = (uint32_t)each->postings[at];
            int penalty = penalty_of(&found->gauge, *outline++);
            found->passed[passed] = (candidate){posting, 0, each->weight, penalty};
            passed += (int)(posting >> TER_INDEX_ROW_BITS) * TER_BIT + penalty <= room;
        }
    }
    return passed;
}

/* Only a clash of two rows takes a branch. */
static inline void credit(tally *found, candidate posting) {
    uint32_t row = posting.row & ROW_MASK, slot = ter_hash_slot(row * 0x9e3779b1u, SLOTS), place;
    found->items[found->count] = (candidate){row, 0, 0, posting.penalty};
    for (;; slot = (slot + 1) % SLOTS) {
        place = found->slots[slot] - 1u;
        place = place < (uint32_t)found->count ? place : (uint32_t)found->count;
        if (found->items[place].row == row) break;
    }
    found->count += place == (uint32_t)found->count;
    found->slots[slot] = (uint16_t)(place + 1);
    found->items[place].slot = slot;
    found->items[place].weight += posting.weight / (float)(1 << (posting.row >> TER_INDEX_ROW_BITS));
}

/* Returns whether the name is cut. */
static bool gather(const ter_index *index, const ter_drafts *keys, int least_promise, tally *found) {
    block blocks[TER_MAX_KEYS];
    find_blocks(index, keys, blocks);
    int chosen = choose_blocks(blocks, keys->count),
        passed = sift(index, blocks, chosen, least_promise, found);
    found->count = 0;
    for (int at = 0; at < passed; at++) credit(found, found->passed[at]);
    for (int at = 0; at < found->count; at++) found->slots[found->items[at].slot] = 0;
    return is_mostly_unread(blocks, keys->count, chosen);
}

static ter_status put_best(tally *found, uint32_t row, int limit, ter_output *output) {
    int count = 0;
    ter_candidate *out = (ter_candidate *)ter_output_room(output, ((size_t)found->count + 1) * sizeof *out);
    if (!out) return TER_NO_MEMORY;
    for (int at = 0; at < found->count; at++) {
        const candidate *each = &found->items[at];
        int penalty = each->weight < SURE_WEIGHT ? each->penalty : 0;
        found->ranks[at] = ter_rank(log_of(each->weight) - penalty, each->row);
    }
    uint64_t lowest = ter_lowest_wanted(found->ranks, found->count, limit, found->spare);
    for (int at = 0; at < found->count; at++) {
        const candidate *each = &found->items[at];
        out[count] = (ter_candidate){row, each->row, (uint32_t)log_of(each->weight)};
        count += found->ranks[at] >= lowest;
    }
    output->size += (size_t)count * sizeof *out;
    return TER_OK;
}

ter_status ter_index_search(const ter_model *model, const ter_index *index, const ter_column *names,
                            int64_t first, int64_t stop, int limit, bool is_wide, bool *is_cut,
                            ter_output *output) {
    ter_reader reader;
    tally *found = malloc(sizeof *found);
    if (!found) return TER_NO_MEMORY;
    ter_status status = TER_OK;
    memset(found->slots, 0, sizeof found->slots);
    ter_reader_start(&reader, names);
    for (int64_t row = first; status == TER_OK && row < stop; row++) {
        ter_drafts keys;
        ter_reader_move(model, &reader, row);
        ter_signatures(model, &reader.name, &keys);
        ter_gauge_set(model, &reader.name, &found->gauge);
        is_cut[row - first] = gather(index, &keys, is_wide ? INT_MIN / 2 : LITTLE_PROMISE, found);
        status = put_best(found, (uint32_t)row, limit, output);
    }
    free(found);
    return status;
}
