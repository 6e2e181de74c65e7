/* A network of one hidden layer that says which choice fits at a place in a word. Unlike the n-gram
 * models, it sees letters on both sides at once, and the word's ends from anywhere in it. */
#ifndef TER_NETWORK_H
#define TER_NETWORK_H

#include "generate/choices.h"

#define TER_REACH 5      /* source letters on each side of the place */
#define TER_ENDS 3       /* source letters at each end of the word */
#define TER_MEMORY 4     /* letters last written */
#define TER_STEP_SIZES 4 /* 0 to 3 letters written by the last choice */
#define TER_MOST_RIVALS 512

typedef struct {
    float values[TER_HIDDEN];
} ter_hidden;

/* What has been written, the newest letter first. Start it zeroed. */
typedef struct {
    uint16_t letters[TER_MEMORY], step_size;
} ter_written;

/* A place in a word: its sum of inputs, and the output rows of the choices that fit there. */
typedef struct {
    ter_hidden sum;
    uint32_t rivals[TER_MOST_RIVALS], rival_count;
    float rare_rivals; /* how many share row 0, which is always the first rival */
} ter_position;

void ter_written_add(const ter_network *network, ter_written *written, const uint32_t *letters,
                     uint32_t count);

/* Fills a place for each letter of the word. */
void ter_network_read(const ter_network *network, const ter_choices *table, ter_letters word, uint32_t origin,
                      ter_position *places);

/* Minus the logarithm of the chance of the choice with this output row. */
float ter_network_cost(const ter_network *network, const ter_position *place, const ter_written *written,
                       uint32_t output);

#endif
