/* Chinese, Korean and Vietnamese names are a few short syllables from a small stock, so that a near spelling
 * is another person. They are one name only if they can be read as the same sounds. */
#ifndef TER_SYLLABLES_H
#define TER_SYLLABLES_H

#include "text/readings.h"

typedef enum { TER_SYLLABLES_DO_NOT_TELL, TER_SYLLABLES_AGREE, TER_SYLLABLES_DIFFER } ter_syllable_verdict;

typedef struct {
    ter_syllable_verdict verdict;
    /* Where they agree: */
    float sameness;     /* in the log-odds of a score */
    float information;  /* in bits: how rare such a name is */
    uint8_t systems[2]; /* by name */
} ter_syllable_finding;

#define TER_REMEMBERED_READINGS 64

/* Start it zeroed. One name meets many in turn. */
typedef struct {
    struct {
        uint64_t key;
        ter_readings readings;
    } names[2][TER_REMEMBERED_READINGS];
} ter_syllable_memory;

ter_syllable_finding ter_compare_syllables(const ter_model *model, const ter_name *a, const ter_name *b,
                                           ter_syllable_memory *memory);

#endif
