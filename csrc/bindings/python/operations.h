/* One result a row, for each thing that Python can ask of a name or a pair. */
#ifndef TER_OPERATIONS_H
#define TER_OPERATIONS_H

#include "columns/column.h"

/* What a row yields. The first six take one name, the rest two. */
typedef enum {
    TER_FOLDED,          /* UTF-8 */
    TER_IDENTITY,        /* UTF-8 that only names with the same scores share */
    TER_SCRIPT,          /* a uint8_t */
    TER_KEYS,            /* int64_t each */
    TER_SKELETONS,       /* the likeliest class string of the first word and its chance, two uint32_t */
    TER_SKETCH_HASHES,   /* the hashes that its words' sketches sum over, uint32_t each */
    TER_SIM,             /* a double; one that is under the threshold may come out lower */
    TER_WEIGHT,          /* a double */
    TER_OTHER_SYLLABLES, /* a bool: they are names of syllables, and not the same ones */
    TER_DISTANCE_OF,     /* a double */
    TER_EXPLANATION,     /* JSON */
    TER_STEPS,           /* the distance's alignment, a ter_step_record each */
    TER_WORD_PAIRS,      /* a ter_pair_record for each pair and unpaired word */
    TER_SAMENESS_ROWS,   /* the word network's inputs for each pair */
    TER_WEIGHT_ROW,      /* the weight network's inputs */
    TER_FEATURE_ROWS     /* the name network's inputs for each pair and unpaired word */
} ter_operation;

typedef struct {
    uint8_t letters[2];
    int32_t cost;
} ter_step_record;

/* Fields are by name. An unpaired word has stop 0 for the other name. */
typedef struct {
    int32_t evidence;
    uint16_t start[2], stop[2]; /* in the folded text */
    uint8_t script[2], words[2];
    bool initial;
} ter_pair_record;

/* Appends each row's result to the output. sizes[row] gets its size in bytes and statuses[row] a
 * ter_status or TER_NULL_ROW; a row that is not TER_OK yields nothing. b is NULL for one name. */
ter_status ter_batch(const ter_model *model, ter_operation operation, double threshold, const ter_column *a,
                     const ter_column *b, int64_t first, int64_t stop, ter_scratch *scratch,
                     ter_output *output, int32_t *sizes, uint8_t *statuses);

#endif
