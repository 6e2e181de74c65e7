#include "distance/quick_distance.h"

#include "simd/routines.h"
#include "model/grams.h"

/* An occurrence is an n-gram's node above the places of its first and last letters in a name. */
static inline uint32_t node_of(uint32_t occurrence) { return occurrence >> 16; }
static inline uint8_t first_of(uint32_t occurrence) { return (uint8_t)(occurrence >> 8); }
static inline uint8_t last_of(uint32_t occurrence) { return (uint8_t)occurrence; }

typedef struct {
    const ter_gain_table *table;
    ter_quick_memory *memory;
    size_t occurrence_counts[2], shortcut_count;
    uint32_t all_bits; /* of the letters */
    ter_cost gaps;     /* of both names, against nothing */
} task;

typedef ter_partner partners __attribute__((vector_size(TER_PARTNERS_AT_ONCE * sizeof(ter_partner))));

/* Finds the name's letters, and then each n-gram from the one that is a letter shorter. */
TER_INLINE void read_side(task *work, int side, const ter_grams *shared, const ter_name *name) {
    const ter_grams grams = *shared;
    const ter_gains_node *nodes = work->table->nodes[side];
    const ter_plane *planes = work->table->planes;
    ter_quick_memory *restrict memory = work->memory;
    ter_gains_grid *grid = &memory->grid;
    uint32_t letter_nodes[TER_MOST_QUICK_LETTERS + 1], *found = memory->occurrences[side];
    size_t length = (size_t)name->length, count = length, plane_count = (size_t)work->table->plane_count;
    for (size_t at = 0; at < length; at++) {
        ter_letter letter = name->letters[at];
        uint32_t node = letter_nodes[at] = ter_letter_node(&grams, letter);
        found[at] = node << 16 | (uint32_t)at * 0x101;
        memory->ends[side][node] |= UINT64_C(1) << at;
        work->all_bits |= letter;
        work->gaps += grid->gaps[side][at] = nodes[node].gap;
        grid->letters[side][at] = (uint16_t)letter;
        if (side)
            grid->codes[at] = (uint8_t)nodes[node].code;
        else
            grid->planes[at] = &planes[nodes[node].code * plane_count];
    }
    letter_nodes[length] = grams.vacant;
    /* Size by size: within one, no step waits for another. */
    for (size_t at = 0; at < count;) {
        for (size_t stop = count; at < stop; at++) {
            uint32_t node = node_of(found[at]), longer = (uint16_t)found[at] + 1u;
            uint32_t child = nodes[node].children + letter_nodes[last_of(longer)];
            found[count] = child << 16 | longer;
            count += nodes[child].parent == node;
        }
    }
    work->occurrence_counts[side] = count;
}

/* The partners of one side's n-grams that the other name has. Returns their number, or -1 if too many. */
TER_INLINE int find_partners(const task *work, int side, size_t length) {
    const ter_gains_node *nodes = work->table->nodes[side];
    const ter_partner *all = work->table->partners;
    ter_quick_memory *restrict memory = work->memory;
    size_t count = 0, kept = 0;
    for (size_t at = length; at < work->occurrence_counts[side]; at++) {
        uint32_t each = memory->occurrences[side][at];
        ter_gains_node node = nodes[node_of(each)];
        if (count + node.partner_count > TER_MOST_QUICK_PARTNERS) return -1;
        size_t done = 0;
        do {
            partners some;
            memcpy(&some, &all[node.first_partner + done], sizeof some);
            some |= (ter_partner)each << TER_PARTNER_BITS;
            memcpy(&memory->partners[count + done], &some, sizeof some);
        } while ((done += TER_PARTNERS_AT_ONCE) < node.partner_count);
        count += node.partner_count;
    }
    for (size_t at = 0; at < count; at++) {
        ter_partner each = memory->partners[kept] = memory->partners[at];
        kept += memory->ends[!side][ter_partner_node(each)] != 0;
    }
    return (int)kept;
}

/* False if there are too many. */
TER_INLINE bool add_shortcuts(task *work, int side, size_t length) {
    ter_quick_memory *restrict memory = work->memory;
    ter_gains_grid *grid = &memory->grid;
    int count = find_partners(work, side, length);
    for (int at = 0; at < count; at++) {
        ter_partner each = memory->partners[at];
        uint32_t owner = (uint32_t)(each >> TER_PARTNER_BITS);
        uint64_t ends = memory->ends[!side][ter_partner_node(each)];
        if (work->shortcut_count + TER_MOST_QUICK_LETTERS >= TER_MOST_SHORTCUTS) return false;
        do {
            int last[2], before[2];
            last[side] = last_of(owner);
            before[side] = first_of(owner) - 1;
            last[!side] = __builtin_ctzll(ends);
            before[!side] = last[!side] - ter_partner_size(each);
            grid->shortcuts[++work->shortcut_count] =
                (ter_shortcut){(uint16_t)ter_gains_place(before[0], before[1]), (uint16_t)last[1],
                               ter_partner_gain(each), grid->first_shortcuts[last[0]]};
            grid->first_shortcuts[last[0]] = (uint16_t)work->shortcut_count;
        } while (ends &= ends - 1);
    }
    return count >= 0;
}

ter_cost ter_quick_distance(const ter_model *model, const ter_table *table, const ter_name *left,
                            const ter_name *right, ter_quick_memory *memory) {
    task work = {.table = ter_gain_table_of(model, table), .memory = memory};
    if (!work.table || left->length > TER_MOST_QUICK_LETTERS || right->length > TER_MOST_QUICK_LETTERS)
        return -1;
    ter_side side = work.table->rows;
    const ter_name *rows = side == TER_LEFT ? left : right, *columns = side == TER_LEFT ? right : left;
    ter_gains_grid *grid = &memory->grid;
    grid->rows = rows->length;
    grid->columns = columns->length;
    grid->plane_count = work.table->plane_count;
    grid->same = (uint16_t)table->same;
    read_side(&work, 0, &table->grams[side], rows);
    read_side(&work, 1, &table->grams[!side], columns);
    memset(grid->first_shortcuts, 0, sizeof grid->first_shortcuts);
    /* A row n-gram is a partner only if it is one letter. */
    for (size_t at = (size_t)columns->length; at < work.occurrence_counts[1]; at++)
        memory->ends[1][node_of(memory->occurrences[1][at])] |= UINT64_C(1)
                                                                << last_of(memory->occurrences[1][at]);
    bool fits = work.all_bits <= UINT16_MAX && add_shortcuts(&work, 0, (size_t)rows->length) &&
                add_shortcuts(&work, 1, (size_t)columns->length);
    for (int at = 0; at < rows->length; at++) memory->ends[0][node_of(memory->occurrences[0][at])] = 0;
    for (size_t at = 0; at < work.occurrence_counts[1]; at++)
        memory->ends[1][node_of(memory->occurrences[1][at])] = 0;
    if (!fits) return -1;
    return work.gaps - (work.gaps <= UINT16_MAX ? TER_ROUTINES[model->cpu].gains : ter_gains)(grid);
}
