/* What the kernel finds when it compares two names. decide/policy.h says what that is worth. */
#ifndef TER_COMPARISON_H
#define TER_COMPARISON_H

#include "score/features.h"
#include "score/sameness.h"
#include "score/syllables.h"
#include "score/vetoes.h"

typedef struct {
    bool equal;              /* after folding */
    bool equal_forms;        /* but for what their forms set aside, such as titles */
    bool has_pairs;          /* of words. Without any, there is no sameness and there are no points. */
    bool one_has_generation; /* such as Jr., and the other has none */
    bool same_script;
    bool is_transcribed; /* into another script, or by its sound into another language */
    bool shares_a_title; /* one that can be a name, in forms that are full names without it */
    bool lone_words;     /* each name is one word */
    bool all_paired;     /* but for particles, and no pair has an initial */
    bool in_characters;  /* both forms are */
    ter_veto veto;
    ter_syllable_finding syllables;
    float least_sameness; /* of the pairs */
    float joint_sameness; /* that all of them are one name */
    double points;        /* the sum for each pair of words and each unpaired word, in log-odds */
    int forms[2];         /* of the two names */
} ter_comparison;

static inline bool ter_sound_alike(const ter_comparison *found) {
    return found->syllables.verdict == TER_SYLLABLES_AGREE;
}

/* Whether it found anything that has log-odds. */
static inline bool ter_has_evidence(const ter_comparison *found) {
    return found->has_pairs || ter_sound_alike(found);
}

/* Start it zeroed. It keeps the details of the latest comparison. */
typedef struct {
    ter_pairing_memory pairing_memory;
    ter_sameness_memory sameness_memory;
    ter_syllable_memory syllable_memory;
    ter_pairing pairing;
    ter_name forms[2];
    float features[TER_MAX_FEATURE_ROWS][TER_FEATURES];
    float points[TER_MAX_FEATURE_ROWS]; /* each row's share of the log-odds */
} ter_comparison_memory;

/* Compares one form of each name, even of equal names, and leaves `equal` false. In haste it stops at a veto.
 */
ter_comparison ter_compare_forms(const ter_model *model, const ter_name *a, const ter_name *b,
                                 const int forms[2], bool in_haste, ter_comparison_memory *memory);

/* In bits: how rare it is for a stranger to share the words that the latest comparison paired. */
float ter_shared_information(const ter_model *model, const ter_comparison_memory *memory);

#endif
