/* An outline blurs a name's words together, so it cannot tell two words that are half alike from one that is
 * equal and one that is a stranger. With both names at hand, their words' sketches can. */
#include "block/shortlist.h"

#include <stdlib.h>

#include "block/ranks.h"
#include "columns/rows.h"
#include "score/word_pair.h"
#include "text/sketch.h"

/* A likeness is a squared cosine with its sign. */
#define UNSKETCHED 0.4f
#define KNOWN_PAIR 0.9f
#define SHARED_WORD 0.4f /* under this, no known pair could make a match */
#define OWN_INITIAL 0.5f
#define FOREIGN_INITIAL 0.2f
#define ONE_SCRIPT 0.5f /* strangers look more alike within a script, and so do spellings of one name */
#define CLOSE 1.1f
#define BITS_FOR_LIKENESS 16
#define HEAVIEST_ONE_IN 8 /* a short form, or a reading of Han, has keys to show and no likeness */
#define MIDDLE_WORDS 2    /* more could overflow a product of sums */

static inline float likeness_of(const ter_sketch *a, const ter_sketch *b) {
    if (!a->square || !b->square) return UNSKETCHED;
    float product = (float)ter_sketch_product(a, b);
    return product * (product < 0 ? -product : product) / ((float)a->square * (float)b->square);
}

static float of_words(const ter_name *a, int x, const ter_name *b, int y) {
    const ter_word *ours = &a->words[x], *theirs = &b->words[y];
    if (!ter_either_is_initial(ours, theirs)) return likeness_of(&a->sketches[x], &b->sketches[y]);
    if (a->letters[ours->start] == b->letters[theirs->start]) return OWN_INITIAL;
    return ours->script == theirs->script ? 0 : FOREIGN_INITIAL;
}

/* Bill is not like William. A look-up waits for memory, so it is kept for words that the model knows. */
static float with_usage(const ter_model *model, const ter_word *a, const ter_word *b, float likeness) {
    bool may_help = likeness < KNOWN_PAIR && a->facts && b->facts && a->script == b->script;
    return may_help && ter_is_known_pair(ter_usage_of(model, a, b)) ? KNOWN_PAIR : likeness;
}

/* One shared word is no match, so it is the second best pair of words that tells. */
static float of_second_pair(const ter_model *model, const ter_name *a, const ter_name *b) {
    float pairs[TER_MAX_WORDS][TER_MAX_WORDS], best = -1, second = -1;
    int best_x = 0, best_y = 0;
    for (int x = 0; x < a->word_count; x++)
        for (int y = 0; y < b->word_count; y++)
            if ((pairs[x][y] = of_words(a, x, b, y)) > best) best = pairs[best_x = x][best_y = y];
    if (a->word_count == 1 || b->word_count == 1)
        return with_usage(model, &a->words[best_x], &b->words[best_y], best);
    for (int x = 0; x < a->word_count; x++)
        for (int y = 0; x != best_x && y < b->word_count; y++) {
            if (y == best_y) continue;
            float likeness =
                best < SHARED_WORD ? pairs[x][y] : with_usage(model, &a->words[x], &b->words[y], pairs[x][y]);
            second = likeness > second ? likeness : second;
        }
    return second;
}

/* As in an outline, a middle word counts half. */
static void sum_words(const ter_name *name, ter_sketch *restrict sum) {
    int last = name->word_count - 1;
    memset(sum, 0, sizeof *sum);
    for (int at = 0; at <= last; at++) {
        const ter_sketch *word = &name->sketches[at];
        int halvings = at > 0 && at < last;
        if (halvings && at > MIDDLE_WORDS) continue;
        for (int axis = 0; axis < TER_SKETCH_SIZE; axis++)
            sum->values[axis] =
                (int16_t)(sum->values[axis] + (halvings ? word->values[axis] / 2 : word->values[axis]));
    }
    sum->square = ter_sketch_product(sum, sum);
}

typedef struct {
    ter_reader left, right;
    uint32_t rows[TER_INDEX_BUDGET];
    uint64_t by_promise[TER_INDEX_BUDGET], by_weight[TER_INDEX_BUDGET], spare[TER_INDEX_BUDGET];
} workspace;

static void list_best(const uint64_t *ranks, int count, int wanted, uint64_t *spare, uint8_t *standings) {
    uint64_t lowest = ter_lowest_wanted(ranks, count, wanted, spare);
    for (int at = 0; at < count; at++)
        if (ranks[at] >= lowest && standings[at] == TER_PASSED_OVER) standings[at] = TER_SHORTLISTED;
}

static void list_run(const ter_model *model, workspace *work, const ter_candidate *run, int count, int wanted,
                     uint8_t *standings) {
    const ter_name *a = &work->left.name, *b = &work->right.name;
    ter_sketch ours, theirs;
    ter_reader_move(model, &work->left, run->left);
    sum_words(a, &ours);
    for (int at = 0; at < count; at++) work->rows[at] = run[at].right;
    for (int at = 0; at < count; at++) {
        ter_column_foresee(work->right.column, work->rows + at, count - at);
        ter_reader_move(model, &work->right, run[at].right);
        sum_words(b, &theirs);
        float likeness = likeness_of(&ours, &theirs) + of_second_pair(model, a, b);
        if (a->script == b->script) likeness -= ONE_SCRIPT;
        /* A lone word is like every name that has it. */
        bool is_close = likeness >= CLOSE && (a->word_count == 1) == (b->word_count == 1);
        int promise = (int)run[at].weight + (int)(likeness * BITS_FOR_LIKENESS * TER_BIT);
        standings[at] = is_close ? TER_CLOSE : TER_PASSED_OVER;
        work->by_promise[at] = ter_rank(promise, run[at].right);
        work->by_weight[at] = ter_rank((int)run[at].weight, run[at].right);
    }
    list_best(work->by_promise, count, wanted, work->spare, standings);
    list_best(work->by_weight, count, wanted / HEAVIEST_ONE_IN, work->spare, standings);
}

ter_status ter_shortlist(const ter_model *model, const ter_column *left, const ter_column *right,
                         const ter_candidate *candidates, int64_t count, int wanted, uint8_t *standings) {
    workspace *work = malloc(sizeof *work);
    if (!work) return TER_NO_MEMORY;
    ter_reader_start(&work->left, left);
    ter_reader_start(&work->right, right);
    for (int64_t first = 0, stop = 0; first < count; first = stop) {
        while (stop < count && stop - first < TER_INDEX_BUDGET &&
               candidates[stop].left == candidates[first].left)
            stop++;
        list_run(model, work, candidates + first, (int)(stop - first), wanted, standings + first);
    }
    free(work);
    return TER_OK;
}
