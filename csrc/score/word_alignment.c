#include "score/word_alignment.h"

#include "score/letters.h"
#include "simd/routines.h"

#define MOST_LOPSIDED 2   /* how many times the information of one word the other may hold */
#define LONGEST_INITIAL 4 /* letters that one initial may stand for, as щ does for shch */
#define OPENING 3         /* places, with the leading space */
#define CLOSING 2
#define SHORTEST_SLIPPED 5
#define SUFFIX 3

static const ter_prepared *prepared(const ter_model *model, const ter_table *table, ter_side side,
                                    const ter_span *span, ter_alignment_memory *memory) {
    uint64_t key = ter_hash_add(span->key, model->fingerprint + (uint64_t)(table - model->tables));
    ter_prepared *word = &memory->words[side][key % TER_PREPARED_WORDS];
    uint64_t *held = &memory->keys[side][key % TER_PREPARED_WORDS];
    if (*held == key && word->length) return word;
    *held = key;
    ter_letter *next = word->letters;
    *next++ = TER_SPACE;
    for (const ter_word *part = span->parts; part < span->parts + span->count; part++) {
        ter_copy_letters(next, span->letters + part->start, part->length);
        next += part->length;
    }
    *next = TER_SPACE;
    word->length = span->word.length + 2;
    ter_prepare(table, side, word);
    return word;
}

/* Two spans aligned in a grid, and the cell where their best alignment ends, if any. Arrays are by side. */
typedef struct {
    const ter_table *table;
    const ter_prepared *words[2];
    const ter_grid *grid;
    int row, column, ticks;
    bool could_go_on[2];
} alignment;

static void end_at(alignment *found, int row, int column) {
    if (row > found->grid->reach[TER_LEFT]) return;
    int ticks = found->words[TER_LEFT]->alone[row] + found->words[TER_RIGHT]->alone[column] -
                ter_cell_at(found->grid, row, column).ticks;
    if (ticks < found->grid->floors[row] || (found->row > 0 && ticks <= found->ticks)) return;
    found->ticks = ticks;
    found->row = row;
    found->column = column;
}

static ter_cost background_of(const ter_prepared *word) { return word->backgrounds[word->length]; }

/* An initial has to fit only the start of the other word. Places count the leading space. */
static void end_at_initials(alignment *found, const ter_word *left, const ter_word *right) {
    for (int letters = 1; letters <= LONGEST_INITIAL; letters++) {
        if (ter_word_is_initial(left) && letters <= right->length) end_at(found, 2, letters + 1);
        if (ter_word_is_initial(right) && letters <= left->length) end_at(found, letters + 1, 2);
    }
}

static inline alignment align(const ter_model *model, ter_costs costs, const ter_span *a, const ter_span *b,
                              ter_alignment_memory *memory) {
    alignment found = {.grid = &memory->grid};
    if (a->word.length > TER_MAX_SPAN || b->word.length > TER_MAX_SPAN) return found;
    const ter_span *left = costs.swapped ? b : a, *right = costs.swapped ? a : b;
    const ter_table *table = found.table =
        costs.origin ? model->origins[costs.origin - 1].table
                     : ter_model_table(model, TER_JOINT, left->word.script, right->word.script);
    const ter_prepared *x = found.words[TER_LEFT] = prepared(model, table, TER_LEFT, left, memory);
    const ter_prepared *y = found.words[TER_RIGHT] = prepared(model, table, TER_RIGHT, right, memory);
    bool has_initial = ter_either_is_initial(&left->word, &right->word);
    found.could_go_on[TER_LEFT] = background_of(y) > MOST_LOPSIDED * background_of(x);
    found.could_go_on[TER_RIGHT] = background_of(x) > MOST_LOPSIDED * background_of(y);
    if (!has_initial && (found.could_go_on[TER_LEFT] | found.could_go_on[TER_RIGHT])) return found;

    TER_ROUTINES[model->cpu].beam(table, x, y, &memory->grid);
    /* A step into a next word would have to start from a cell that was reached. */
    for (int side = 0; side < 2; side++)
        found.could_go_on[side] =
            memory->grid.reach[side] + table->grams[side].longest >= found.words[side]->length;
    end_at(&found, x->length, y->length);
    if (has_initial && left->count + right->count == 2) end_at_initials(&found, &left->word, &right->word);
    return found;
}

static int trace(const alignment *found, ter_step *steps) {
    return ter_beam_steps(found->table, found->words[TER_LEFT], found->words[TER_RIGHT], found->grid,
                          found->row, found->column, steps);
}

static int16_t narrowed(ter_cost cost) {
    return (int16_t)(cost < INT16_MIN ? INT16_MIN : cost > INT16_MAX ? INT16_MAX : cost);
}

/* The evidence, and where along the alignment it lies. */
static void weigh(const alignment *found, ter_word_alignment *spelling) {
    ter_step steps[2 * TER_PADDED_SPAN];
    ter_cost cost = 0, so_far = 0, opening = 0, before_closing = 0, peak = 0, flaw = 0;
    int row = 0, column = 0;
    for (int at = trace(found, steps) - 1; at >= 0; at--) {
        bool was_opening = (row < OPENING) & (column < OPENING);
        row += steps[at].letters[TER_LEFT];
        column += steps[at].letters[TER_RIGHT];
        cost += steps[at].cost;
        so_far =
            found->words[TER_LEFT]->backgrounds[row] + found->words[TER_RIGHT]->backgrounds[column] - cost;
        bool is_early = (row + CLOSING <= found->row) & (column + CLOSING <= found->column);
        opening = was_opening ? so_far : opening;
        before_closing = is_early ? so_far : before_closing;
        peak = so_far > peak ? so_far : peak;
        flaw = peak - so_far > flaw ? peak - so_far : flaw;
    }
    spelling->evidence = so_far;
    spelling->shape = (ter_shape){narrowed(opening), narrowed(so_far - before_closing), narrowed(flaw)};
}

void ter_align_words(const ter_model *model, ter_costs costs, const ter_span *a, const ter_span *b,
                     ter_alignment_memory *memory, ter_word_alignment *spelling) {
    alignment found = align(model, costs, a, b, memory);
    *spelling = (ter_word_alignment){.evidence = TER_NO_EVIDENCE};
    if (!found.table) {
        if (a->word.hash == b->word.hash) spelling->evidence = TER_MAX_SPAN * TER_COST_SCALE;
        return;
    }
    for (int side = 0; side < 2; side++) {
        spelling->backgrounds[side ^ costs.swapped] = background_of(found.words[side]);
        spelling->could_go_on[side ^ costs.swapped] = found.could_go_on[side];
    }
    if (found.row > 0) weigh(&found, spelling);
}

void ter_trace_words(const ter_model *model, ter_costs costs, const ter_span *a, const ter_span *b,
                     ter_alignment_memory *memory, ter_alignment_steps *out) {
    alignment found = align(model, costs, a, b, memory);
    if (!(out->count = trace(&found, out->steps))) return;
    ter_reverse_steps(out->steps, out->count);
    if (costs.swapped) ter_swap_sides(out->steps, out->count);
    for (int side = 0; side < 2; side++) out->letters[side ^ costs.swapped] = found.words[side]->letters;
}

/* A name's first letter and its suffix tell it from its neighbours: Ivanov, Ivankov. */
ter_slip ter_slip_between(const ter_span *a, const ter_span *b) {
    if (a->word.script != b->word.script || (a->word.facts && b->word.facts)) return TER_NO_SLIP;
    int size = ter_greater(a->word.length, b->word.length);
    if (size < SHORTEST_SLIPPED || size > TER_MAX_SPAN || a->count + b->count > 2 || a->word.syllabic ||
        ter_word_is_number(&a->word))
        return TER_NO_SLIP;
    ter_difference found = ter_difference_of((ter_letters){a->letters + a->word.start, a->word.length},
                                             (ter_letters){b->letters + b->word.start, b->word.length});
    if (found.edit == TER_SWAP || found.edit == TER_DOUBLING) return TER_SLIP_OF_ORDER;
    return found.edit && found.prefix > 0 && found.suffix >= SUFFIX ? TER_SLIP_OF_KEY : TER_NO_SLIP;
}
