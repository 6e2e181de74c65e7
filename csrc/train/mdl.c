/* The description has two parts. The codebook says, for each kind of unit, how many of its N possible
 * units are in use and which: log(N + 1) + log C(N, used). The alignments follow in a prequential code,
 * where a unit's chance is its uses so far plus one, over the same sum for the whole codebook. */
#include "train/mdl.h"

#include <math.h>
#include <string.h>

#include "train/units.h"

#define NO_UNIT UINT32_MAX
#define UNLIKELY 100.0  /* the first cost of a unit that has no probability */
#define LEAST_GAIN 1e-6 /* far above rounding errors, so that the search ends */

/* Units of one shape, with or without a word's edge. */
typedef struct {
    double possible, used;
} kind;

typedef struct {
    ter_inventory *inventory;
    const ter_word_pairs *pairs;
    int longest;
    kind kinds[2][GRAMS][GRAMS];
    double uses, used, length;
    uint32_t *steps; /* each pair's units, from first_step on; the rest of its room holds NO_UNIT */
    lattice pair;
} search;

/* Two neighbouring steps that could be one unit. */
typedef struct {
    double gain; /* of merging all the places of this unit */
    uint32_t unit, parts[2];
    int64_t step;
    bool merged;
} merger;

static int64_t first_step(const ter_word_pairs *pairs, int64_t index) {
    return pairs->offsets[0][index] + pairs->offsets[1][index];
}

static void count_kinds(search *state, const int alphabets[2]) {
    for (int edge = 0; edge < 2; edge++)
        for (int down = edge; down <= state->longest; down++)
            for (int across = edge || !down; across <= state->longest; across++) {
                double possible =
                    (edge + 1) * pow(alphabets[0], down - edge) * pow(alphabets[1], across - edge);
                state->kinds[edge][down][across].possible = possible;
                state->length += log(possible + 1);
            }
}

static kind *kind_of(search *state, const ter_joint_unit *unit) {
    const uint32_t *letters = state->pairs->letters[0] + unit->start[0];
    int down = unit->length[0];
    bool edge = down > 0 && (letters[0] == ' ' || letters[down - 1] == ' ');
    return &state->kinds[edge][down][unit->length[1]];
}

/* What one more use of a unit adds to the description. */
static double next_cost(const search *state, const kind *its_kind, double count) {
    double total = state->uses + state->used;
    if (count > 0) return log(total / (count + 1));
    double choice = (its_kind->possible - its_kind->used) / (its_kind->used + 1);
    return log(state->used > 0 ? choice * total * (total + 1) / state->used : choice);
}

static void use(search *state, uint32_t place) {
    ter_joint_unit *unit = &state->inventory->units[place];
    kind *its_kind = kind_of(state, unit);
    state->length += next_cost(state, its_kind, unit->count);
    its_kind->used += unit->count == 0;
    state->used += unit->count == 0;
    state->uses++;
    unit->count++;
}

static void give_up(search *state, uint32_t place) {
    ter_joint_unit *unit = &state->inventory->units[place];
    kind *its_kind = kind_of(state, unit);
    unit->count--;
    state->uses--;
    state->used -= unit->count == 0;
    its_kind->used -= unit->count == 0;
    state->length -= next_cost(state, its_kind, unit->count);
}

static void use_all(search *state, const uint32_t *steps) {
    for (; *steps != NO_UNIT; steps++) use(state, *steps);
}

static void give_up_all(search *state, const uint32_t *steps) {
    for (; *steps != NO_UNIT; steps++) give_up(state, *steps);
}

/* Both edges of a word are spaces, but the code tells its end from its start. */
static void load(search *state, int64_t index) {
    lattice *pair = &state->pair;
    load_pair(state->pairs, index, pair);
    for (int size = 1; size <= state->longest; size++) {
        uint64_t *last_gram = &pair->grams[0][pair->length[0] - size][size];
        *last_gram = ter_hash_add(*last_gram, 0);
    }
}

/* The unit between two cells of the loaded pair, which is new if it has to be. NO_UNIT without memory. */
static uint32_t unit_between(search *state, int from, int to) {
    if (count_unit(state->inventory, &state->pair, from, to, 0, false) != TER_OK) return NO_UNIT;
    int row = from / PLACES, column = from % PLACES;
    uint64_t key = key_at(&state->pair, row, column, to / PLACES - row, to % PLACES - column);
    return (uint32_t)*find_slot(state->inventory, key) - 1;
}

/* The spaces at the ends align only with each other. */
static bool keeps_edges(const lattice *pair, int row, int column) {
    return (row == 0) == (column == 0) && (row == pair->length[0]) == (column == pair->length[1]);
}

static double step_cost(const search *state, int row, int column, int down, int across, bool is_first) {
    const ter_inventory *inventory = state->inventory;
    uint32_t found = (uint32_t)*find_slot(inventory, key_at(&state->pair, row, column, down, across));
    const ter_joint_unit *unit = found ? &inventory->units[found - 1] : NULL;
    if (is_first) return unit && unit->probability > 0 ? -log(unit->probability) : UNLIKELY * (down + across);
    bool edge = row == 0 || row + down == state->pair.length[0];
    return next_cost(state, &state->kinds[edge][down][across], unit ? unit->count : 0);
}

/* Writes the loaded pair's cheapest units, and NO_UNIT after them. */
static ter_status cheapest_steps(search *state, bool is_first, uint32_t *steps) {
    const lattice *pair = &state->pair;
    double best[CELLS] = {0};
    uint16_t came_from[CELLS] = {0};
    int longest = is_first ? 1 : state->longest;
    for (int row = 1; row <= pair->length[0]; row++) {
        for (int column = 1; column <= pair->length[1]; column++) {
            int to = row * PLACES + column;
            best[to] = INFINITY;
            if (!keeps_edges(pair, row, column)) continue;
            for (int down = 0; down <= longest && down <= row; down++)
                for (int across = !down; across <= longest && across <= column; across++) {
                    if (!keeps_edges(pair, row - down, column - across)) continue;
                    int from = to - down * PLACES - across;
                    double cost =
                        best[from] + step_cost(state, row - down, column - across, down, across, is_first);
                    if (cost >= best[to]) continue;
                    best[to] = cost;
                    came_from[to] = (uint16_t)from;
                }
        }
    }
    int count = 0;
    for (int cell = pair->last_cell; cell != 0; cell = came_from[cell]) count++;
    steps[count] = NO_UNIT;
    for (int cell = pair->last_cell; cell != 0; cell = came_from[cell])
        if ((steps[--count] = unit_between(state, came_from[cell], cell)) == NO_UNIT) return TER_NO_MEMORY;
    return TER_OK;
}

/* Aligns each pair by the counts of all the others. Its units' costs depend a little on each other, so
 * the new alignment stays only if the whole is indeed shorter. */
static ter_status realign(search *state, bool is_first) {
    for (int64_t index = 0; index < state->pairs->count; index++) {
        uint32_t *steps = state->steps + first_step(state->pairs, index), fresh[2 * PLACES];
        double before = state->length;
        memset(fresh, 0xff, sizeof fresh);
        load(state, index);
        give_up_all(state, steps);
        if (cheapest_steps(state, is_first, fresh) != TER_OK) return TER_NO_MEMORY;
        use_all(state, fresh);
        if (is_first || state->length < before - LEAST_GAIN) {
            memcpy(steps, fresh, sizeof *steps * (size_t)(state->pair.length[0] + state->pair.length[1]));
        } else {
            give_up_all(state, fresh);
            use_all(state, steps);
        }
    }
    return TER_OK;
}

static ter_status list_mergers(search *state, merger *mergers, size_t *count) {
    for (int64_t index = 0; index < state->pairs->count; index++) {
        load(state, index);
        int from = 0;
        for (int64_t step = first_step(state->pairs, index); state->steps[step + 1] != NO_UNIT; step++) {
            uint32_t first = state->steps[step], second = state->steps[step + 1];
            ter_joint_unit a = state->inventory->units[first], b = state->inventory->units[second];
            int down = a.length[0] + b.length[0], across = a.length[1] + b.length[1];
            if (down <= state->longest && across <= state->longest) {
                uint32_t unit = unit_between(state, from, from + down * PLACES + across);
                if (unit == NO_UNIT) return TER_NO_MEMORY;
                mergers[(*count)++] = (merger){.unit = unit, .parts = {first, second}, .step = step};
            }
            from += a.length[0] * PLACES + a.length[1];
        }
    }
    return TER_OK;
}

static int by_gain(const void *a, const void *b) {
    const merger *x = a, *y = b;
    if (x->gain != y->gain) return x->gain < y->gain ? 1 : -1;
    if (x->unit != y->unit) return x->unit > y->unit ? 1 : -1;
    return (x->step > y->step) - (x->step < y->step);
}

/* Merges the places that no other merger has taken, and returns by how much the description shrinks. */
static double merge(search *state, merger *places, const merger *end) {
    double before = state->length;
    for (merger *place = places; place < end; place++) {
        uint32_t *steps = state->steps + place->step;
        place->merged = steps[0] == place->parts[0] && steps[1] == place->parts[1];
        if (!place->merged) continue;
        use(state, place->unit);
        for (int part = 0; part < 2; part++) give_up(state, steps[part]);
        steps[0] = place->unit;
        steps[1] = NO_UNIT;
    }
    return before - state->length;
}

static void unmerge(search *state, const merger *places, const merger *end) {
    for (const merger *place = places; place < end; place++) {
        if (!place->merged) continue;
        for (int part = 0; part < 2; part++)
            use(state, state->steps[place->step + part] = place->parts[part]);
        give_up(state, place->unit);
    }
}

/* Tries each unit at all its places at once, and notes the gain. */
static void try_mergers(search *state, merger *mergers, size_t count, bool keeps_gains) {
    qsort(mergers, count, sizeof *mergers, by_gain);
    for (merger *places = mergers, *end = mergers; places < mergers + count; places = end) {
        while (end < mergers + count && end->unit == places->unit) end++;
        double gain = merge(state, places, end);
        if (!keeps_gains || gain <= LEAST_GAIN) unmerge(state, places, end);
        for (merger *place = places; place < end; place++) place->gain = gain;
    }
}

static void close_gaps(search *state) {
    for (int64_t index = 0; index < state->pairs->count; index++) {
        int64_t kept = first_step(state->pairs, index), end = first_step(state->pairs, index + 1);
        for (int64_t step = kept; step < end; step++)
            if (state->steps[step] != NO_UNIT) state->steps[kept++] = state->steps[step];
        while (kept < end) state->steps[kept++] = NO_UNIT;
    }
}

/* No one pair can pay for a new entry in the codebook, so realigning alone would never make one. */
static ter_status merge_neighbours(search *state) {
    size_t count = 0;
    merger *mergers = malloc(sizeof *mergers * (size_t)state->uses);
    ter_status status = mergers ? list_mergers(state, mergers, &count) : TER_NO_MEMORY;
    if (status == TER_OK) {
        try_mergers(state, mergers, count, false);
        try_mergers(state, mergers, count, true);
        close_gaps(state);
    }
    free(mergers);
    return status;
}

static ter_status improve(search *state) {
    ter_status status = realign(state, true);
    for (double before = INFINITY; status == TER_OK && state->length < before - LEAST_GAIN;) {
        before = state->length;
        status = merge_neighbours(state);
        if (status == TER_OK) status = realign(state, false);
    }
    return status;
}

ter_status ter_mdl_compress(ter_inventory *inventory, const ter_word_pairs *pairs, const int alphabets[2],
                            int longest, double *length) {
    *length = 0;
    if (pairs->count == 0) return TER_OK;
    size_t size = sizeof(uint32_t) * (size_t)first_step(pairs, pairs->count);
    search *state = calloc(1, sizeof *state);
    uint32_t *steps = malloc(size);
    ter_status status = state && steps ? resize(inventory) : TER_NO_MEMORY;
    if (status == TER_OK) {
        state->inventory = inventory;
        state->pairs = pairs;
        state->longest = longest;
        state->steps = memset(steps, 0xff, size);
        for (size_t at = 0; at < inventory->count; at++) inventory->units[at].count = 0;
        count_kinds(state, alphabets);
        status = improve(state);
        *length = state->length;
    }
    free(steps);
    free(state);
    return status;
}
