/* What the kernel finds when it compares two names. decide/policy.h says what that is worth. */
#ifndef TER_COMPARISON_H
#define TER_COMPARISON_H

#include "score/features.h"
#include "score/vetoes.h"

typedef struct {
    bool equal;              /* after folding */
    bool equal_forms;        /* but for what their forms set aside, such as titles */
    bool has_pairs;          /* of words. Without any, there are no log-odds. */
    bool one_has_generation; /* such as Jr., and the other has none */
    bool same_script;
    bool in_characters; /* both forms are */
    ter_veto veto;
    double log_odds; /* the sum of the points of each pair of words and each unpaired word */
    int forms[2];    /* of the two names */
} ter_comparison;

/* Start it zeroed. It keeps the details of the latest comparison. */
typedef struct {
    ter_pairing_memory pairing_memory;
    ter_pairing pairing;
    ter_name forms[2];
    float features[TER_MAX_FEATURE_ROWS][TER_FEATURES];
    float points[TER_MAX_FEATURE_ROWS]; /* each row's share of the log-odds */
} ter_comparison_memory;

/* Compares one form of each name, even of equal names, and leaves `equal` false. In haste it stops at a veto.
 */
ter_comparison ter_compare_forms(const ter_model *model, const ter_name *a, const ter_name *b,
                                 const int forms[2], bool in_haste, ter_comparison_memory *memory);

#endif
