/* Two names, compared in the forms that count. */
#ifndef TER_COMPARE_H
#define TER_COMPARE_H

#include "api/scratch.h"
#include "decide/policy.h"

/* In haste it stops at a veto. Equal names are compared too. */
ter_comparison ter_compare_best_forms(const ter_model *model, const ter_name *a, const ter_name *b,
                                      bool in_haste, ter_scratch *scratch);

/* The same, but it stops at finding the names equal, or one of them without letters. */
ter_comparison ter_compare(const ter_model *model, const ter_name *a, const ter_name *b, bool in_haste,
                           ter_scratch *scratch);

/* The inputs of the network that gives the match weight. */
void ter_weight_features(const ter_model *model, const ter_name *a, const ter_name *b, ter_scratch *scratch,
                         float features[TER_WEIGHT_FEATURES]);

/* ter_sim, but a score under the threshold may come out lower. */
double ter_sim_from(const ter_model *model, const ter_name *a, const ter_name *b, double threshold,
                    ter_scratch *scratch);

#endif
