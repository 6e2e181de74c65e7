/* Weighted edit distances to a sorted lexicon. Entries that start alike share their rows of the table. */
#include <stdlib.h>

#include "columns/rows.h"
#include "generate/choices.h"

typedef struct {
    const uint8_t *costs;
    uint32_t size;
    int limit;
} prices;

static int price(const prices *edits, uint32_t a, uint32_t b) {
    if (a == b) return 0;
    return a < edits->size && b < edits->size ? edits->costs[(size_t)a * edits->size + b] : edits->limit;
}

static int least(int a, int b) { return a < b ? a : b; }

/* Fills the row after `above` for one more letter of an entry, and returns its lowest distance. */
static int next_row(const prices *edits, ter_letters sought, uint32_t letter, int *above) {
    int *row = above + sought.length + 1, added = price(edits, 0, letter), lowest = row[0] = above[0] + added;
    for (size_t at = 0; at < sought.length; at++) {
        int replaced = above[at] + price(edits, sought.letters[at], letter);
        int dropped = row[at] + price(edits, sought.letters[at], 0);
        row[at + 1] = least(least(replaced, dropped), above[at + 1] + added);
        lowest = least(lowest, row[at + 1]);
    }
    return lowest;
}

static size_t shared_start(ter_letters a, ter_letters b, size_t most) {
    size_t length = 0;
    while (length < most && length < b.length && a.letters[length] == b.letters[length]) length++;
    return length;
}

/* The first later entry that does not start with this one's first `length` letters. */
static int64_t after_prefix(const ter_words *lexicon, int64_t index, size_t length) {
    ter_letters entry = ter_words_at(lexicon, index);
    int64_t stride = 1;
    for (bool growing = true; stride > 0; stride = growing ? stride * 2 : stride / 2) {
        bool shares = index + stride < lexicon->count &&
                      shared_start(entry, ter_words_at(lexicon, index + stride), length) == length;
        if (shares) index += stride;
        growing = growing && shares;
    }
    return index + 1;
}

static ter_status scan(const prices *edits, const ter_words *words, int64_t number, const ter_words *lexicon,
                       int *table, ter_output *found) {
    ter_letters sought = ter_words_at(words, number), previous = {NULL, 0};
    size_t width = sought.length + 1, filled = 0;
    table[0] = 0;
    for (size_t at = 0; at < sought.length; at++)
        table[at + 1] = table[at] + price(edits, sought.letters[at], 0);
    for (int64_t index = 0; index < lexicon->count;) {
        ter_letters entry = ter_words_at(lexicon, index);
        bool in_reach = true;
        for (filled = shared_start(previous, entry, filled); in_reach && filled < entry.length; filled++)
            in_reach = next_row(edits, sought, entry.letters[filled], table + filled * width) <= edits->limit;
        ter_neighbour near = {(int32_t)number, (int32_t)index, table[filled * width + sought.length]};
        if (near.distance <= edits->limit && ter_output_add(found, &near, sizeof near) != TER_OK)
            return TER_NO_MEMORY;
        previous = entry;
        index = in_reach ? index + 1 : after_prefix(lexicon, index, filled);
    }
    return TER_OK;
}

ter_status ter_neighbours(const ter_words *words, const ter_words *lexicon, const uint8_t *costs,
                          uint32_t size, int limit, ter_output *found) {
    int *table = malloc((ter_words_longest(words) + 1) * (ter_words_longest(lexicon) + 1) * sizeof *table);
    ter_status status = table ? TER_OK : TER_NO_MEMORY;
    for (int64_t number = 0; status == TER_OK && number < words->count; number++)
        status = scan(&(prices){costs, size, limit}, words, number, lexicon, table, found);
    free(table);
    return status;
}
