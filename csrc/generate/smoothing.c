/* Builds an interpolated, modified Kneser-Ney model from counted windows. */
#include <stdlib.h>

#include "model/map.h"
#include "generate/grams.h"

#define FIRST_CAPACITY 1024
#define MOST_GRAMS (1u << 30)
#define COUNT_CLASSES 3
/* New names differ from known ones by more than the usual estimate of the discounts allows for. */
#define DISCOUNT_SCALE 1.1f

/* An n-gram. Without its last symbol it is `context`, and without its first `shorter`. Both are older. */
typedef struct {
    uint32_t context, symbol, shorter, count;
} gram;

/* Gram 0 is the empty one. */
typedef struct {
    gram *grams;
    uint8_t *lengths;
    uint32_t *slots; /* twice the capacity */
    uint32_t count, capacity;
} trie;

typedef struct {
    float by_length[TER_LONGEST_WINDOW + 1][COUNT_CLASSES + 1];
} discounts;

static uint32_t *find_slot(const trie *tree, uint32_t context, uint32_t symbol) {
    uint32_t mask = 2 * tree->capacity - 1;
    for (uint32_t at = (uint32_t)ter_hash_add((uint64_t)context << 32, symbol);; at++) {
        uint32_t *slot = &tree->slots[at & mask];
        if (!*slot || (tree->grams[*slot].context == context && tree->grams[*slot].symbol == symbol))
            return slot;
    }
}

static bool reserve(trie *tree, size_t wanted) {
    if (wanted <= tree->capacity) return true;
    if (wanted > MOST_GRAMS) return false;
    uint32_t capacity = FIRST_CAPACITY;
    while (capacity < wanted) capacity *= 2;
    gram *grams = realloc(tree->grams, capacity * sizeof *grams);
    if (grams) tree->grams = grams;
    uint8_t *lengths = realloc(tree->lengths, capacity);
    if (lengths) tree->lengths = lengths;
    free(tree->slots);
    tree->slots = calloc(2 * (size_t)capacity, sizeof *tree->slots);
    if (!grams || !lengths || !tree->slots) return false;
    tree->capacity = capacity;
    for (uint32_t at = 1; at < tree->count; at++) *find_slot(tree, grams[at].context, grams[at].symbol) = at;
    return true;
}

/* A new gram is one more context that its shorter gram continues, which is what Kneser-Ney counts. */
static uint32_t extend(trie *tree, uint32_t context, uint32_t symbol) {
    uint32_t known = *find_slot(tree, context, symbol);
    if (known) return known;
    uint32_t shorter = context ? extend(tree, tree->grams[context].shorter, symbol) : 0;
    tree->grams[shorter].count++;
    tree->grams[tree->count] = (gram){context, symbol, shorter, 0};
    tree->lengths[tree->count] = (uint8_t)(tree->lengths[context] + 1);
    return *find_slot(tree, context, symbol) = tree->count++;
}

/* Nothing comes before a word's start, so the grams there are counted as they occur. */
static void add_window(trie *tree, const uint32_t *window, int order, uint32_t count) {
    int length = 0;
    while (length < order && window[length]) length++;
    bool starts_word = window[0] == TER_EDGE;
    uint32_t reached = 0;
    for (int at = 0; at < length; at++) {
        reached = extend(tree, reached, window[at]);
        if (at == length - 1 || (starts_word && at > 0)) tree->grams[reached].count += count;
    }
}

/* Chen and Goodman's estimate, from how many grams of each length were seen one to four times. */
static discounts estimate_discounts(const trie *tree) {
    float seen[TER_LONGEST_WINDOW + 1][COUNT_CLASSES + 2] = {{0}};
    for (uint32_t at = 1; at < tree->count; at++)
        if (tree->grams[at].count <= COUNT_CLASSES + 1) seen[tree->lengths[at]][tree->grams[at].count]++;
    discounts found = {{{0}}};
    for (int length = 1; length <= TER_LONGEST_WINDOW; length++) {
        const float *times = seen[length];
        float ratio = (times[1] + 1) / (times[1] + 2 * times[2] + 2);
        for (int count = 1; count <= COUNT_CLASSES; count++) {
            float whole = (float)count, next_share = (times[count + 1] + 1) / (times[count] + 1);
            float discount = DISCOUNT_SCALE * (whole - (whole + 1) * ratio * next_share);
            float least = 0.3f * whole, most = whole - 0.05f;
            found.by_length[length][count] = discount < least ? least : discount > most ? most : discount;
        }
    }
    return found;
}

static float discount_of(const discounts *table, const trie *tree, uint32_t at) {
    uint32_t count = tree->grams[at].count;
    return table->by_length[tree->lengths[at]][count < COUNT_CLASSES ? count : COUNT_CLASSES];
}

static int by_symbol(const void *a, const void *b) {
    uint32_t left = ((const ter_arc *)a)->symbol, right = ((const ter_arc *)b)->symbol;
    return (left > right) - (left < right);
}

/* What the automaton needs to know of a gram. */
typedef struct {
    uint32_t arcs;
    float total, discounted;
    ter_move move;
} tally;

/* Only a gram that something follows becomes a state. Another leads to that of its shorter gram. */
static void fill_automaton(ter_ngrams *model, const trie *tree, const discounts *table, tally *tallies) {
    uint32_t states = 0, arcs = 0;
    tallies[0].move.probability = model->uniform = 1 / ((float)tallies[0].arcs + 1);
    for (uint32_t at = 0; at < tree->count; at++) {
        const gram *each = &tree->grams[at];
        tally *own = &tallies[at];
        ter_move shorter = tallies[each->shorter].move;
        own->move.state = shorter.state;
        if (own->arcs || at == 0) {
            float backoff = own->total > 0 ? own->discounted / own->total : 1;
            model->states[own->move.state = states++] = (ter_state){{arcs, 0}, shorter.state, backoff};
            arcs += own->arcs;
        }
        if (at == 0) continue;
        const tally *context = &tallies[each->context];
        ter_state *from = &model->states[context->move.state];
        float kept = each->count ? ((float)each->count - discount_of(table, tree, at)) / context->total : 0;
        own->move.probability = kept + from->backoff * shorter.probability;
        model->arcs[from->arcs.start + from->arcs.length++] = (ter_arc){each->symbol, own->move};
    }
    for (const ter_state *state = model->states; state < model->states + states; state++)
        if (state->arcs.length > 1)
            qsort(model->arcs + state->arcs.start, state->arcs.length, sizeof(ter_arc), by_symbol);
    model->start = ter_ngrams_move(model, 0, TER_EDGE).state;
}

static ter_ngrams *smoothed(const trie *tree) {
    tally *tallies = calloc(tree->count, sizeof *tallies);
    if (!tallies) return NULL;
    discounts table = estimate_discounts(tree);
    size_t states = 1;
    for (uint32_t at = 1; at < tree->count; at++) {
        tally *context = &tallies[tree->grams[at].context];
        states += context->arcs++ == 0;
        context->total += (float)tree->grams[at].count;
        context->discounted += discount_of(&table, tree, at);
    }
    ter_ngrams *model = malloc(sizeof *model + states * sizeof(ter_state) + tree->count * sizeof(ter_arc));
    if (model) {
        model->states = (ter_state *)(model + 1);
        model->arcs = (ter_arc *)(model->states + states);
        fill_automaton(model, tree, &table, tallies);
    }
    free(tallies);
    return model;
}

ter_ngrams *ter_ngrams_new(const uint32_t *windows, const uint32_t *counts, size_t rows, int order) {
    trie tree = {.count = 1};
    bool has_room = reserve(&tree, 3 * rows + 1);
    if (has_room) {
        tree.grams[0] = (gram){0, 0, 0, 0};
        tree.lengths[0] = 0;
    }
    for (size_t row = 0; has_room && row < rows; row++) {
        has_room = reserve(&tree, tree.count + (size_t)(order * order));
        if (has_room) add_window(&tree, windows + row * (size_t)order, order, counts[row]);
    }
    free(tree.slots);
    ter_ngrams *model = has_room ? smoothed(&tree) : NULL;
    free(tree.grams);
    free(tree.lengths);
    return model;
}

void ter_ngrams_free(ter_ngrams *grams) { free(grams); }
